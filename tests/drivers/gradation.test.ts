import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { nearestGradation } from "../../drivers/gradation/solver.js";
import type { PCA9745B } from "../../drivers/pca9745b.js";
import { single } from "./rig.js";

/** PCA9745B §7.2.8.8 */
function rampMsOf([rate, step, , iref]: readonly number[]) {
  return (Math.ceil(iref / ((rate & 0x3f) + 1)) + 1) * (step & 0x40 ? 8 : 0.5) * ((step & 0x3f) + 1);
}

function nearestByTrial(rampMs: number, iref: number) {
  let miss = Infinity;
  for (let n = 0; n < 64 * 128; n++)
    miss = Math.min(miss, Math.abs(rampMsOf([n >> 7, n & 127, 0, iref]) - rampMs));
  return miss;
}

test("the data sheet's two examples ramp in 192 ms", () => {
  for (const iref of [250, 240]) {
    assert.equal(rampMsOf([0x31, 0x3f, 0, iref]), 192);
    const gradation = nearestGradation({ rampMs: 192, holdOnMs: 250, holdOffMs: 500 }, iref);
    assert.deepEqual([gradation.rampMs, rampMsOf(gradation.registers), gradation.periodMs], [192, 192, 1134]);
    assert.equal(gradation.registers[2], 0b11_001_010);
  }
});

test("no register values come nearer than the solver's, and it reports their true time", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: 1, max: 255 }), (rampMs, iref) => {
      const gradation = nearestGradation({ rampMs }, iref);
      assert.equal(gradation.rampMs, rampMsOf(gradation.registers));
      assert.equal(Math.abs(gradation.rampMs - rampMs), nearestByTrial(rampMs, iref));
    }),
    {
      seed: 1,
      numRuns: 300,
      examples: [
        [1000, 255],
        [200, 255],
      ],
    },
  );
});

test("a tolerance buys finer steps, and a wish out of range is marked", () => {
  const smooth = nearestGradation({ rampMs: 1000, tolerance: 0.03 }, 255);
  assert.deepEqual([smooth.steps, smooth.rampMs], [255, 1024]);
  const slow = nearestGradation({ rampMs: 200_000 }, 255);
  assert.deepEqual(
    [slow.reachable, slow.minRampMs, slow.maxRampMs, slow.rampMs],
    [false, 2.5, 131_072, 131_072],
  );
  assert.equal(nearestGradation({ rampMs: 100, holdOnMs: 9000 }, 255).reachable, false);
});

for (const part of ["pca9745b", "pca9955b"] as const) {
  const lit = () => {
    const chip = single<PCA9745B>(part);
    chip.driver.setAllLevels(255);
    chip.driver.flush();
    return chip;
  };

  test(`a ${part} breathes by itself, in the times that were reported`, () => {
    const { rig, driver, model } = lit();
    const wish = { rampMs: 1000, holdOnMs: 500, holdOffMs: 250, currentMicroamps: 11_250 };
    const { rampMs, periodMs } = driver.gradation.start(3, [1, 14], wish);
    rig.assertNoOvershoot(() => driver.flush());
    const startMs = rig.nowMs + 5 * periodMs;
    const at = (ms: number) => ((rig.nowMs = startMs + ms), model.currentMicroamps(14));
    assert.equal(at(0), 0);
    assert.ok(Math.abs(at(rampMs / 2) - 5625) < 500);
    assert.deepEqual([rampMs, rampMs + 499, periodMs - 249].map(at), [11_250, 11_250, 0]);
    driver.gradation.start(3, [1], wish);
    assert.deepEqual(
      rig.traffic(() => driver.flush()),
      [],
      "the same pattern is left running",
    );
    assert.equal(model.currentMicroamps(0), 22_500);
    rig.assertLawful();
  });

  test(`a ${part} freezes a stopped group, and gives released channels their own current`, () => {
    const { rig, driver, model } = lit();
    driver.configure({ gradationCurve: "exponential" });
    driver.gradation.start(0, 0, { rampMs: 1000 });
    driver.flush();
    rig.nowMs += 500;
    const frozen = model.currentMicroamps(0);
    assert.ok(frozen > 0 && frozen < 5000, "an exponential ramp is well under half way");
    driver.gradation.stop(0);
    driver.flush();
    rig.nowMs += 300;
    assert.equal(model.currentMicroamps(0), frozen);
    driver.gradation.release(0);
    driver.setLevel(0, 8);
    rig.assertNoOvershoot(() => driver.flush());
    assert.equal(model.currentMicroamps(0), (22_500 * 8) / 256);
  });

  test(`starting a group of a ${part} neither cuts short nor replays another's single shot`, () => {
    const { rig, driver, model } = lit();
    const { gradation } = driver;
    const once = { rampMs: 1000, rampDown: false, repeat: false };
    const after = (ms: number, action: () => unknown) => ((rig.nowMs += ms), action(), driver.flush());
    after(0, () => gradation.start(0, 0, once));
    after(500, () => gradation.start(1, 1, { rampMs: 100 }));
    assert.equal(gradation.isRunning(0), true);
    after(600, () => gradation.start(2, 2, { rampMs: 100 }));
    assert.deepEqual(
      [gradation.isRunning(0), gradation.isRunning(1), model.currentMicroamps(0)],
      [false, true, 22_500],
    );
    after(0, () => gradation.start(0, 0, once));
    assert.deepEqual([gradation.isRunning(0), model.currentMicroamps(0)], [true, 0]);
  });

  test(`a ${part} refuses a gradation that it cannot make, or that exceeds its limit`, () => {
    const { rig, driver } = lit();
    const { gradation } = driver;
    assert.throws(() => gradation.start(4, 0, { rampMs: 100 }), /group/);
    assert.throws(() => gradation.start(0, [0, 16], { rampMs: 100 }), /channel/);
    assert.throws(() => gradation.start(0, 0, { rampMs: 60_000 }), /rampMs must be from 1.5 to 51712/);
    assert.throws(() => gradation.start(0, 0, { rampMs: 100, currentMicroamps: 30_000 }), /limit/);
    assert.throws(() => driver.writeRegister("IREF_GRP2", 101), /at most 100/);
    assert.deepEqual(
      rig.traffic(() => driver.flush()),
      [],
    );
  });
}

test("five steps of 32 ms, written register by register, take 192 ms", () => {
  const { rig, driver } = single<PCA9745B>("pca9745b");
  const writes = { RAMP_RATE_GRP1: 0x93, STEP_TIME_GRP1: 0x3f, IREF_GRP1: 100, GRAD_CNTL: 0x08 };
  for (const [name, value] of Object.entries(writes)) driver.writeRegister(name, value);
  const running = [191, 1].map((ms) => ((rig.nowMs += ms), driver.gradation.isRunning(1)));
  assert.deepEqual(running, [true, false]);
});
