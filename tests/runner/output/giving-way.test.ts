// A board's port tells of input that has come while a frame was computed.
import assert from "node:assert/strict";
import { test } from "node:test";
import { FULL_MICROAMPS, ONE_CHIP, startShow } from "../../support/show.js";

/** The longest duty is 255 of 256 (PCA9956B, register PWMx). */
const ON_MICROAMPS = (FULL_MICROAMPS * 255) / 256;

const MOVING = `${ONE_CHIP}
scene glow
effect a.0 breathe period=1s low=10%
end
play glow`;

/** The show at 200 ms, and a way to run its next frames by hand with input always waiting. */
function started() {
  const show = startShow(MOVING);
  show.until(200);
  return { show, tick: (nowMs: number) => show.runner.tick(nowMs, { waiting: true }) };
}

test("a frame gives way to waiting input once, and stays due", () => {
  const { show, tick } = started();
  const before = show.microamps("a.0");
  assert.equal(tick(300), 300);
  assert.equal(show.microamps("a.0"), before);
  tick(300);
  assert.ok(show.microamps("a.0") > before);
});

test("a frame that carries a set does not give way", () => {
  const { show, tick } = started();
  show.runner.set("a.1", 1);
  tick(300);
  assert.equal(show.microamps("a.1"), ON_MICROAMPS);
});

test("a frame that carries a stream's frame does not give way", () => {
  const { show, tick } = started();
  show.runner.receive(Uint8Array.of(0, 255));
  tick(300);
  assert.equal(show.microamps("a.1"), ON_MICROAMPS);
});

test("input that never stops holds up neither frames nor health checks", () => {
  const show = startShow(MOVING, { prepare: ({ serial }) => Object.assign(serial, { waiting: true }) });
  show.until(2000);
  assert.ok(show.json("status").frames >= 195);
  show.board.simulator.led("a", 0, "open");
  show.advance(1000);
  assert.match(show.events().join(), /a\.0.*open/);
});
