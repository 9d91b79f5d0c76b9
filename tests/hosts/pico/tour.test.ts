import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { assertNoViolations, gives, scenes, tour, tourWiring } from "../../support/tour.js";

describe("the release image, with the tour on the chip models", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => {
    image = await buildImage({ show: tour });
  });

  /** Still, a scene costs the emulator next to nothing. */
  function boot({ still = false } = {}) {
    const pico = new EmulatedPico({ image, wiring: tourWiring });
    pico.runUntil(() => pico.board.chip("sign").currentMicroamps(0) > 0);
    if (still) {
      pico.command("play dawn");
      pico.runUntil(() => scenes.dawn(pico.board));
    }
    return pico;
  }

  /** Whether the stars, which breathe all night, keep changing for 600 ms. */
  function moves(pico) {
    const star = () => pico.board.chip("near").currentMicroamps(0);
    const seen = new Set();
    for (let i = 0; i < 6; i++) {
      pico.run(100);
      seen.add(star());
    }
    return seen.size > 3;
  }

  test("it shows dawn, day and night, with no traffic that a data sheet forbids", () => {
    const pico = boot();
    for (const shown of Object.values(scenes)) pico.runUntil(() => shown(pico.board), 9000, 10);
    assertNoViolations(pico.board);
    assert.deepEqual(pico.endings, []);
  });

  test("first light comes within half a second of power-up", (t) => {
    const pico = boot();
    pico.powerCycle();
    const tookMs = pico.runUntil(() => pico.board.chip("sign").currentMicroamps(0) > 0);
    t.diagnostic(`${tookMs.toFixed(0)} ms`);
    assert.ok(tookMs < 500);
  });

  test("a typed set gets its reply and lights its LED, and a wrong verb gets the nearest one", () => {
    const pico = boot({ still: true });
    assert.equal(pico.command("set far.3 on").at(-1), "ok");
    pico.runUntil(() => gives(pico.board, "far.3", 15), 200);
    assert.ok(gives(pico.board, "near.3", 0));
    assert.match(pico.command("sett far.3 off").at(-1)!, /^error: .*sett.*\bset\b/);
  });

  test("a show file that is pasted at full speed loses no byte", () => {
    const pico = boot({ still: true });
    const numbers = Array.from({ length: 60 }, (_, index) => index);
    const lines = numbers.flatMap((n) => [`scene s${n} # ${"-".repeat(40)}`, `  set bar ${n + 1}%`, "end"]);
    pico.usb.take();
    pico.usb.send(`${lines.join("\r\n")}\r\n`);
    pico.runUntil(() => pico.usb.text.match(/^ok\r?$/gm)?.length === lines.length, 20_000, 20);
    assert.doesNotMatch(pico.usb.take(), /error/);
    const dump = pico.command("dump", 20_000).join("\n");
    for (const n of numbers) assert.match(dump, new RegExp(`scene s${n}\\s+set bar ${n + 1}%\\s+end`));
  });

  test("the show plays on while the PC does not read, and every reply arrives afterwards", () => {
    const pico = boot();
    pico.command("play night");
    pico.usb.take();
    pico.usb.stall(true);
    pico.usb.send("help\r".repeat(6));
    pico.run(800);
    assert.ok(moves(pico));
    pico.usb.stall(false);
    pico.runUntil(() => pico.usb.text.match(/^ok\r?$/gm)?.length === 6, 20_000, 20);
    assert.ok(pico.usb.text.length > 4096, "the replies would have fitted the buffers");
  });

  test("closing the terminal in mid-reply disturbs nothing, and the next one works", () => {
    const pico = boot();
    pico.command("play night");
    pico.usb.send("help\r");
    pico.run(100);
    pico.usb.setOpen(false);
    assert.ok(moves(pico));
    pico.runUntil(() => pico.nowMs > 4000);
    pico.usb.setOpen(true);
    pico.run(10);
    assert.match(pico.command("version").join(), /glowbus .* pico,ok$/);
    assert.deepEqual(pico.endings, []);
  });

  test("reboot answers first, and the board starts afresh, as often as it is asked", () => {
    const pico = boot({ still: true });
    for (let count = 1; count <= 4; count++) {
      pico.command("set far.3 on");
      assert.equal(pico.command("reboot").at(-1), "ok");
      pico.runUntil(() => pico.endings.length === count);
      pico.runUntil(() => gives(pico.board, "far.3", 0) && pico.board.chip("sign").currentMicroamps(0) > 0);
    }
    assert.deepEqual(new Set(pico.endings), new Set(["reboot"]));
    assertNoViolations(pico.board);
  });

  test("the watchdog leaves an idle board alone, and restarts a hung one", () => {
    const pico = boot({ still: true });
    pico.command("set far.3 on");
    pico.run(10_000);
    assert.deepEqual(pico.endings, []);
    pico.hang();
    assert.ok(pico.runUntil(() => pico.endings.length > 0, 8000, 100) > 6000);
    assert.deepEqual(pico.endings, ["watchdog"]);
    pico.runUntil(() => gives(pico.board, "far.3", 0));
    pico.runUntil(() => pico.usb.text.includes("event: restarted: the watchdog fired"));
    assert.ok(pico.command("status").includes("restarted: the watchdog fired"));
  });

  test("an unplugged chip gives one event, and shows the present frame within 1 s of its return", () => {
    const pico = boot({ still: true });
    pico.board.chip("left").unplug();
    pico.run(2000);
    assert.equal(pico.usb.take().match(/event: .*left/g)?.length, 1);
    pico.command("set left.2,sign.2 on");
    pico.runUntil(() => gives(pico.board, "sign.2", 20), 200);
    pico.board.chip("left").plug();
    pico.runUntil(() => gives(pico.board, "left.2", 20) && scenes.dawn(pico.board), 1000);
    assertNoViolations(pico.board);
  });

  test("each chip is restored within 1 s of a brown-out, in a still scene", () => {
    const pico = boot({ still: true });
    pico.command("set all on");
    for (const chip of pico.board.chips) {
      pico.run(300);
      const microamps = chip.currentMicroamps(1);
      chip.brownout();
      assert.ok(microamps > 0 && chip.currentMicroamps(1) === 0);
      pico.runUntil(() => chip.currentMicroamps(1) === microamps, 1000);
    }
    assertNoViolations(pico.board);
  });

  test("a stuck bus is clocked free, and what was set meanwhile shows within 1 s", () => {
    const pico = boot({ still: true });
    pico.board.simulator.jam("wires");
    pico.command("set sign.2 on");
    pico.runUntil(() => gives(pico.board, "sign.2", 20) && scenes.dawn(pico.board), 1000);
  });

  test("definitions are refused before memory runs out, and clear makes room again", (t) => {
    const pico = boot({ still: true });
    pico.command("console plain");
    const define = (n) => [
      `scene s${n}`,
      ...Array.from({ length: 8 }, (_, i) => `effect lamps.${i} blink`),
      "end",
    ];
    const fill = () => {
      for (let n = 0; ; n++) {
        const refusal = define(n)
          .flatMap((line) => pico.command(line))
          .find((reply) => reply !== "ok");
        if (refusal) return { count: n, refusal };
      }
    };
    const { count, refusal } = fill();
    t.diagnostic(`${count} scenes of 8 effects`);
    assert.match(refusal, /^error: .*memory/);
    for (const line of ["status", "dump", "play s0", "save", "clear"]) {
      assert.equal(pico.command(line, 60_000).at(-1), "ok", line);
    }
    for (const line of tour.split("\n")) assert.equal(pico.command(line).at(-1), "ok", line);
    assert.deepEqual(pico.endings, []);
  });
});
