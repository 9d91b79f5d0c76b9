import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";

const app = fileURLToPath(new URL("binding-app.ts", import.meta.url));

test(
  "on a Pico the C twins match TypeScript, and refuse wrong arguments",
  { skip: skipWithoutEmulator() },
  async () => {
    const pico = new EmulatedPico({
      image: await buildImage({ show: "", app }),
      wiring: { buses: [], chips: [] },
    });
    pico.runUntil(() => pico.usb.connected);
    pico.run(500);
    pico.usb.send("?");
    pico.runUntil(() => pico.usb.text.includes("\n"));
    const { c, typescript, ...outcomes } = JSON.parse(pico.usb.text);
    assert.ok(c[0] > 0);
    assert.deepEqual(c, typescript);
    assert.deepEqual(outcomes, {
      empty: "returns undefined",
      narrow: "TypeError",
      plain: "TypeError",
      missing: "TypeError",
      object: "TypeError",
      flash: "TypeError",
      outside: "RangeError",
      shape: "RangeError",
      parameters: "TypeError",
      parameter: "TypeError",
      short: "RangeError",
    });
  },
);
