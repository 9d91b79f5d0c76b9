import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

/** m is four wide and three high. Its second row, channels 4 to 7, runs from right to left. */
const GRID = `${ONE_CHIP}light m a.0-11 grid=4x3 serpentine=on\n`;
const ROW = `${ONE_CHIP}light m a.0-7\n`;

const playing = (rig: string, cues: string) => startShow(`${rig}scene s\n${cues}\nend\nplay s`);

function percents(show: Show, ms: number, count: number) {
  show.until(ms);
  return Array.from({ length: count }, (_, channel) => Math.round(show.share(`a.${channel}`) * 20) * 5);
}

/** The channels that are lit in the middle of each of the first seconds. */
function litEachSecond(show: Show, seconds: number) {
  return Array.from({ length: seconds }, (_, second) =>
    percents(show, 1000 * second + 500, 24)
      .flatMap((percent, channel) => (percent > 0 ? [channel] : []))
      .join(),
  ).join(" | ");
}

test("a chase runs along each direction, and LEDs at an equal place act as one", () => {
  const RING = `${ONE_CHIP}light m a.0-5 ring=on\n`;
  const SQUARE = `${ONE_CHIP}light m a.0-8 grid=3x3\n`;
  const cases = [
    [GRID, "m along=x", "0,7,8 | 1,6,9 | 2,5,10 | 3,4,11"],
    [GRID, "m along=y reverse=on", "8,9,10,11 | 4,5,6,7 | 0,1,2,3"],
    [GRID, "m.y1 along=x", "7 | 6 | 5 | 4"],
    [GRID, "m.3-5 along=x", "5 | 3,4"],
    [`${GRID}unused a.12-23\n`, "all along=y", "0,1,2,3 | 4,5,6,7 | 8,9,10,11"],
    [`${GRID}group g m.x0,m.x3\ngroup h g\n`, "h along=x", "0,7,8 | 3,4,11"],
    [SQUARE, "m along=radius", "4 | 1,3,5,7 | 0,2,6,8"],
    [SQUARE, "m along=angle", "1,4 | 2 | 5 | 8 | 7 | 6 | 3 | 0"],
    [RING, "m along=y", "0 | 1,5 | 2,4 | 3"],
    [RING, "m along=x", "4,5 | 0,3 | 1,2"],
    [RING, "m.3-0 along=angle", "0 | 1 | 2 | 3"],
    [`${RING}light hub a.6-8 ring=on\n`, "m,hub along=radius", "6,7,8 | 0,1,2,3,4,5"],
    [`${ONE_CHIP}light m a.0-3\nplace m 9,0 -2.5,1 0,7 9,3\n`, "m along=x", "1 | 2 | 0,3"],
    [`${ROW}group g m.6-7,m.0,m.2-4\n`, "g along=member", "6,7 | 0 | 2,3,4"],
    [`${ROW}group g m.0,m.1\n`, "m.7,g along=member", "7 | 0,1"],
    // A target without positions is a row, and so is one in which only some LEDs have them.
    [ROW, "m.0-4 along=radius", "2 | 1,3 | 0,4"],
    [ROW, "m.0-2 along=y", "0,1,2"],
    [GRID, "m.x0,a.20 along=x", "0 | 7 | 8 | 20"],
  ];
  for (const [rig, words, expected] of cases) {
    const [target, ...options] = words.split(" ");
    const seconds = expected.split("|").length;
    const show = playing(rig, `effect ${target} chase period=${seconds}s ${options.join(" ")}`);
    assert.equal(litEachSecond(show, seconds), expected, words);
  }
});

test("along=member follows the list that a step makes of the target around it", () => {
  const looks = `scene s
    effect @ chase period=2s along=member
    end
    show outer
    step s on=@.3-4,@.6 hold=forever
    end
    start outer on=m.1-7`;
  assert.equal(litEachSecond(startShow(ROW + looks), 2), "4,5 | 7");
});

test("width, bounce and reverse shape a chase and a wipe", () => {
  const cases = {
    "chase width=2 period=4s": "0,1 | 1,2 | 2,3 | 0,3",
    "chase bounce=on period=6s": "0 | 1 | 2 | 3 | 2 | 1 | 0",
    "chase bounce=on width=2 period=4s": "0,1 | 1,2 | 2,3 | 1,2 | 0,1",
    "chase width=9 bounce=on": "0,1,2,3",
    "wipe reverse=on period=4s": "3 | 2,3 | 1,2,3 | 0,1,2,3",
    "wipe bounce=on period=6s": "0 | 0,1 | 0,1,2 | 0,1,2,3 | 0,1,2 | 0,1",
  };
  for (const [words, expected] of Object.entries(cases))
    assert.equal(
      litEachSecond(playing(ROW, `effect m.0-3 ${words}`), expected.split("|").length),
      expected,
      words,
    );
});

test("a wave has spread waves, crosses a grid as it does a row, and comes back with bounce", () => {
  const wave = (rig: string, words: string, ms: number, count: number) =>
    percents(playing(rig, `effect m wave period=40s ${words}`), ms, count);
  assert.deepEqual(wave(ROW, "spread=2", 10_000, 8), [50, 0, 50, 100, 50, 0, 50, 100]);
  assert.deepEqual(wave(ROW, "spread=0", 10_000, 3), [50, 50, 50]);
  assert.deepEqual(wave(GRID, "along=x", 10_000, 8), [50, 0, 50, 100, 100, 50, 0, 50]);
  for (const ms of [5000, 35_000]) assert.deepEqual(wave(GRID, "along=x bounce=on", ms, 4), [50, 0, 50, 100]);
});

test("a comet's tail fades behind its head, wraps from the second lap, and turns with a bounce", () => {
  const comet = (words: string, ms: number) =>
    percents(playing(ROW, `effect m comet tail=3 ${words}`), ms, 8);
  assert.deepEqual(comet("period=8s", 1015), [75, 100, 0, 0, 0, 0, 0, 0]);
  assert.deepEqual(comet("period=8s", 5015), [0, 0, 25, 50, 75, 100, 0, 0]);
  assert.deepEqual(comet("period=8s", 9015), [75, 100, 0, 0, 0, 0, 25, 50]);
  assert.deepEqual(comet("period=14s bounce=on", 9015), [0, 0, 0, 0, 0, 100, 75, 50]);
});

test("fill is a bar graph with a partly lit edge, along any direction and on any effect", () => {
  assert.deepEqual(percents(playing(ROW, "set m on\nset m 80% fill=31.25%"), 20, 5), [80, 80, 40, 0, 0]);
  const rising = playing(GRID, "effect m blink duty=100% fill=50% along=y reverse=on");
  assert.deepEqual(percents(rising, 20, 12), [0, 0, 0, 0, 50, 50, 50, 50, 100, 100, 100, 100]);
  const show = startShow(`${ROW}set m on fill=50% for=9s`);
  show.advance(20);
  assert.equal(show.microamps("a.4"), 0);
  show.type("set m on fill=75% for=1s");
  assert.deepEqual(percents(show, 50, 8), [100, 100, 100, 100, 100, 100, 0, 0]);
});

test("level dims a set and an effect to the very currents that master gives", () => {
  const rig = `${ONE_CHIP}curve cie\nlight l a.0-2 color=rgb\nlight w a.4-7 color=rgbw\n`;
  for (const cue of [
    "set l,w #ff6010",
    "set l,w sunset",
    "effect l,w wave low=#203040",
    "effect l,w rainbow",
  ]) {
    const [byLevel, byMaster] = [playing(rig, `${cue} level=30%`), playing(`${rig}master 30%\n`, cue)];
    byLevel.until(330);
    byMaster.until(330);
    assert.ok([0, 1, 2].some((channel) => byLevel.microamps(`a.${channel}`) > 50));
    for (let channel = 0; channel < 8; channel++) {
      const expected = byMaster.microamps(`a.${channel}`);
      assertNear(byLevel.microamps(`a.${channel}`), expected, 1 + expected / 100, `${cue} ${channel}`);
    }
  }
  assert.deepEqual(percents(playing(ROW, "set m 80%\neffect m chase low=none level=50%"), 20, 2), [50, 80]);
});

test("after count periods an effect ends, and what is below shows", () => {
  const inScene = playing(ROW, "set m.0 30%\neffect m.0 blink count=2");
  const typed = playing(ROW, "set m.0 30%");
  typed.type("effect m.5 blink\nwait 700ms\neffect m.0 blink count=2");
  for (const [show, startMs] of [
    [inScene, 0],
    [typed, typed.clock.nowMs],
  ] as const)
    assert.deepEqual(
      [250, 750, 1250, 1750, 2250, 2750].map((ms) => percents(show, startMs + ms, 1)[0]),
      [100, 0, 100, 0, 30, 30],
    );
});

test("a scene follows positions that come later, and those of the target that it is played on", () => {
  const show = playing(`${ONE_CHIP}light m a.0-2\n`, "effect m chase along=x period=3s");
  show.type("place m 2,0 0,0 1,0");
  assert.equal(litEachSecond(show, 3), "1 | 2 | 0");
  const on = (target: string, along: string) =>
    startShow(
      `${GRID}group g m.y2,m.0\nscene s\neffect @ chase along=${along} period=2s\nend\nplay s on=${target}`,
    );
  assert.equal(litEachSecond(on("m.x2-3", "x"), 2), "2,5,10 | 3,4,11");
  assert.equal(litEachSecond(on("g", "member"), 2), "8,9,10,11 | 0");
});

test("an option that an effect or a chip's engine cannot take is refused with the reason", () => {
  const show = startShow(ROW);
  const expected = {
    "effect m wave width=2": /^wave takes no width=$/,
    "effect m chase tail=2": /^chase takes no tail=$/,
    "effect m fire bounce=on": /^fire takes no bounce=$/,
    "effect m chase width=0": /width must be a whole number from 1/,
    "effect m wave spread=101": /spread must be from 0 to 100/,
    "effect m blink count=0": /count must be a whole number from 1/,
    "effect m chase along=z": /along= value "z"/,
    "set m on fill=120%": /fill= .*the most is 100%/,
    "set m on width=2": /option "width"/,
    "effect m blink palette=ocean engine=chip": /engine cannot run a palette; leave out engine=chip/,
    "effect m blink fill=50% engine=chip": /engine cannot run fill=/,
    "effect m blink count=2 engine=chip": /engine cannot run count=/,
    "effect m comet engine=chip": /has no engine for comet/,
  };
  for (const [line, message] of Object.entries(expected)) assert.match(show.error(line), message, line);
});

test("a user's effect gets x and y, may return a colour, and takes the new options", () => {
  const effects = {
    slope: (_phase, _index, _count, _cycle, _settings, x, y) => 0.6 * x + 0.4 * y,
    steps: (_phase, index, count) => (index + 1) / count,
    flag: (_phase, index) => ["red", "#0000ff", 0.5][index],
    wrong: () => "reddish",
  };
  const show = startShow(`${GRID}light l a.12-20 color=rgb`, { effects });
  const after = (line: string) => (show.type(line), percents(show, show.clock.nowMs + 20, 21));
  assert.deepEqual(after("effect m slope").slice(0, 12), [0, 20, 40, 60, 80, 60, 40, 20, 40, 60, 80, 100]);
  assert.deepEqual(after("effect a.0-3 slope").slice(0, 4), [0, 20, 40, 60]);
  assert.deepEqual(after("effect m steps along=x reverse=on").slice(0, 5), [100, 75, 50, 25, 25]);
  assert.deepEqual(after("effect l flag high=lime level=80%").slice(12), [80, 0, 0, 0, 0, 80, 0, 40, 0]);
  after("effect l wrong");
  assert.match(show.events().join(), /wrong.*a number from 0 to 1, or a colour, not reddish/);
});

test("a scene whose effects have all counted their periods needs no more frames, until it is defined anew", () => {
  const scene = (count: number) =>
    `scene s\nset m.0 30%\neffect m.0 breathe count=${count} period=700ms\nend`;
  for (const options of ["", "on=m speed=0.7", "level=99%"]) {
    const show = startShow(`${ROW}${scene(1)}\nplay s ${options}`);
    const isMovingAt = (ms: number) => (show.until(ms), show.runner.showState.moving);
    assert.deepEqual(
      [isMovingAt(600), isMovingAt(1100), percents(show, 1100, 1)],
      [true, false, [30]],
      options,
    );
    show.type(scene(3));
    assert.deepEqual(
      [isMovingAt(1200), isMovingAt(3100), percents(show, 3100, 1)],
      [true, false, [30]],
      options,
    );
  }
});
