import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../../console/check.js";
import { ANY_PINOUT } from "../../../hosts/virtual/pins.js";
import { currentsOf, manyChips, times } from "../../support/rigs.js";
import { FULL_MICROAMPS, ONE_CHIP, startShow } from "../../support/show.js";

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

function correlation(a: number[], b: number[]) {
  const [meanA, meanB] = [mean(a), mean(b)];
  const moment = (f: (i: number) => number) => mean(a.map((_, i) => f(i)));
  const spread = Math.sqrt(moment((i) => (a[i] - meanA) ** 2) * moment((i) => (b[i] - meanB) ** 2));
  return moment((i) => (a[i] - meanA) * (b[i] - meanB)) / spread;
}

/** Each frame's shares of all channels, chip after chip. */
function record(text: string, frames: number, everyMs: number) {
  const show = startShow(text);
  return times(frames, () => {
    show.advance(everyMs);
    return show.board.chips.flatMap(({ name }) =>
      currentsOf(show, name).map((current) => current / FULL_MICROAMPS),
    );
  });
}
const channelOf = (frames: number[][], channel: number) => frames.map((frame) => frame[channel]);

test("two candles flicker independently, unless they are given one seed, which the dump keeps", () => {
  const candles = (seed: string) =>
    `${ONE_CHIP}scene s\neffect a.0 flicker${seed}\neffect a.1 flicker${seed}\nend\nplay s`;
  const apart = record(candles(""), 300, 70);
  assert.ok(Math.abs(correlation(channelOf(apart, 0), channelOf(apart, 1))) < 0.25);
  const inStep = record(startShow(candles(" seed=0")).type("dump").join("\n"), 50, 70);
  assert.deepEqual(channelOf(inStep, 0), channelOf(inStep, 1));
});

const GRID = `${manyChips(3, "i2c")}curve linear\nfps 50\nlight m c0,c1,c2.0-15 grid=8x8\n`;
const rowOf = (frames: number[][], y: number) => frames.flatMap((frame) => frame.slice(8 * y, 8 * y + 8));

test("noise is smooth in space and in time, and covers its range", () => {
  const frames = record(`${GRID}effect m noise`, 300, 20).map((frame) => frame.slice(0, 64));
  const all = frames.flat();
  assert.ok(Math.min(...all) < 0.05 && Math.max(...all) > 0.95);
  assert.ok(
    frames.every(
      (frame, t) => t === 0 || frame.every((share, i) => Math.abs(share - frames[t - 1][i]) < 0.05),
    ),
  );
  for (const neighbour of [28, 35])
    assert.ok(correlation(channelOf(frames, 27), channelOf(frames, neighbour)) > 0.7);
  assert.ok(mean(frames.map((frame) => Math.abs(frame[0] - frame[63]))) > 0.1);
});

test("fire is hottest at the bottom of a grid, and its flames travel upwards", () => {
  const frames = record(`${GRID}effect m fire high=99%`, 300, 20);
  const heat = times(8, (y) => mean(rowOf(frames, y)));
  assert.deepEqual(
    heat,
    heat.toSorted((a, b) => a - b),
  );
  assert.ok(heat[0] < 0.1 && heat[7] > 0.7);
  const [earlier, later] = [frames.slice(0, -5), frames.slice(5)];
  assert.ok(
    correlation(rowOf(earlier, 5), rowOf(later, 4)) > 0.1 + correlation(rowOf(earlier, 4), rowOf(later, 5)),
  );
});

test("fire on colour LEDs is red to yellow, and burns from the start of a row", () => {
  const frames = record(`${ONE_CHIP}light l a color=rgb\neffect l fire`, 100, 30);
  for (const frame of frames)
    for (let red = 0; red < 24; red += 3)
      assert.ok(frame[red] >= frame[red + 1] && frame[red + 1] >= frame[red + 2]);
  assert.ok(mean(channelOf(frames, 1)) > 0.5 && mean(channelOf(frames, 22)) < 0.05);
});

test("fire and noise depend on the time alone, whatever the frame rate", () => {
  for (const kind of ["fire", "noise"]) {
    const at = (fps: number) => record(`${GRID}fps ${fps}\neffect m ${kind}`, 1, 1001);
    assert.deepEqual(at(5), at(100));
  }
});

function shuffledOrder(entropy: number | undefined, options = "", startMs = 0) {
  const scenes = times(8, (i) => `scene s${i}\nset a.${i} on\nend\n`).join("");
  const steps = times(8, (i) => `step s${i} hold=100ms\n`).join("");
  const show = startShow(`${ONE_CHIP}${scenes}show w order=shuffle${options}\n${steps}end`, {
    prepare: ({ system }) => Object.assign(system, entropy === undefined ? {} : { entropy: () => entropy }),
  });
  show.advance(startMs);
  show.type(`${show.type("dump").join("\n")}\nplay w\nwait 50ms`);
  return times(8, () => {
    const lit = currentsOf(show, "a").findIndex((current) => current > 0);
    show.advance(100);
    return lit;
  }).join("");
}

test("a shuffle differs from start to start of a board, unless the show has a seed", () => {
  const starts = [123_456, 987_654_321, 5];
  assert.equal(new Set(starts.map((entropy) => shuffledOrder(entropy))).size, 3);
  assert.equal(new Set(starts.map((entropy, i) => shuffledOrder(entropy, " seed=0", 77 * i))).size, 1);
  assert.notEqual(shuffledOrder(5, " seed=0"), shuffledOrder(5, " seed=1"));
  assert.equal(shuffledOrder(undefined), shuffledOrder(undefined));
  assert.match(startShow("").error("show w seed=3"), /seed= .*order=shuffle/);
});

test("check warns of an effect that a PCA9552 cannot show, wherever its line stands", () => {
  const rig = `${ONE_CHIP}chip p pca9552 bus=wires address=0x60\ninput b p.15\n`;
  const warnings = (text: string) => checkShow((rig + text).split("\n"), ANY_PINOUT).warnings;
  const lines = ["effect p.0 breathe", "scene s\neffect a,p wave\nend", "when b falls effect p.1 flicker"];
  for (const text of lines) {
    const [warning, ...more] = warnings(text);
    assert.match(warning, /^line \d+: (breathe|wave|flicker) .*chip p.*pca9552.*blink.*engine=chip/);
    assert.deepEqual(more, []);
  }
  assert.deepEqual(warnings("effect p chase\neffect p.0 blink\neffect a breathe"), []);
  assert.match(
    warnings("light l a.0-2\nplace l 0,0 1,1")[0],
    /light l has positions for only 2 of its 3 LEDs/,
  );
});
