import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { assertNear, readShow, type Show, startShow } from "../support/show.js";

const names = readdirSync(new URL("../../shows", import.meta.url)).map((file) => file.replace(".show", ""));
const litCount = (show: Show, chip: string, from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, i) => show.microamps(`${chip}.${from + i}`)).filter(Boolean)
    .length;

for (const name of names) {
  test(`${name}.show plays with no event or forbidden traffic, and no channel exceeds its current`, () => {
    const show = startShow(readShow(name));
    // A clock chip that was never set would give an event.
    show.runner.setTime({ localMs: Date.UTC(2027, 0, 1, 20) });
    const limits = new Map(
      show.runner.showState.rig.wiring.chips.map((chip) => [chip.name, chip.currentMicroamps ?? Infinity]),
    );
    assert.ok(limits.size > 0);
    for (let ms = 0; ms < 13_000; ms += 50) {
      show.advance(50);
      for (const model of show.board.chips)
        for (let i = 0; i < model.channelCount; i++)
          assert.ok(model.peakMicroamps(i) <= limits.get(model.name)!);
    }
    assert.deepEqual([show.events(), show.board.violations], [[], []]);
  });
}

test("the tour gives each LED the current of its scene", () => {
  const show = startShow(`${readShow("tour")}\ncurve linear`);
  show.until(1500);
  [0xff, 0x60, 0x10].forEach((byte, i) =>
    assertNear(show.microamps(`sign.${21 + i}`), (byte / 255) * 19_800, 90),
  );
  assertNear(show.microamps("left.0"), 4950, 1);
  assertNear(show.microamps("right.15") / show.microamps("left.0"), 1, 0.01);
  assert.equal(litCount(show, "panel", 0, 15), 3);

  // `day` starts at 2 s, and the chase gives each of 32 LEDs 50 ms.
  show.until(2000 + 1600 + 17 * 50 + 25);
  assertNear(show.microamps("right.1"), 19_900, 100);
  assertNear(show.microamps("right.2"), 1990, 20);

  // `night` starts at 6 s; its breath peaks 4.5 s later, and 15 mA is 66 steps.
  show.until(10_505);
  assertNear(show.microamps("far.15"), 0.8 * 66 * 225, 60);
  assert.equal(litCount(show, "left", 0, 15) + litCount(show, "panel", 0, 15), 0);

  show.type("stop\nset sign.0 50%\nset near.0 on\nset far.1 on\nwait 20ms");
  assertNear(show.microamps("sign.0"), 10_000, 150);
  assert.deepEqual(
    ["near.0", "near.1", "far.0", "far.1"].map((led) => show.microamps(led) > 14_000),
    [true, false, false, true],
  );
});

test(
  "the rack's panel follows its script, and blinks when the script stops",
  { skip: process.platform !== "linux" && "the script reads /proc" },
  () => {
    const show = startShow(readShow("rack"));
    const dark = () =>
      Array.from({ length: 20 }, () => (show.advance(50), show.microamps("panel.0"))).includes(0);
    show.type(execFileSync("sh", ["examples/rack/monitor.sh", "1"], { encoding: "utf8" }));
    assert.ok(!dark());
    assert.ok(litCount(show, "panel", 8, 15) >= 1);
    show.advance(5000);
    assert.ok(dark());
  },
);

test("the sign's button steps it down and round", () => {
  const show = startShow(`${readShow("sign")}\ncurve linear\nplay warm`);
  const presses = [1, 2, 3, 4].map(() => {
    show.type("wait 50ms\nsim input dimmer low\nwait 50ms\nsim input dimmer high\nwait 400ms");
    return Math.round(show.share("letters.0") * 10);
  });
  assert.deepEqual(presses, [6, 3, 1, 10]);
});

test("the tail light's indicator finishes its sweep, and its brake overrides", () => {
  const show = startShow(readShow("tail-light"));
  show.type("wait 50ms\nsim input turn high\nwait 100ms\nsim input turn low\nwait 50ms");
  assert.ok(litCount(show, "rear", 16, 23) < 4);
  show.advance(320);
  assert.equal(litCount(show, "rear", 16, 23), 8);
  show.advance(500);
  assert.equal(litCount(show, "rear", 16, 23), 0);

  show.type("sim input lights high\nwait 300ms");
  const tail = show.microamps("rear.0");
  show.type("sim input brake high\nwait 30ms");
  assert.ok(tail > 0 && show.microamps("rear.0") > 39_000);
  show.type("sim input brake low\nwait 30ms");
  assert.equal(show.microamps("rear.0"), tail);
});

test("the candle's flame wavers, and stays redder than it is blue", () => {
  const show = startShow(readShow("candle"));
  show.until(2000);
  const reds = Array.from({ length: 100 }, () => {
    show.advance(50);
    assert.ok(
      show.microamps("board.0") > show.microamps("board.1") &&
        show.microamps("board.1") > show.microamps("board.2"),
    );
    return show.microamps("board.0");
  });
  assert.ok(Math.max(...reds) > 1.5 * Math.min(...reds));
});

test("the sunrise starts red, ends white after half an hour, and then goes out", () => {
  const show = startShow(`${readShow("sunrise")}\nspeed 60`);
  show.until(4000);
  assert.ok(show.microamps("lamp.0") > 0 && show.microamps("lamp.3") === 0);
  show.until(30_100);
  assert.ok(show.microamps("lamp.3") > 30_000);
  show.until(76_100);
  assert.equal(litCount(show, "lamp", 0, 15), 0);
});

test("the sign spells its word a letter at a time", () => {
  const show = startShow(`${readShow("sign")}\nplay spell`);
  const whiteLeds = [250, 750, 1250, 1750].map((ms) => {
    show.until(ms);
    return [0, 1, 2, 3, 4, 5, 6, 7].filter((led) => show.microamps(`letters.${3 * led + 1}`) > 0).length;
  });
  assert.deepEqual(whiteLeds, [2, 4, 6, 8]);
});
