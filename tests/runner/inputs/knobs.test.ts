import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";

const RIG = `${ONE_CHIP}scene lit\nset a.0 on\nend\nplay lit\n`;

function withKnob(lines: string, level: number) {
  const show = startShow(`${RIG}${lines}`, { prepare: ({ board }) => board.pin(26).driveAnalog(level) });
  show.advance(50);
  return show;
}

test("above and below fire for the level at the start, and then take turns across the band", () => {
  const show = withKnob("input k pin=26 analog=on band=10%", 0.2);
  const log: string[] = [];
  for (const condition of ["above", "below"] as const)
    show.runner.when("k", { condition, level: 0.5 }, () => void log.push(condition));
  const turn = (percent: number) => (show.type(`sim input k ${percent}%\nwait 1s`), log.splice(0).join());
  assert.deepEqual([20, 54, 56, 46, 90, 44, 54, 0].map(turn), [
    "below",
    "",
    "above",
    "",
    "",
    "below",
    "",
    "",
  ]);
});

test("a level within half a band of an end can still be crossed", () => {
  const show = withKnob(
    "input k pin=26 analog=on band=20%\nwhen k above 95% master 50%\nwhen k below 5% master 10%",
    0.5,
  );
  assert.equal((show.type("sim input k high\nwait 1s"), show.json("status").master), 0.5);
  assert.equal((show.type("sim input k low\nwait 1s"), show.json("status").master), 0.1);
});

test("follow maps the knob onto from and to, multiplies the master, and is dropped by remove when", () => {
  const show = withKnob("input k pin=26 analog=on\nfollow k from=80% to=20%\nmaster 50%", 0);
  for (const [percent, share] of [
    [0, 0.4],
    [50, 0.25],
    [100, 0.1],
    [25, 0.325],
  ]) {
    show.type(`sim input k ${percent}%\nwait 1s`);
    assertNear(show.share("a.0"), share, 0.003);
  }
  assert.deepEqual(
    show.json("status").inputs.map(({ level }) => Math.round(level * 100)),
    [25],
  );
  assert.match(show.error("remove k"), /in use by follow k/);
  show.type("remove when k\nwait 30ms");
  assertNear(show.share("a.0"), 0.5, 0.003);
});

test("two knobs multiply, and one that reads just short of an end reaches it", () => {
  const show = withKnob("input k pin=26 analog=on\ninput j pin=27 analog=on\nfollow k\nfollow j", 0.5);
  show.type("sim input j 99.4%\nwait 1s");
  assertNear(show.share("a.0"), 0.5, 0.003);
  show.type("sim input j 0.6%\nwait 1s");
  assert.equal(show.share("a.0"), 0);
});

test("smooth is the time in which a step is nearly done", () => {
  const show = withKnob("input k pin=26 analog=on smooth=2s\nfollow k", 0);
  show.type("sim input k 100%\nwait 667ms");
  assertNear(show.share("a.0"), 1 - Math.exp(-1), 0.02);
  show.advance(1333);
  assertNear(show.share("a.0"), 1 - Math.exp(-3), 0.02);
});

test("a knob at rest causes no frames, though its readings are noisy", () => {
  const show = withKnob("input k pin=26 analog=on\nfollow k", 0.1);
  const jitter = (ms: number) => {
    for (let i = 0; i < ms / 10; i++) {
      show.board.pin(26).driveAnalog(0.6 + 0.012 * Math.sin(i * i));
      show.advance(10);
    }
  };
  jitter(2000);
  const { frames } = show.json("status");
  jitter(20_000);
  assert.equal(show.json("status").frames, frames);
  assertNear(show.share("a.0"), 0.6, 0.012);
});
