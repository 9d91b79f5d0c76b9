import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../../console/check.js";
import { ANY_PINOUT } from "../../../hosts/virtual/pins.js";
import { limits } from "../../../runner/limits.js";
import { manyChips, times } from "../../support/rigs.js";
import { ONE_CHIP, startShow } from "../../support/show.js";

const repeated = (count: number, make: (index: number) => string) => times(count, make).join("\n");
const faultsOf = (text: string) => checkShow(text.split("\n"), ANY_PINOUT).faults;
const switches = (i: number) => `chip p${i} pca9552 bus=b${i >> 3} address=${0x60 + (i & 7)}`;

test("64 chips, 1,536 channels, 128 scenes and 256 steps play", () => {
  const scenes = repeated(128, (i) => `scene s${i}\nset c${i % 64} 50%\nend`);
  const steps = repeated(256, (i) => `step s${i % 128} hold=1ms`);
  const show = startShow(`${manyChips(64, "i2c")}curve linear\n${scenes}\nshow w\n${steps}\nend\nplay w`);
  show.advance(400);
  assert.deepEqual([show.share("c63.23"), show.share("c62.23"), show.events()], [0.5, 0, []]);
});

/** Each makes a file with that many of the thing. */
const FILES: Partial<Record<keyof typeof limits, (count: number) => string>> = {
  buses: (n) => repeated(n, (i) => `bus b${i} i2c`),
  chips: (n) =>
    `${manyChips(64, "spi", "x")}${manyChips(64, "spi", "y")}bus b0 i2c\n${repeated(n - 128, switches)}`,
  lights: (n) => ONE_CHIP + repeated(n, (i) => `light l${i} a.0`),
  groups: (n) => ONE_CHIP + repeated(n, (i) => `group g${i} ${i ? `g${i - 1}` : "a"}`),
  inputs: (n) =>
    `bus b0 i2c\n${repeated(5, switches)}\n${repeated(n, (i) => `input i${i} p${i >> 4}.${i & 15}`)}`,
  rules: (n) => `input b pin=1\n${repeated(n, () => "when b high blackout")}`,
  scenes: (n) => repeated(n, (i) => `scene s${i}\nend`),
  shows: (n) => `scene s\nend\n${repeated(n, (i) => `show w${i}\nstep s\nend`)}`,
  "lines in a scene": (n) => `${ONE_CHIP}scene s\n${repeated(n, () => "effect a blink engine=chip")}\nend`,
  "steps in a show": (n) => `scene s\nend\nshow w\n${repeated(n, () => "step s")}\nend`,
  "fading, timed or moving overrides": (n) =>
    `${manyChips(11, "i2c")}\n${repeated(n, (i) => `set c${Math.floor(i / 24)}.${i % 24} on for=1s`)}`,
  "characters in a name": (n) => `bus ${"b".repeat(n)} i2c`,
};

for (const [thing, file] of Object.entries(FILES)) {
  const most = limits[thing as keyof typeof limits];
  test(`${most} ${thing} are taken, and one more is refused`, () => {
    assert.deepEqual(faultsOf(file(most)), []);
    assert.deepEqual(
      faultsOf(file(most + 1)).map(({ message }) => message),
      [`too many ${thing}: the limit is ${most}`],
    );
  });
}

test("a chain takes no 65th chip", () => {
  assert.match(faultsOf(manyChips(65, "spi"))[0].message, /position must be a whole number from 0 to 63/);
});

test("a target that could outgrow the limit as chips are added is refused when it is given", () => {
  const show = startShow(`${ONE_CHIP}group g all,a`);
  assert.match(show.error("group h g,g"), /too many channels in a target: the limit is 4096/);
});

test("on a board that is short of memory a definition is refused, and the show plays on", () => {
  const show = startShow(`${ONE_CHIP}set a 50%`);
  show.system.free = 1000;
  assert.match(show.error("light l a.0"), /not enough memory/);
  show.error("scene s");
  show.error("end");
  show.advance(20);
  assert.equal(show.share("a.0"), 0.5);
});

test("ten times the show takes about ten times as long to load", () => {
  const file = (size: number) =>
    [
      manyChips(6 * size, "i2c"),
      repeated(48 * size, (i) => `light l${i} c${i >> 3}.${3 * (i & 7)}-${3 * (i & 7) + 2} color=rgb`),
      repeated(20 * size, (i) => `group g${i} l${i},l${i + 1}`),
      repeated(
        50 * size,
        (i) => `scene s${i}\n${repeated(8, (j) => `set l${(i + j) % 48},g${j} #f80`)}\nend`,
      ),
      repeated(20 * size, (i) => `show w${i}\n${repeated(8, (j) => `step s${i + j} fade=1s`)}\nend`),
    ].join("\n");
  const cpuMicros = (text: string) => {
    const before = process.cpuUsage();
    assert.deepEqual(faultsOf(text), []);
    const { user, system } = process.cpuUsage(before);
    return user + system;
  };
  const [small, large] = [file(1), file(10)];
  const best = (text: string, runs: number) => Math.min(...times(runs, () => cpuMicros(text)));
  const ratio = best(large, 4) / best(small, 10);
  assert.ok(ratio < 25, `${ratio} times as long`);
});
