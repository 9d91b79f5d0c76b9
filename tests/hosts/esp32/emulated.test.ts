import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { buildInMemory } from "../../../cli/firmware/in-memory.js";
import { EmulatedEsp32 } from "../../../tools/emulator/esp32/esp32.js";
import { skipWithoutQemu } from "../../support/firmware.js";
import { assertNoViolations, gives, scenes, tour, tourWiring } from "../../support/tour.js";
import { obey } from "./support.js";

const effects = fileURLToPath(new URL("crashing-effects.ts", import.meta.url));
const MINUTE_MS = 60_000;

const isLit = (esp) => esp.board.chip("sign").currentMicroamps(0) > 0;
const countOks = (esp) => esp.screen.match(/^ok$/gm)?.length ?? 0;

/** Lights an LED that the tour leaves dark at first, so that a restart shows on the bus. */
async function lightMarker(esp) {
  await obey(esp, "set far.3 on");
  await esp.runUntil(() => gives(esp.board, "far.3", 15));
}

const hasRestarted = (esp) => gives(esp.board, "far.3", 0) && isLit(esp);

/** Types a line that ends in a restart, and returns the longest time without bus traffic until the LEDs are back. */
async function silenceOfRestart(esp, line) {
  await obey(esp, "play dawn");
  await lightMarker(esp);
  let [lastMs, longestMs] = [esp.nowMs, 0];
  esp.board.onTransfer = ({ timeMs }) => {
    longestMs = Math.max(longestMs, timeMs - lastMs);
    lastMs = timeMs;
  };
  await obey(esp, line);
  await esp.runUntil(() => hasRestarted(esp));
  return longestMs;
}

for (const target of ["esp32", "esp32c3"]) {
  describe(`the ${target} release image in QEMU`, { skip: skipWithoutQemu(target) }, () => {
    let build;
    before(async () => (build = await buildInMemory({ target, show: tour, effects })));

    async function boot(t, options) {
      const esp = new EmulatedEsp32({ target, build, wiring: tourWiring, ...options });
      t.after(() => esp.powerOff());
      await esp.runUntil(() => isLit(esp));
      return esp;
    }

    /** A still scene costs the emulator next to nothing. */
    async function bootStill(t, options) {
      const esp = await boot(t, options);
      await obey(esp, "play dawn");
      return esp;
    }

    test("it shows dawn, day and night, with no traffic that a data sheet forbids", async (t) => {
      const esp = await boot(t);
      for (const isShown of Object.values(scenes)) await esp.runUntil(() => isShown(esp.board), 9000);
      assertNoViolations(esp.board);
      assert.doesNotMatch(esp.screen, /event:/);
    });

    test("the console prompts, echoes and edits, and a set lights its LED", async (t) => {
      const esp = await boot(t);
      await esp.runUntil(() => esp.screen.endsWith("> "));
      await obey(esp, "play dawn");
      esp.type("set far.4");
      await esp.runUntil(() => esp.screen.endsWith("> set far.4"));
      // Backspace mends the channel, and Ctrl-A and Delete take an x from the start.
      const shown = await esp.command("\b3 on\x01x\x01\x1b[3~");
      assert.match(shown.join("\n"), /^> set far\.3 on\W*\nok$/);
      await esp.runUntil(() => gives(esp.board, "far.3", 15));
      assert.ok(gives(esp.board, "far.4", 0) && gives(esp.board, "near.3", 0));
      assert.match((await esp.command("version")).join(), new RegExp(`glowbus .* ${target},ok$`));
    });

    test("a saved show starts after reboot and after a power cut, and neither has a cause", async (t) => {
      const esp = await bootStill(t);
      await obey(esp, "scene mine", "set near.7 on", "end", "play mine", "save");
      const showsMine = () => gives(esp.board, "near.7", 15) && gives(esp.board, "far.3", 0) && !isLit(esp);
      for (const restart of [() => obey(esp, "reboot"), () => esp.powerCycle()]) {
        await lightMarker(esp);
        await restart();
        await esp.runUntil(showsMine);
        assert.doesNotMatch((await esp.command("status")).join("\n"), /restarted/);
      }
      assertNoViolations(esp.board);
    });

    test("a file that is pasted, with a save in its middle, loses no byte", async (t) => {
      const esp = await bootStill(t);
      const numbers = Array.from({ length: 40 }, (_, index) => index);
      const lines = numbers.flatMap((n) => [`scene s${n} # ${"-".repeat(60)}`, `  set bar ${n + 1}%`, "end"]);
      lines.splice(30, 0, "save");
      esp.output = "";
      esp.type(`${lines.join("\r\n")}\r\n`);
      await esp.runUntil(() => countOks(esp) === lines.length || /error/.test(esp.output));
      assert.doesNotMatch(esp.screen, /error|event/);
      const dump = (await esp.command("dump")).join("\n");
      for (const n of numbers) assert.match(dump, new RegExp(`scene s${n}\\s+set bar ${n + 1}%\\s+end`));
    });

    test("input that overflows the port is reported, and no line is pieced together across the gap", async (t) => {
      const esp = await bootStill(t);
      await obey(esp, "console plain");
      esp.output = "";
      // 37 KB take 3.3 s to arrive, and the console reads next to none of them during the wait.
      esp.type(`wait 5s\n${`set far.3 off # ${"-".repeat(84)}\n`.repeat(370)}`);
      await esp.runUntil(() => /event: .*lost/.test(esp.screen) && /error:/.test(esp.screen));
      await esp.run(2000);
      assert.match(esp.screen.match(/^error: .*/gm).join("\n"), /^error: dropped input[^\n]*$/);
      await lightMarker(esp);
    });

    test("the watchdog leaves an idle board alone, and restarts a hung one after 8 s", async (t) => {
      // A slow processor hangs just as well, for an eighth of the instructions.
      const esp = await bootStill(t, { instructionShift: 6 });
      await lightMarker(esp);
      await esp.run(10_000);
      assert.ok(gives(esp.board, "far.3", 15));

      const rebootMs = await silenceOfRestart(esp, "reboot");
      const hangMs = await silenceOfRestart(esp, "effect far.0 hang");
      t.diagnostic(
        `no bus traffic for ${hangMs.toFixed(0)} ms after a hang, ${rebootMs.toFixed(0)} after reboot`,
      );
      // The last feeding and the last transfer can each come up to a second before the hang.
      // Both silences include a start, so the silence of a reboot widens the upper bound.
      assert.ok(hangMs > 7500 && hangMs < 8000 + rebootMs + 1500);
      await esp.runUntil(() => /event: .*the watchdog fired/.test(esp.screen));
    });

    test("each kind of crash is named by an event and by status, until the next reboot", async (t) => {
      const esp = await boot(t);
      for (const [effect, cause] of [
        ["hoard", "XS ran out of memory"],
        ["descend", "XS ran out of stack"],
        ["raise", "an exception was not handled"],
        ["panic", "the processor panicked"],
      ]) {
        // Three crashes in a row, each soon after a start, would be blamed on the show.
        await obey(esp, "play dawn");
        await esp.run(11_000);
        esp.type(`effect far.0 ${effect}\r`);
        await esp.runUntil(() => new RegExp(`event: .*${cause}`).test(esp.screen));
        assert.match((await esp.command("status")).join("\n"), new RegExp(cause));
      }
      await obey(esp, "play dawn");
      await lightMarker(esp);
      await obey(esp, "reboot");
      await esp.runUntil(() => hasRestarted(esp));
      assert.doesNotMatch((await esp.command("status")).join("\n"), /restarted/);
    });

    test("a chain breathes for ten minutes with no stall", async (t) => {
      const esp = await bootStill(t);
      // A quarter of the usual frame rate makes this three times as cheap, and still gives 15,000 frames.
      await obey(esp, "stop", "fps 25", "effect stars breathe period=2s low=20%");
      let [lastFrameMs, longestGapMs, frames, breaths, isHigh] = [undefined, 0, 0, 0, false];
      esp.board.onTransfer = ({ bus, timeMs }) => {
        if (bus !== "chain") return;
        frames++;
        longestGapMs = Math.max(longestGapMs, timeMs - (lastFrameMs ?? timeMs));
        lastFrameMs = timeMs;
        const milliamps = esp.board.chip("far").currentMicroamps(15) / 1000;
        if (!isHigh && milliamps > 12) breaths++;
        isHigh = milliamps > (isHigh ? 3 : 12);
      };
      await esp.run(10 * MINUTE_MS);
      t.diagnostic(`${frames} SPI frames, at most ${longestGapMs.toFixed(0)} ms apart`);
      assert.ok(Math.abs(breaths - 300) <= 1, `${breaths} breaths`);
      assert.ok(longestGapMs < 200, `no frame for ${longestGapMs} ms`);
      assert.doesNotMatch(esp.screen, /event:/);
      assertNoViolations(esp.board);
    });
  });
}
