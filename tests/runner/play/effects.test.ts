import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const playing = (cues: string, rig = ONE_CHIP) => startShow(`${rig}fps 1000\nscene s\n${cues}\nend\nplay s`);

function percentAt(show: Show, ms: number, channels: string[]) {
  show.until(ms);
  return channels.map((channel) => Math.round(show.share(channel) * 20) * 5);
}
const FOUR = ["a.0", "a.1", "a.2", "a.3"];

test("each periodic effect follows its definition", () => {
  const expected: Record<string, Record<number, number[]>> = {
    "blink duty=25% low=10%": {
      990: [100, 100, 100, 100],
      1001: [10, 10, 10, 10],
      4001: [100, 100, 100, 100],
    },
    "breathe high=80% low=20%": { 1000: [50, 50, 50, 50], 2000: [80, 80, 80, 80], 4000: [20, 20, 20, 20] },
    chase: { 999: [100, 0, 0, 0], 1000: [0, 100, 0, 0], 3999: [0, 0, 0, 100], 4000: [100, 0, 0, 0] },
    wave: { 1000: [50, 0, 50, 100], 2000: [100, 50, 0, 50], 3000: [50, 100, 50, 0] },
    wipe: { 999: [100, 0, 0, 0], 2000: [100, 100, 100, 0], 3999: [100, 100, 100, 100], 4000: [100, 0, 0, 0] },
  };
  for (const [effect, moments] of Object.entries(expected)) {
    const show = playing(`effect a.0-3 ${effect} period=4s`);
    for (const [ms, levels] of Object.entries(moments))
      assert.deepEqual(percentAt(show, Number(ms), FOUR), levels, `${effect} at ${ms}`);
  }
});

test("a range that runs backwards turns a chase round", () => {
  assert.deepEqual(percentAt(playing("effect a.3-0 chase period=4s"), 1500, FOUR), [0, 0, 100, 0]);
});

test("a rainbow goes round the hues, spread along the target", () => {
  const show = playing("effect l rainbow period=6s", `${ONE_CHIP}light l a.0-8 color=rgb\n`);
  const hues = [
    [100, 100, 0],
    [0, 100, 0],
    [0, 100, 100],
    [0, 0, 100],
    [100, 0, 100],
    [100, 0, 0],
  ];
  hues.forEach((hue, i) => assert.deepEqual(percentAt(show, 1000 * (i + 1), ["a.0", "a.1", "a.2"]), hue));
  assert.deepEqual(percentAt(show, 6000, ["a.3", "a.4", "a.5", "a.6", "a.7", "a.8"]), [0, 0, 100, 0, 100, 0]);
});

test("low=none lets the layers below through", () => {
  const show = playing("set a.0-3 30%\neffect a.0-3 chase period=4s low=none");
  assert.deepEqual(percentAt(show, 1500, FOUR), [30, 100, 30, 30]);
});

test("an effect's clock starts with its step", () => {
  const show = startShow(`${ONE_CHIP}scene x\nend\nscene y\neffect a.0-3 chase period=4s\nend
show s\nstep x hold=1.7s\nstep y hold=4s\nend\nplay s`);
  assert.deepEqual(percentAt(show, 2600, FOUR), [100, 0, 0, 0]);
});

test("twinkle and flicker are smooth, keep within low and high, differ by LED, and repeat by seed", () => {
  for (const effect of ["twinkle", "flicker"]) {
    const record = (seed: number, channel: string) => {
      const show = startShow(`${ONE_CHIP}effect a.0-3 ${effect} low=20% high=80% seed=${seed}`);
      return Array.from({ length: 1000 }, () => (show.advance(10), show.share(channel)));
    };
    const levels = record(1, "a.0");
    assert.deepEqual(record(1, "a.0"), levels);
    assert.notDeepEqual(record(2, "a.0"), levels);
    assert.notDeepEqual(record(1, "a.1"), levels);
    assert.ok(Math.min(...levels) > 0.195 && Math.max(...levels) < 0.805);
    assert.ok(Math.max(...levels) - Math.min(...levels) > 0.3);
    assert.ok(levels.every((level, i) => i === 0 || Math.abs(level - levels[i - 1]) < 0.08));
  }
});

const TWO_BUSES = `${ONE_CHIP}bus chain spi\nchip b pca9745b bus=chain position=0 rext=1k current=20mA\n`;

test("every effect looks the same in any colour order, across chips and buses", () => {
  for (const effect of [
    "blink",
    "breathe",
    "chase",
    "wave",
    "wipe",
    "rainbow",
    "twinkle seed=0",
    "flicker seed=0",
  ]) {
    const rig = `${TWO_BUSES}light x a.0-5 color=rgb\nlight y a.20-23,b.0-1 color=gbr\nlight z b.8-15 color=wbgr\nlight p a.8-9\n`;
    const show = playing(
      ["x", "y", "z"].map((light) => `effect ${light} ${effect} high=#ff8000\n`).join("") +
        `effect p ${effect}`,
      rig,
    );
    const most = { colour: 0, plain: 0 };
    for (let ms = 10; ms < 4000; ms += 70) {
      show.until(ms);
      // The second LED's red, green and blue.
      const shares = [
        ["a.3", "a.4", "a.5"],
        ["b.1", "a.23", "b.0"],
        ["b.15", "b.14", "b.13"],
      ].map((led) => led.map(show.share));
      for (const other of shares.slice(1))
        other.forEach((share, i) => assertNear(share, shares[0][i], 0.005, effect));
      assert.equal(show.share("b.12"), 0);
      most.colour = Math.max(most.colour, shares[0][0]);
      most.plain = Math.max(most.plain, show.share("a.9"));
    }
    assert.ok(most.colour > 0.8 && most.plain > 0.8, effect);
  }
});

test("an RGBW LED shows a colour's grey, and any level, on its white channel", () => {
  const rig = `${ONE_CHIP}light l a.0-3 color=rgbw\n`;
  assert.deepEqual(percentAt(playing("set l #ff9933", rig), 20, FOUR), [80, 40, 0, 20]);
  assert.deepEqual(percentAt(playing("set l 60%", rig), 20, FOUR), [0, 0, 0, 60]);
});

test("an RGBW LED gives as much of each primary as an RGB LED, under any curve, from a cue or a stream", () => {
  for (const curve of ["cie", "gamma 2.8"]) {
    const show = playing(
      "set x,y #ff9060",
      `${ONE_CHIP}light x a.0-2 color=rgb\nlight y a.4-7 color=rgbw\ncurve ${curve}\n`,
    );
    for (const source of ["cue", "linear", "show"]) {
      if (source !== "cue") {
        show.type(`stream x,y curve=${source}`);
        show.runner.receive(Uint8Array.of(70, 200, 120, 70, 200, 120));
      }
      show.advance(20);
      assert.ok(show.share("a.7") > 0.02);
      for (const primary of [0, 1, 2])
        assertNear(
          show.share(`a.${4 + primary}`) + show.share("a.7"),
          show.share(`a.${primary}`),
          0.006,
          `${curve} ${source}`,
        );
    }
  }
});

test("a white balance makes white look like that colour, and scales the others", () => {
  const rig = `${ONE_CHIP}light l a.0-2 color=grb white=#ffcc99\n`;
  assert.deepEqual(percentAt(playing("set l on", rig), 20, FOUR), [80, 100, 60, 0]);
  assert.deepEqual(percentAt(playing("set l #008080", rig), 20, FOUR), [40, 0, 30, 0]);
});

test("all keeps colour lights in colour, and skips unused channels that are marked later", () => {
  const show = playing("set all red", `${ONE_CHIP}light l a.0-2 color=bgr\n`);
  assert.deepEqual(percentAt(show, 20, FOUR), [0, 0, 100, 100]);
  show.type("unused a.3");
  assert.deepEqual(percentAt(show, 40, FOUR), [0, 0, 100, 0]);
});

test("a user's effect is usable in a show file, between low and high", () => {
  const show = startShow(`${ONE_CHIP}scene s\neffect a.0-3 ramp period=2s low=20%\nend\nplay s`, {
    effects: { ramp: (phase, index, count) => (phase * index) / (count - 1) },
  });
  assert.deepEqual(percentAt(show, 1505, FOUR), [20, 40, 60, 80]);
  assert.match(show.error("effect a.0 rmp"), /did you mean "ramp"/);
});
