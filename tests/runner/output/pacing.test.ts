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

test("a set gets a frame at once, between two beats", () => {
  const show = startShow(`${MOVING}\nfps 5`);
  show.until(230);
  show.runner.set("a.1", 1);
  show.runner.tick(230);
  assert.equal(show.microamps("a.1"), ON_MICROAMPS);
});

test("so does a stream's frame", () => {
  const show = startShow(`${MOVING}\nfps 5`);
  show.until(230);
  show.runner.receive(Uint8Array.of(0, 255));
  show.runner.tick(230);
  assert.equal(show.microamps("a.1"), ON_MICROAMPS);
});

test("commands that come every millisecond share frames, and each shows within 10 ms", () => {
  const show = startShow(`${ONE_CHIP}\nfps 5`);
  show.until(200);
  const before = show.json("status").frames;
  for (let ms = 0; ms < 200; ms++) {
    show.runner.set("a.1", ms / 200);
    show.advance(1);
  }
  show.runner.set("a.1", 1);
  show.advance(10);
  assert.equal(show.microamps("a.1"), ON_MICROAMPS);
  assert.ok(show.json("status").frames - before <= 22);
});

test("input that never stops holds up neither frames nor health checks", () => {
  const show = startShow(MOVING, { prepare: ({ serial }) => Object.assign(serial, { waiting: true }) });
  show.until(2000);
  assert.ok(show.json("status").frames >= 195);
  show.board.simulator.led("a", 0, "open");
  show.advance(1000);
  assert.match(show.events().join(), /a\.0.*open/);
});
