import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertNear, type Show, startShow } from "../../support/show.js";

const RIG = `
bus wires i2c
bus chain spi
chip a pca9956b bus=wires address=0x15 rext=1k current=20mA
chip b pca9955  bus=wires address=0x68 rext=1k current=20mA
chip c pca9955b bus=wires address=0x20 rext=1k current=20mA
chip g pca9745b bus=chain position=0 rext=1k current=20mA
chip p pca9552  bus=wires address=0x60
curve linear
`;
const playing = (cues: string, rest = "play s") => startShow(`${RIG}scene s\n${cues}\nend\n${rest}`);
/** The model gives a PCA9552's LED 10 mA. */
const PIN_MICROAMPS = 10_000;

/** A channel's current each ms, and the count of register writes meanwhile. */
function record(show: Show, channel: string, ms: number) {
  let writes = 0;
  show.board.onTransfer = ({ address, direction, bytes }) => {
    if (
      address === undefined
        ? bytes.some((byte, i) => i % 2 === 0 && byte % 2 === 0)
        : direction === "w" && bytes.length > 1
    )
      writes++;
  };
  const currents = Array.from({ length: ms }, () => (show.advance(1), show.microamps(channel)));
  const rises = currents.flatMap((current, i) => (current > 0 && currents[i - 1] === 0 ? [i] : []));
  const steps = currents.slice(1).map((current, i) => Math.abs(current - currents[i]));
  return {
    writes,
    peak: Math.max(...currents),
    duty: currents.filter(Boolean).length / ms,
    periodMs: (rises.at(-1)! - rises[0]) / (rises.length - 1),
    largestStep: Math.max(...steps),
  };
}

test("blink runs in each chip with no writes and no frames, at the period that status gives", () => {
  // (GRPFREQ + 1) / 15.26 s, and (PSC + 1) / 44 s.
  const periods = {
    "a.0": 8000 / 15.26,
    "b.0": 8000 / 15.26,
    "c.0": 8000 / 15.26,
    "g.0": 8000 / 15.26,
    "p.0": 22_000 / 44,
  };
  for (const [channel, periodMs] of Object.entries(periods)) {
    const show = playing(`effect ${channel} blink period=500ms duty=25% high=50% engine=chip`);
    show.advance(50);
    const { frames, engines } = show.json("status");
    assertNear(engines[0].periodMs, periodMs, 0.1);
    const seen = record(show, channel, Math.round(periodMs * 8));
    assert.equal(seen.writes, 0, channel);
    assertNear(seen.periodMs, periodMs, 1, channel);
    assertNear(seen.duty, 0.25, 0.01, channel);
    assertNear(seen.peak, channel === "p.0" ? PIN_MICROAMPS : 9900, 50, channel);
    assert.equal(show.json("status").frames, frames);
    assert.deepEqual(show.board.violations, []);
  }
});

test("breathe runs on gradation with no writes, up to its high", () => {
  for (const channel of ["g.3", "c.3"]) {
    const show = playing(`effect ${channel} breathe period=2s high=10% engine=chip`);
    show.advance(50);
    const seen = record(show, channel, 7000);
    assert.equal(seen.writes, 0);
    assertNear(seen.periodMs, show.json("status").engines[0].periodMs, 1);
    assertNear(seen.periodMs, 2000, 60);
    assertNear(seen.peak, 1980, 40);
    assert.deepEqual(show.board.violations, []);
  }
});

test("equal patterns share an engine, and one too many is an error that changes nothing", () => {
  const cases = {
    p: ["blink", 2, /2 blink engines/],
    a: ["blink", 1, /1 blink engine/],
    g: ["breathe", 4, /4 gradation groups/],
  } as const;
  for (const [chip, [effect, count, message]] of Object.entries(cases)) {
    const show = startShow(RIG);
    for (let n = 0; n < 2 * count; n++)
      show.type(`effect ${chip}.${n} ${effect} period=${1 + (n % count)}s engine=chip`);
    assert.match(show.error(`effect ${chip}.9 ${effect} period=5s engine=chip`), message);
    show.advance(50);
    assert.equal(show.json("status").engines.filter(({ inChip }) => inChip).length, 2 * count);
    assert.equal(record(show, `${chip}.9`, 2000).writes, 0);
  }
});

test("what a chip cannot do is an error that says what it can", () => {
  const show = startShow(RIG);
  assert.match(show.error("effect a.0 breathe engine=chip"), /pca9956b has one for blink/);
  assert.match(show.error("effect g.0 chase engine=chip"), /blink and breathe/);
  assert.match(show.error("effect p.0 blink period=10s engine=chip"), /23ms to 5.8s/);
  assert.match(show.error("effect a.0 blink period=20ms engine=chip"), /66ms to 16.7s/);
  assert.match(show.error("effect g.0 breathe period=5min engine=chip"), /to 91.1s/);
  assert.match(show.error("effect a.0 blink low=10% engine=chip"), /no low=/);
  assert.match(show.error("set a.0 50% engine=chip"), /no engine for set/);
});

test("an engine is freed when its scene ends", () => {
  const scene = (name: string, s: number) => `scene ${name}
effect p.0 blink period=${s}s engine=chip\neffect p.1 blink period=${s + 1}s engine=chip
effect a.0 blink period=${s}s engine=chip\neffect g.0 breathe period=${s}s engine=chip\nend\n`;
  const show = startShow(
    `${RIG}${scene("x", 1)}${scene("y", 3)}scene z\nset a.0,g.0 50%\nset p.0 on\nend\nplay x`,
  );
  show.type("wait 1300ms\nplay y\nwait 20ms");
  assert.deepEqual(
    show.json("status").engines.map(({ inChip }) => inChip),
    [true, true, true, true],
  );
  assertNear(record(show, "p.1", 13_000).periodMs, 4000, 1);
  show.type("play z\nwait 20ms");
  assert.deepEqual(show.json("status").engines, []);
  for (const channel of ["a.0", "g.0", "p.0"]) assert.equal(record(show, channel, 4000).largestStep, 0);
  assert.equal(show.share("g.0"), 0.5);
});

test("a higher layer covers one channel of an engine, which runs on for the others", () => {
  const show = playing(
    "effect a.0-1,p.0-1 blink engine=chip\neffect g.0-1 breathe engine=chip",
    "scene top\nset a.0,g.0,p.0 40%\nend\nplay s",
  );
  show.type("wait 300ms\nplay top layer=1\nwait 20ms");
  for (const chip of ["a", "g", "p"]) {
    assert.deepEqual(
      [record(show, `${chip}.0`, 2000).largestStep, record(show, `${chip}.0`, 10).writes],
      [0, 0],
    );
    assertNear(record(show, `${chip}.1`, 4000).periodMs, 1000, 30);
  }
  assertNear(show.share("g.0"), 0.4, 0.005);
});

test("master and blackout scale an engine's light", () => {
  const show = playing("effect a.0,p.0 blink engine=chip\neffect g.0 breathe engine=chip");
  for (const share of [0.5, 0.01]) {
    show.type(`master ${share * 100}%\nwait 20ms`);
    for (const channel of ["a.0", "g.0"])
      assertNear(record(show, channel, 2000).peak / 19_800 / share, 1, 0.04, channel);
  }
  show.type("master on\nblackout on\nwait 20ms");
  for (const channel of ["a.0", "g.0", "p.0"]) assert.equal(record(show, channel, 1100).peak, 0);
});

test("a breath fades in, passes to the chip and fades out, with no jump, under any curve", () => {
  for (const curve of ["linear", "cie", "gamma 2.2"]) {
    const show = playing("effect g.0 breathe period=2s engine=chip", `curve ${curve}\nplay s fade=2.5s`);
    assert.ok(record(show, "g.0", 4500).largestStep < 800, curve);
    assert.equal(record(show, "g.0", 2300).writes, 0);
    const before = show.microamps("g.0");
    show.type("stop fade=2s");
    assertNear(show.microamps("g.0"), before, 800, curve);
    assert.ok(record(show, "g.0", 2100).largestStep < 800, curve);
    assert.equal(show.microamps("g.0"), 0);
  }
});

test("a blink keeps blinking while it fades out", () => {
  const show = playing("effect a.0 blink period=262ms engine=chip");
  show.type("wait 1s\nstop fade=4s\nwait 2s");
  const seen = record(show, "a.0", 1000);
  assertNear(seen.periodMs, 262, 10);
  assertNear(seen.peak / 19_800, 0.48, 0.04);
});

test("a blink keeps its beat through fades to and from darkness, and from step to step", () => {
  const blink = "effect a.0,p.0 blink period=1s engine=chip";
  for (const channel of ["a.0", "p.0"]) {
    const show = playing(
      blink,
      `scene t\n${blink}\nend\nshow x\nstep s fade=1.3s hold=1.4s\nstep t fade=1.3s hold=1.3s\nend\nwait 333ms\nplay x`,
    );
    show.advance(10);
    const rises: number[] = [];
    while (show.clock.nowMs < 9000) {
      if (show.clock.nowMs === 6000) show.type("stop fade=3.2s");
      const before = show.microamps(channel);
      show.advance(1);
      if (before === 0 && show.microamps(channel) > 0) rises.push(show.clock.nowMs);
    }
    assert.ok(rises.length >= 8);
    // The first rise is the start of the fade.
    for (let i = 2; i < rises.length; i++)
      assertNear(rises[i] - rises[i - 1], channel === "a.0" ? 983 : 1000, 2, channel);
  }
});

test("a blink that fades over a lit channel blends with it", () => {
  const show = playing(
    "effect a.0 blink engine=chip",
    "scene base\nset a.0 50%\nend\nplay base\nplay s layer=1 fade=10s",
  );
  show.until(5250);
  assertNear(show.share("a.0"), 0.5 + 0.5 * 0.525, 0.01);
  show.until(5750);
  assertNear(show.share("a.0"), 0.5 - 0.5 * 0.575, 0.01);
});

test("pause and speed take an effect back from the chip", () => {
  const show = playing("effect p.0 blink engine=chip");
  show.type("wait 200ms\npause\nwait 20ms");
  assert.equal(record(show, "p.0", 2000).duty, 1);
  show.type("resume\nspeed 2");
  assertNear(record(show, "p.0", 3000).periodMs, 500, 5);
});

test("a PCA9552 is on at any level, unless an engine is asked to dim it", () => {
  const show = playing("set p.0 25%\nset p.1-2 25% engine=chip\nset p.3 75% engine=chip");
  show.advance(20);
  assert.deepEqual(
    [0, 1, 2, 3].map((pin) => show.microamps(`p.${pin}`) / PIN_MICROAMPS),
    [1, 0.25, 0.25, 0.75],
  );
  assert.match(show.error("set p.4 50% engine=chip"), /2 blink engines/);
  show.type("master 50%\nwait 20ms");
  assert.equal(show.microamps("p.1") / PIN_MICROAMPS, 0.125);
  show.type("stop fade=1s\nwait 400ms\nstop fade=1s");
  assert.ok(record(show, "p.3", 1100).peak < 0.25 * PIN_MICROAMPS);
  assert.equal(show.microamps("p.3"), 0);
});

test("any mix of engines and commands keeps to the data sheets, and ends as plain levels", () => {
  const target = fc.constantFrom(
    "a.0-3",
    "a.2-5",
    "b.0",
    "c.0-3",
    "c.2",
    "g.0-3",
    "g.2-5",
    "g.7",
    "p.0-1",
    "p.1-2",
    "a.0,g.0,p.0",
  );
  const tail = fc.constantFrom("", " fade=300ms", " for=500ms");
  const line = fc.oneof(
    fc
      .tuple(
        target,
        fc.constantFrom("blink", "breathe"),
        fc.constantFrom(300, 1000, 2000),
        fc.constantFrom(2, 40, 100),
        tail,
      )
      .map(
        ([t, kind, ms, high, rest]) => `effect ${t} ${kind} period=${ms}ms high=${high}% engine=chip${rest}`,
      ),
    fc
      .tuple(target, fc.nat(100), fc.constantFrom("", " engine=chip"), tail)
      .map(([t, level, engine, rest]) => `set ${t} ${level}%${engine}${rest}`),
    target.map((t) => `release ${t}`),
    fc.constantFrom(
      "play s",
      "play s layer=1 fade=200ms",
      "stop fade=200ms",
      "pause",
      "resume",
      "master 1%",
      "master on fade=200ms",
      "blackout",
      "sim brownout g",
      "sim brownout a",
    ),
  );
  const property = fc.property(fc.array(fc.tuple(line, fc.nat(700)), { maxLength: 25 }), (steps) => {
    const show = playing(
      "effect a.0-7,p.0 blink period=700ms engine=chip\neffect g,c breathe period=700ms engine=chip",
    );
    for (const [text, ms] of steps) {
      show.ask(text);
      show.advance(ms);
    }
    show.type("stop\nrelease\nmaster on\nblackout off\nset all 50%\nwait 1s");
    for (let look = 0; look < 5; look++) {
      show.advance(170);
      for (const model of show.board.chips)
        for (let i = 0; i < 8; i++)
          assert.equal(
            model.currentMicroamps(i),
            model.name === "p" ? PIN_MICROAMPS : 9900,
            `${model.name}.${i}`,
          );
    }
    assert.deepEqual(
      show.events().filter((event) => !event.includes("was reset")),
      [],
    );
    assert.deepEqual(show.board.violations, []);
  });
  fc.assert(property, { seed: 11, numRuns: Number(process.env.GLOWBUS_FUZZ_RUNS ?? 60) });
});
