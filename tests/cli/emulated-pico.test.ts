import assert from "node:assert/strict";
import { test } from "node:test";
import { offerOnPseudoTerminal } from "../../cli/ports/pseudo-terminal.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import type { BoardWiring } from "../../runner/board.js";
import { buildImage, skipWithoutEmulator } from "../support/firmware.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { fileWith, glowbus, RIG } from "./command.js";
import { whilePlugged } from "./plugged.js";

const wiring: BoardWiring = {
  buses: [{ name: "wires", kind: "i2c", hz: 400_000 }],
  chips: [{ name: "sign", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 }],
};

const SHOW = `${RIG}scene left\nset sign.0 on\nend\nscene right\nset sign.1 on\nend
show turns repeat=forever\nstep left hold=200ms\nstep right hold=200ms\nend\nplay turns\n`;

test(
  "push, a power cycle and pull return the show, playing",
  { skip: skipWithoutEmulator() },
  async (context) => {
    const pico = new EmulatedPico({ image: await buildImage({ show: "" }), wiring });
    const port = new StreamPort(true);
    const outlet = await offerOnPseudoTerminal(port);
    context.after(() => outlet.close());
    const call = (...values: string[]) => {
      pico.command("version");
      return whilePlugged(pico, port, glowbus([...values, "--port", port.address]));
    };
    const path = fileWith(SHOW);

    const push = await call("push", path);
    assert.deepEqual([push.status, push.stderr], [0, ""]);
    pico.powerCycle();
    const sign = pico.board.chip("sign");
    assert.equal(sign.currentMicroamps(0), 0);
    for (const lit of [0, 1, 0]) {
      pico.runUntil(() => sign.currentMicroamps(lit) > 17_500 && sign.currentMicroamps(1 - lit) === 0);
    }

    const pulled = (await call("pull")).stdout;
    assert.match(pulled, /^show turns[^]*^play turns/m);
    assert.equal(`${pulled}ok\n`, (await glowbus(["run", path], "dump\n")).stdout);
    assert.deepEqual([pico.endings, pico.board.violations], [[], []]);
  },
);
