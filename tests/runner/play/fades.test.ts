import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const SCENES = `${ONE_CHIP}
scene full
  set a.0-1 on
end
scene dim
  set a.0 20%
end
scene half
  set a.0-2 50%
end
scene blinking
  effect a.0 blink period=200ms
end
scene pulse
  effect a.0-2 breathe period=2s
end
`;

/** The most that a channel moves from one ms to the next. */
function largestStep(show: Show, channel: string, ms: number) {
  let largest = 0;
  for (let before = show.share(channel); ms-- > 0; before = show.share(channel)) {
    show.advance(1);
    largest = Math.max(largest, Math.abs(show.share(channel) - before));
  }
  return largest;
}

test("a layer fades in and out in a straight line of level", () => {
  const show = startShow(`${SCENES}play full fade=1s`);
  for (const ms of [250, 500, 750, 1100]) {
    show.until(ms + 5);
    assertNear(show.share("a.0"), Math.min(1, ms / 1000), 0.015, `at ${ms} ms`);
  }
  show.type("stop fade=2s");
  show.advance(500);
  assertNear(show.share("a.0"), 0.75, 0.015);
  show.advance(1520);
  assert.equal(show.share("a.0"), 0);
});

test("off to on in 30 s has no visible step at the dim end, and ends on the exact value", () => {
  const show = startShow(`${SCENES}curve cie\nplay full fade=30s`);
  let before = 0;
  for (let ms = 10; ms <= 30_020; ms += 10) {
    show.until(ms);
    const share = show.share("a.0");
    // CIE 1976: a difference of 1 in L* is about the least that can be seen.
    const lightness = (y: number) => (y > 216 / 24389 ? 116 * Math.cbrt(y) - 16 : (24389 / 27) * y);
    assert.ok(share >= before && lightness(share) - lightness(before) < 0.5, `at ${ms} ms`);
    before = share;
  }
  assert.equal(show.microamps("a.0"), (88 * 225 * 255) / 256);
});

test("a fade after a long still scene has the full frame rate from its first frame", () => {
  const show = startShow(`${SCENES}play dim`);
  show.until(600_000);
  const writes: number[] = [];
  show.board.onTransfer = ({ timeMs, bytes, direction }) =>
    void (direction === "w" && bytes.length > 1 && writes.push(timeMs - 600_000));
  show.type("play full fade=500ms");
  show.advance(55);
  assert.deepEqual([...new Set(writes)], [10, 20, 30, 40, 50]);
});

test("a fade that is interrupted by another, twice, does not jump", () => {
  for (const [second, third] of [
    ["play dim fade=1s", "play half fade=1s"],
    ["stop fade=1s", "play half fade=1s"],
    ["set a.0-1 off fade=1s", "set a.0 on fade=1s"],
    ["master 10% fade=1s", "master on fade=1s"],
  ]) {
    const show = startShow(`${SCENES}play full fade=1s`);
    show.advance(400);
    for (const line of [second, third]) {
      show.type(line);
      assert.ok(largestStep(show, "a.0", 400) < 0.03, line);
    }
    assert.ok(largestStep(show, "a.1", 1000) < 0.03);
  }
});

test("any run of faded commands never jumps", () => {
  const command = fc.constantFrom(
    ...["full", "dim", "half", "pulse"].flatMap((scene) => [
      `play ${scene}`,
      `play ${scene} layer=1`,
      `stop ${scene}`,
    ]),
    ...[
      "set a.0 on",
      "set a.0-1 off",
      "set a.0-2 30%",
      "effect a.0 breathe period=2s",
      "master 40%",
      "master on",
    ],
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(command, fc.integer({ min: 1, max: 1200 })), { maxLength: 8 }), (steps) => {
      const show = startShow(SCENES);
      show.advance(10);
      for (const [line, ms] of steps) {
        const before = show.share("a.0");
        show.type(`${line} fade=1s`);
        assertNear(show.share("a.0"), before, 0.05, line);
        assert.ok(largestStep(show, "a.0", ms) < 0.05, line);
      }
    }),
    { seed: 4, numRuns: 40 },
  );
});

test("an interrupted fade is frozen as the new start", () => {
  for (const [first, second] of [
    ["play full fade=2s", "stop fade=1s"],
    ["set a.0 on fade=2s", "set a.0 off fade=1s"],
  ]) {
    const show = startShow(SCENES);
    show.type(first);
    show.advance(1000);
    show.type(second);
    show.advance(500);
    assertNear(show.share("a.0"), 0.25, 0.015, second);
  }
});

test("the outgoing scene's effects keep running", () => {
  const show = startShow(`${SCENES}play blinking`);
  show.until(1000);
  show.type("stop fade=2s");
  show.until(2050);
  assertNear(show.share("a.0"), 0.475, 0.015);
  show.until(2150);
  assert.equal(show.share("a.0"), 0);
});

test("a channel that one side does not name fades to the live layers below, even from a frozen fade", () => {
  const show = startShow(`${SCENES}play blinking\nplay full layer=1 fade=2s`);
  show.until(1000);
  show.type("stop full fade=10s");
  // The frozen half of the fade weighs 0.45 at 2 s, and the blink shows through the rest.
  show.until(2050);
  assertNear(show.share("a.0"), 1, 0.015);
  show.until(2150);
  assertNear(show.share("a.0"), 0.44, 0.015);
});

test("a fade that crosses 2³¹ or 2³² ms of uptime gives the same frames as at time 0", () => {
  const [plain, ...wrapped] = [0, 2 ** 31 - 500, 2 ** 32 - 500].map((startTicks) => {
    const show = startShow(`${SCENES}play pulse fade=1s`, { startTicks });
    const frames: string[] = [];
    show.board.onTransfer = ({ timeMs, bytes }) => void frames.push(`${timeMs} ${bytes.join()}`);
    show.advance(1500);
    return frames;
  });
  assert.ok(plain.length > 140);
  for (const frames of wrapped) assert.deepEqual(frames, plain);
});

test("each easing passes through its known points", () => {
  const atQuarter = {
    linear: 0.25,
    in: 0.0625,
    out: 0.4375,
    "in-out": 0.125,
    "ease-in-out": 0.125,
    "in-cubic": 0.015625,
    "out-cubic": 0.578125,
    "in-out-sine": (1 - Math.SQRT1_2) / 2,
    easeOutSine: Math.sin(Math.PI / 8),
  };
  for (const [ease, share] of Object.entries(atQuarter)) {
    const show = startShow(`${SCENES}show s\nstep full fade=4s ease=${ease}\nend\nplay s`);
    show.until(1005);
    assertNear(show.share("a.0"), share, 0.006, ease);
  }
});
