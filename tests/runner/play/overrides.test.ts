import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const BASE = `${ONE_CHIP}scene base\nset a.0-3 40%\nend\nplay base layer=7\n`;

/** Channels 0 to 3 in percent, a frame after the lines. */
function after(show: Show, lines: string, ms = 12) {
  if (lines) show.type(lines);
  show.advance(ms);
  return [0, 1, 2, 3].map((n) => Math.round(show.share(`a.${n}`) * 20) * 5);
}

test("set lies above the layers until it is released, channel by channel", () => {
  const show = startShow(BASE);
  assert.deepEqual(after(show, "set a.0-2 on\nset a.1 off"), [100, 0, 100, 40]);
  assert.deepEqual(after(show, "release a.0"), [40, 0, 100, 40]);
  assert.deepEqual(after(show, "release a.1-2"), [40, 40, 40, 40]);
  assert.equal(show.json("status").overrides, false);
  assert.deepEqual(after(show, "set all 70%\nrelease"), [40, 40, 40, 40]);
});

test("when for ends, what lay under it shows again", () => {
  const show = startShow(BASE);
  assert.deepEqual(after(show, "set a.0 10%\nset a.0-1 on for=1s", 990), [100, 100, 40, 40]);
  assert.deepEqual(after(show, "", 25), [10, 40, 40, 40]);
});

test("a flash that is given again lasts from the last time, and never piles up", () => {
  const show = startShow(BASE);
  for (let count = 0; count < 400; count++) assert.equal(after(show, "set a.0 on for=1min")[0], 100);
  assert.equal(after(show, "", 59_900)[0], 100);
  assert.equal(after(show, "", 200)[0], 40);
});

test("an effect keeps its pattern where part of it is released or replaced", () => {
  const show = startShow(BASE);
  show.advance(10);
  assert.deepEqual(
    after(show, "effect a.0-3 chase period=4s\nrelease a.0\nset a.1 70%", 2500),
    [40, 70, 100, 0],
  );
});

test("effects of one period share a phase", () => {
  const show = startShow(BASE);
  show.advance(10);
  assert.deepEqual(after(show, "effect a.0 blink", 300), [100, 40, 40, 40]);
  assert.deepEqual(after(show, "effect a.1 blink", 300), [0, 0, 40, 40]);
});

test("master scales, steps by a change, and walks through a list", () => {
  const show = startShow(`${BASE}set a.0 on`);
  const steps = ["master 50%", "master +10%", "master -100%", "master +5%", "master +100%"];
  assert.deepEqual(
    steps.map((line) => after(show, line)[0]),
    [50, 60, 0, 5, 100],
  );
  assert.deepEqual(
    [1, 2, 3, 4, 5].map(() => after(show, "master 25% 50% 25% on")[0]),
    [25, 50, 25, 100, 25],
  );
  assert.equal(after(show, "master 60%, 30%")[0], 60);
});

test("master comes before the curve", () => {
  const show = startShow(`${BASE}curve gamma 2\nset a.0 on\nmaster 50%`);
  show.advance(20);
  assertNear(show.share("a.0"), 0.25, 0.003);
});

test("blackout is a latch, and the clocks run on under it", () => {
  const show = startShow(`${BASE}effect a.0-3 chase period=4s`);
  assert.deepEqual(after(show, "blackout\nset a.0 on", 2500), [0, 0, 0, 0]);
  assert.deepEqual(after(show, "blackout on"), [0, 0, 0, 0]);
  assert.deepEqual(after(show, "blackout"), [100, 0, 100, 0]);
});

test("a burst of commands does not inflate the frame rate", () => {
  const show = startShow(`${BASE}fps 60\neffect a.5 breathe`);
  for (const ms of [30, 1500]) {
    show.until(ms);
    for (let count = 0; count < 60; count++) show.type("set a.0 on\nget a.0\nwait 11ms");
    assertNear(show.json("status").fps, 60, 1);
  }
});

test("fps sets the frame rate, and a command still shows within 10 ms", () => {
  const show = startShow(`${BASE}fps 4\neffect a.5 breathe`);
  show.until(3100);
  assert.equal(show.json("status").fps, 4);
  assert.equal(after(show, "set a.0 on", 10)[0], 100);
});
