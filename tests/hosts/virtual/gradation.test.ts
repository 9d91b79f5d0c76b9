import assert from "node:assert/strict";
import { test } from "node:test";
import { hex, single } from "./rig.js";

const GRAD_CNTL = 0x3e;

/** LED0 fully on in group 0, which is set up with RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP. */
function graded(...group: number[]) {
  const { frame, clock, chip, violated } = single("pca9745b");
  const set = (register: number, value: number) => frame(hex([register << 1, value]));
  group.forEach((value, index) => set(0x28 + index, value));
  set(0x38, 0x01);
  set(0x02, 0x01);
  set(0x18, 0x01);
  const originMs = clock.nowMs;
  /** The gain at each of these times after the set-up. */
  const gains = (...times: number[]) =>
    times.map((ms) => {
      clock.advance(originMs + ms - clock.nowMs);
      return chip.currentMicroamps(0) / 225;
    });
  return { set, gains, chip, violated };
}

/** §7.2.8.8: steps of 50 every 32 ms, on for 0.25 s and off for 0.5 s. */
const example = (top: number) => graded(0xf1, 0x3f, 0xca, top);

test("example 1 ramps for 192 ms each way, and a single shot clears its start bit", () => {
  const { set, gains, chip, violated } = example(250);
  assert.deepEqual(gains(0), [0]);
  set(GRAD_CNTL, 0x02);
  assert.deepEqual(gains(0, 31, 32, 159, 160, 191), [0, 0, 50, 200, 250, 250]);
  assert.deepEqual(gains(442, 473, 474, 601, 602, 1133), [250, 250, 200, 50, 0, 0]);
  assert.equal(chip.register(GRAD_CNTL), 0x02);
  assert.deepEqual(gains(1134), [0]);
  assert.equal(chip.register(GRAD_CNTL), 0x00);
  assert.deepEqual(gains(1300), [0]);
  violated();
});

test("example 2 makes its last step smaller, and repeats for a day in continuous mode", () => {
  const { set, gains } = example(240);
  set(GRAD_CNTL, 0x03);
  assert.deepEqual(gains(128, 160, 1134 + 32, 80_000 * 1134 + 64), [200, 240, 50, 100]);
});

test("a stop freezes the current, and a start leaves a running group alone", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x03);
  gains(40);
  set(GRAD_CNTL, 0x0f);
  assert.deepEqual(gains(64), [100]);
  set(GRAD_CNTL, 0x0d);
  assert.deepEqual(gains(5000), [100]);
});

test("a continuous run that is made single finishes its cycle", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x03);
  gains(1134 + 10);
  set(GRAD_CNTL, 0x02);
  assert.deepEqual(gains(1134 + 200, 2 * 1134 + 200), [250, 0]);
});

test("a ramp up alone, on the 8 ms cycle, stays at its top", () => {
  const { set, gains } = graded(0x80, 0x41, 0x00, 10);
  set(GRAD_CNTL, 0x02);
  assert.deepEqual(gains(15, 16, 160, 9000), [0, 1, 10, 10]);
});

test("the exponential curve lies below the linear one, and has the same ends", () => {
  const { set, gains } = example(250);
  set(0x01, 0x04);
  set(GRAD_CNTL, 0x02);
  const [first, second, third, top] = gains(0, 64, 128, 160);
  assert.deepEqual([first, top], [0, 250]);
  assert.ok(second > 0 && second < 100 && third > second && third < 200);
});

test("PWM still applies, IREF 0 disables the output, and each channel follows its own group", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x02);
  set(0x08, 0x80);
  set(0x02, 0x02);
  assert.deepEqual(gains(200), [125]);
  set(0x3a, 0x01);
  assert.deepEqual(gains(200), [0]);
  set(0x3a, 0x00);
  set(0x18, 0x00);
  assert.deepEqual(gains(200), [0]);
});

test("gradation stands still during a sleep", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x02);
  gains(40);
  set(0x00, 0x10);
  assert.deepEqual(gains(5000), [0]);
  set(0x00, 0x00);
  assert.deepEqual(gains(5001, 5024), [50, 100]);
});
