import assert from "node:assert/strict";
import { test } from "node:test";
import { times } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

/** Checks a channel's share at several times after now. Frames are 10 ms apart, so each time is at most that old. */
function assertCourse(show: Show, channel: string, course: Record<number, number>, tolerance = 0.03) {
  const startMs = show.clock.nowMs;
  for (const [ms, share] of Object.entries(course)) {
    show.until(startMs + Number(ms));
    assertNear(show.share(channel), share, tolerance, `at ${ms} ms`);
  }
}

test("a flash is full at once, and gone after 300 ms", () => {
  const show = startShow(`${ONE_CHIP}flash a.0`);
  assertCourse(show, "a.0", { 5: 1, 155: 0.5, 315: 0 });
  const { frames } = show.json("status");
  show.advance(1000);
  assert.equal(show.json("status").frames, frames);
});

test("it rises from what is below, holds, and fades to what is below by then, above set", () => {
  const show = startShow(`${ONE_CHIP}set a.0 20%\nflash a.0 80% rise=1s hold=1s fade=1s`);
  assertCourse(show, "a.0", { 505: 0.5, 1005: 0.8, 1500: 0.8 });
  show.type("set a.0 40%");
  assertCourse(show, "a.0", { 400: 0.8, 1005: 0.6, 1520: 0.4 });
});

test("a flash can be a colour, or dark", () => {
  const show = startShow(
    `${ONE_CHIP}light l a.0-2 color=grb\nset a.3 on\nflash l red hold=1s\nflash a.3 off hold=1s`,
  );
  show.advance(20);
  assert.deepEqual(
    times(4, (n) => Math.round(show.share(`a.${n}`))),
    [0, 1, 0, 0],
  );
  assert.match(show.error("flash a.5 red"), /no colour LEDs/);
});

test("a new flash replaces the old one on its channels only, and thousands never pile up", () => {
  const show = startShow(`${ONE_CHIP}flash a.0-1 hold=10s`);
  show.advance(100);
  for (let i = 0; i < 2000; i++) show.runner.flash("a.0", 0.5, { fadeMs: 1000 });
  assertCourse(show, "a.0", { 15: 0.5, 1020: 0 });
  assertNear(show.share("a.1"), 1, 0.01);
});

test("a flash among others shows within 10 ms, whatever the frame rate", () => {
  const show = startShow(`${ONE_CHIP}fps 1\nflash a.0 hold=10s`);
  show.advance(100);
  show.type("flash a.1 hold=10s");
  assertCourse(show, "a.1", { 11: 1 });
});

test("flashes reach a chip that is defined while they run", () => {
  const show = startShow(`${ONE_CHIP}flash a.0 hold=10s`);
  show.type("chip b pca9956b bus=wires address=0x16 rext=1k current=20mA\nflash b.23 hold=1s");
  assertCourse(show, "b.23", { 100: 1 });
  assertNear(show.share("a.0"), 1, 0.01);
});

test("a flash is right across the wrap of the table's time", () => {
  const show = startShow(`${ONE_CHIP}flash a.1`);
  show.advance(1000);
  show.clock.delay(2 ** 32 - 1500);
  show.advance(1);
  show.type("flash a.0 fade=1s");
  assertCourse(show, "a.0", { 255: 0.75, 605: 0.4 });
  assert.equal(show.share("a.1"), 0);
});

test("a flash takes its channel from a chip's engine, and gives it back", () => {
  const show = startShow(`${ONE_CHIP}effect a.0-1 blink engine=chip\nflash a.5 hold=50ms fade=0s`);
  const inChip = () =>
    show
      .json("status")
      .engines.filter(({ inChip }) => inChip)
      .map(({ channels }) => channels);
  show.advance(20);
  show.type("flash a.0 hold=1s");
  assert.deepEqual(inChip(), ["a.1"]);
  assertCourse(show, "a.0", { 20: 1, 700: 1 });
  show.advance(1000);
  assert.deepEqual(inChip(), ["a.0-1"]);
});

test("a flash of no length, or of over a minute in one part, is refused", () => {
  const show = startShow(ONE_CHIP);
  assert.match(show.error("flash a fade=0s"), /no length/);
  assert.match(show.error("flash a hold=61s"), /hold of a flash can be 60s at most/);
  show.type("flash a.0 rise=1min hold=1min fade=1min");
  assertCourse(show, "a.0", { 30_000: 0.5, 100_000: 1, 165_000: 0.25 });
});

const BELOW = `${ONE_CHIP}scene s\nset a 20%\nend\nplay s\n`;

test("release fades its target back to the layers, and leaves the rest", () => {
  const show = startShow(`${BELOW}set a.0-1 on\nrelease a.0 fade=1s`);
  assertCourse(show, "a.0", { 5: 1, 505: 0.6, 1020: 0.2 });
  assertNear(show.share("a.1"), 1, 0.01);
  show.type("release fade=1s");
  assertCourse(show, "a.1", { 255: 0.8, 1020: 0.2 });
  assert.equal(show.json("status").overrides, false);
});

test("an effect runs on while it is released", () => {
  const show = startShow(`${ONE_CHIP}effect a.0-1 blink period=400ms\nrelease a.0 fade=1s`);
  assertCourse(show, "a.0", { 105: 0.9, 305: 0, 505: 0.5, 905: 0.1, 1300: 0 });
  assertCourse(show, "a.1", { 5: 1, 205: 0 });
});

test("a set covers a release that fades, and a plain release ends it", () => {
  const show = startShow(`${BELOW}set a.0-1 on\nrelease fade=1s`);
  show.advance(500);
  show.type("set a.0 80% fade=100ms\nrelease a.1");
  assertCourse(show, "a.1", { 15: 0.2 });
  assertCourse(show, "a.0", { 0: 0.61, 120: 0.8, 1000: 0.8 });
});

test("beyond 16 releases that fade, the earliest jumps to its end with an event", () => {
  const show = startShow(`${ONE_CHIP}set a on`);
  show.type(times(17, (n) => `release a.${n} fade=1min`).join("\n"));
  show.advance(20);
  assert.deepEqual([show.share("a.0"), Math.round(show.share("a.1"))], [0, 1]);
  assert.match(show.events().join(), /release jumps to its end/);
});

test("blackout fades out and in, from wherever it is, under the master", () => {
  const show = startShow(`${ONE_CHIP}effect a.1 breathe\nset a.0 on\nmaster 80%\nblackout on fade=1s`);
  assertCourse(show, "a.0", { 255: 0.6, 500: 0.4 });
  show.type("blackout fade=1s");
  assertCourse(show, "a.0", { 505: 0.6, 1020: 0.8 });
  show.type("blackout on fade=100ms");
  assertCourse(show, "a.0", { 120: 0 }, 0);
  const { frames } = show.json("status");
  show.advance(500);
  assert.equal(show.json("status").frames, frames);
});

test("a run of flashes adds no frames to the hundred of each second, and each shows within 10 ms", () => {
  const show = startShow(`${ONE_CHIP}flash a.23 hold=10s`);
  show.advance(3);
  const { frames } = show.json("status");
  const startMs = show.clock.nowMs;
  for (let i = 0; i < 20; i++) {
    show.type(`flash a.${i}`);
    show.advance(11);
    assert.ok(show.share(`a.${i}`) > 0.9);
  }
  assertNear(show.json("status").frames - frames, (show.clock.nowMs - startMs) / 10, 1.5);
});
