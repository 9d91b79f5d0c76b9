import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { bootProbe, buildProbe, skipWithoutEmulatorOf } from "./support.js";

/** In the order of the probe's `crashes`. */
const CAUSES = [
  "XS ran out of memory",
  "XS ran out of stack",
  "an exception was not handled",
  "the C heap ran out",
  "the C stack ran out",
];
/** At first, an app's unhandled exception is reported on the console instead. */
const APP_START_MS = 2100;

for (const board of ["pico", "pico2"]) {
  describe(`why the emulated ${board} restarted`, { skip: skipWithoutEmulatorOf(board) }, () => {
    let image;
    before(async () => {
      image = await buildProbe(board);
    });

    const awaitRestart = (pico, count, limitMs) =>
      pico.runUntil(() => pico.endings.length === count, limitMs, 5);

    for (const [index, cause] of CAUSES.entries()) {
      test(`${cause}, and it does not wait for the watchdog`, () => {
        const { pico, ask } = bootProbe(image);
        pico.run(APP_START_MS);
        ask("feed");
        ask(`crash ${index}`);
        awaitRestart(pico, 1, 2000);
        assert.equal(ask("cause"), cause);
      });
    }

    test("a hard fault restarts it at once, and keeps the count of failed starts", () => {
      const { pico, ask } = bootProbe(image);
      ask("starts 2");
      pico.raiseHardFault();
      awaitRestart(pico, 1, 1);
      assert.deepEqual(["cause", "starts"].map(ask), ["the processor had a hard fault", "2"]);
    });

    test("the watchdog fires after 8 s, and is still named once it has been armed again", () => {
      const { pico, ask } = bootProbe(image);
      ask("feed");
      pico.hang();
      assert.ok(awaitRestart(pico, 1, 8100) > 7900);
      ask("feed");
      assert.equal(ask("cause"), "the watchdog fired");
    });

    test("there is no cause after power-up, reboot or the boot loader, even if one came before", () => {
      const { pico, ask } = bootProbe(image);
      assert.equal(ask("cause"), "undefined");
      pico.raiseHardFault();
      awaitRestart(pico, 1, 1);
      ask("feed");
      pico.usb.send("reboot\r");
      awaitRestart(pico, 2, 100);
      assert.equal(ask("cause"), "undefined");
      pico.usb.setBaud(1200);
      awaitRestart(pico, 3, 200);
      assert.equal(pico.endings.at(-1), "boot loader");
      pico.powerCycle();
      assert.equal(ask("cause"), "undefined");
    });
  });
}
