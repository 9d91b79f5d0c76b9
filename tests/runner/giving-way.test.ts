// What waits for what, on a board where a step takes time.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ConstantCurrentDriver } from "../../drivers/constant-current/driver.js";
import { Track } from "../../runner/play/track.js";
import { assertNear, ONE_CHIP, startShow } from "../support/show.js";

const TRACKS = Array.from({ length: 12 }, (_, channel) => `a.${channel}`);
const STEP_COST_MS = 2;
const SWITCH_PIN = 9;

/** Twelve copies of one show, each of which blinks once in a second and then stays at 50 % for another. */
function slowSteps(t, rule = "flash a.23 hold=100ms") {
  const show = startShow(`${ONE_CHIP}
    input sw pin=${SWITCH_PIN} debounce=0ms
    scene wink
      effect @ blink period=1s
    end
    scene half
      set @ 50%
    end
    scene lit
      set @ on
    end
    show cycle repeat=forever
      step wink hold=1s
      step half hold=1s
    end
    when sw pressed ${rule}
    ${TRACKS.map((channel) => `start cycle on=${channel}`).join("\n")}`);
  const hooks = { onStep: (_count: number) => {} };
  const { advance } = Track.prototype;
  let count = 0;
  t.mock.method(Track.prototype, "advance", function (nowMs) {
    advance.call(this, nowMs);
    show.clock.delay(STEP_COST_MS);
    hooks.onStep(++count);
  });
  return { show, hooks, stepsTaken: () => count };
}

test("frames keep their beat through 24 ms of steps, and a show whose step waits does not start over", (t) => {
  const { show } = slowSteps(t);
  show.until(990);
  const { dropped } = show.runner.scheduler.pacer;
  while (show.clock.nowMs < 1060) {
    show.advance(1);
    for (const channel of TRACKS) assert.ok(show.share(channel) < 0.55, `${channel} at ${show.clock.nowMs}`);
  }
  for (const channel of TRACKS) assertNear(show.share(channel), 0.5, 0.01, channel);
  assert.equal(show.runner.scheduler.pacer.dropped, dropped);
  // The late steps have stretched nothing, so all twelve begin their third cycle on time.
  show.until(3995);
  for (const channel of TRACKS) assertNear(show.share(channel), 0.5, 0.01, channel);
  show.until(4035);
  for (const channel of TRACKS) assertNear(show.share(channel), 1, 0.01, channel);
});

for (const rule of ["flash a.23 hold=100ms", "start lit on=a.23 layer=1 for=100ms"])
  test(`an edge among steps gets its "${rule}" shown before the next step`, (t) => {
    const { show, hooks, stepsTaken } = slowSteps(t, rule);
    const litAtStep: boolean[] = [];
    hooks.onStep = (count) => {
      litAtStep.push(show.share("a.23") > 0.9);
      if (count === 1) show.board.pin(SWITCH_PIN).drive(0);
    };
    show.until(1060);
    assert.deepEqual(litAtStep.slice(0, 3), [false, true, true]);
    assert.equal(stepsTaken(), TRACKS.length);
    for (const channel of TRACKS) assertNear(show.share(channel), 0.5, 0.01, channel);
    show.until(1500);
    assert.equal(show.share("a.23"), 0);
  });

test("a pin that never rests keeps neither steps, frames, faults nor the console waiting for long", (t) => {
  const { show, hooks } = slowSteps(t);
  const pin = show.board.pin(SWITCH_PIN);
  const pulse = () => (pin.drive(0), pin.drive(1));
  hooks.onStep = pulse;
  show.type("set a.20 on\nsim open a.20");
  const { readFaultMasks } = ConstantCurrentDriver.prototype;
  t.mock.method(ConstantCurrentDriver.prototype, "readFaultMasks", function (among) {
    pulse();
    return readFaultMasks.call(this, among);
  });
  while (show.clock.nowMs < 1100) {
    pulse();
    show.advance(1);
  }
  for (const channel of TRACKS) assertNear(show.share(channel), 0.5, 0.01, channel);
  assert.ok(show.events().some((event) => /a\.20 .*open/.test(event)));
  show.type("set a.21 on");
});

test("a first flash over a still look fades and ends, even while a set waits for its frame", () => {
  const show = startShow(ONE_CHIP);
  show.type("set a.0 on");
  show.advance(100);
  show.serial.send("set a.1 on\nset a.2 on\nflash a.3 fade=200ms\n");
  show.advance(100);
  assertNear(show.share("a.3"), 0.5, 0.06);
  show.advance(120);
  assert.equal(show.share("a.3"), 0);
  const { frames } = show.runner.scheduler.pacer;
  show.advance(500);
  assert.equal(show.runner.scheduler.pacer.frames, frames);
});

test("a rule's flash gives the light that the same line gives when it is typed", () => {
  const rig = `${ONE_CHIP}light lamps a.0-11 color=rgb\ngroup both lamps,a.12\ninput sw pin=9 debounce=0ms`;
  const targets = ["lamps", "lamps.1", "lamps.01", "lamps.1-2", "both", "both.4", "a.13", "a", "all"];
  for (const line of targets.flatMap((target) => ["", "40%", "orange"].map((v) => `flash ${target} ${v}`))) {
    const [ruled, typed] = [startShow(rig), startShow(rig)];
    const isTaken = ruled.ask(`when sw pressed ${line} hold=1s`).at(-1) === "ok";
    assert.equal(typed.ask(`${line.toUpperCase()} hold=1s`).at(-1) === "ok", isTaken, line);
    ruled.advance(20);
    ruled.board.pin(9).drive(0);
    const [got, expected] = [ruled, typed].map((show) => {
      show.advance(50);
      return Array.from({ length: 24 }, (_, channel) => show.microamps(`a.${channel}`));
    });
    assert.deepEqual(got, expected, line);
    assert.equal(got.some(Boolean), isTaken, line);
  }
});
