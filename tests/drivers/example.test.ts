import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { test } from "node:test";
import { cacheFolder, withFolder } from "../../cli/firmware/cache.js";
import { runTool } from "../../cli/firmware/run.js";
import { findToolchain, isSafeForMake } from "../../cli/firmware/sdk.js";
import { skipWithoutEmulator } from "../support/firmware.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";

const example = resolve("examples/driver");
const unspellable = !isSafeForMake(example) && `the SDK's makefiles cannot use the path ${example}`;
if (unspellable) console.warn(`SKIPPED: ${unspellable}`);

/** With plain mcconfig, as a user would. It starts tsc for each file, so its output is kept for the next run. */
async function buildExample(): Promise<Buffer> {
  const { environment, paths } = findToolchain("pico");
  const env = { ...environment, PATH: `${resolve("node_modules/.bin")}${delimiter}${environment.PATH}` };
  const key = createHash("sha256")
    .update(JSON.stringify([example, paths]))
    .digest("hex")
    .slice(0, 12);
  const out = join(cacheFolder(), `driver-example-${key}`);
  return withFolder(
    out,
    () => {},
    async () => {
      await runTool("mcconfig", ["-m", "-p", "pico", "-t", "build", "-o", out], { cwd: example, env });
      return readFileSync(join(out, "bin/pico/release/driver/xs_pico.uf2"));
    },
  );
}

test(
  "the example app builds for a Pico and lights its LED",
  { skip: skipWithoutEmulator() || unspellable },
  async () => {
    const pico = new EmulatedPico({
      image: await buildExample(),
      wiring: {
        buses: [{ name: "wires", kind: "i2c", hz: 400_000 }],
        chips: [{ name: "leds", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 }],
      },
    });
    const leds = pico.board.chip("leds");
    pico.runUntil(() => leds.currentMicroamps(0) > 0);
    pico.run(20);
    // 20 mA rounds down to 88 steps of 225 µA, and level 128 is half of that.
    assert.deepEqual([leds.currentMicroamps(0), leds.currentMicroamps(1)], [9900, 0]);
    assert.deepEqual([pico.board.violations, pico.endings], [[], []]);
  },
);
