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

test("the exponential curve passes through the points of the PCA9955B's figure 5", () => {
  for (const [input, output] of [
    [0, 0],
    [50, 4],
    [100, 12],
    [128, 17],
    [192, 68],
    [255, 237],
  ]) {
    // The point is met on the way up to 255, and also as the final gain of a lower ramp.
    for (const finalGain of [255, input]) {
      const { set, gains } = graded(0x80, 0x01, 0x00, finalGain);
      set(0x01, 0x04);
      set(GRAD_CNTL, 0x02);
      assert.deepEqual(gains(input, 1000), [output, finalGain === 255 ? 237 : output]);
    }
  }
});

test("the exponential curve leaves a channel that is not in gradation mode alone", () => {
  const { set, gains } = example(250);
  set(0x01, 0x04);
  set(0x38, 0x00);
  set(0x18, 100);
  assert.deepEqual(gains(0), [100]);
});

test("a restart begins from the frozen current, and its ramp keeps its length", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x03);
  gains(64);
  set(GRAD_CNTL, 0x00);
  gains(1000);
  set(GRAD_CNTL, 0x03);
  assert.deepEqual(gains(1000, 1032, 1096, 1473, 1474, 2134 + 32), [100, 150, 250, 250, 200, 50]);
});

test("a ramp down alone falls from the frozen current", () => {
  const { set, gains } = example(250);
  set(GRAD_CNTL, 0x03);
  gains(64);
  set(GRAD_CNTL, 0x00);
  set(0x28, 0x71);
  set(0x2a, 0x00);
  set(GRAD_CNTL, 0x02);
  assert.deepEqual(gains(64, 96, 128), [100, 50, 0]);
});

test("an enabled hold of 0 s makes a rise or a fall repeat, as in rows 10 and 7 of figure 9", () => {
  const rise = graded(0xb1, 0x3f, 0x40, 250);
  const fall = graded(0x71, 0x3f, 0x80, 250);
  for (const { set } of [rise, fall]) set(GRAD_CNTL, 0x03);
  assert.deepEqual(rise.gains(0, 191, 192, 224), [0, 250, 0, 50]);
  assert.deepEqual(fall.gains(0, 191, 192, 224), [250, 0, 250, 200]);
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
