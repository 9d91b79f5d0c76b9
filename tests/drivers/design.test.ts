import assert from "node:assert/strict";
import { test } from "node:test";
import { nearestGroupBlink, nearestPCA9552Blink } from "../../drivers/common/blink.js";
import { findRegister, listRegisters } from "../../drivers/common/part.js";
import {
  addressFromStraps,
  currentForIref,
  irefForLimit,
  junctionTemperature,
  rextForCurrent,
} from "../../drivers/design.js";
import { defineConstantCurrentPart } from "../../drivers/constant-current/part.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import { PCA9745B } from "../../drivers/pca9745b.js";
import { PCA9952 } from "../../drivers/pca9952.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9955B } from "../../drivers/pca9955b.js";
import { PCA9956B } from "../../drivers/pca9956b.js";

test("junction temperatures match the data sheets' examples", () => {
  for (const [{ part }, currentMicroamps, mismatchVolts, celsius] of [
    [PCA9955, 50_000, 2, "118.94"],
    [PCA9956B, 30_000, 1, "96.71"],
    [PCA9745B, 30_000, 1, "86.426"],
  ] as const) {
    const estimate = junctionTemperature(part, { ambientCelsius: 50, currentMicroamps, mismatchVolts });
    assert.equal(estimate.junctionCelsius.toFixed(celsius.split(".")[1].length), celsius);
    assert.equal(estimate.overheats, false);
  }
  const hot = { ambientCelsius: 57, currentMicroamps: 50_000, mismatchVolts: 2 };
  assert.equal(junctionTemperature(PCA9955.part, hot).overheats, true);
});

test("full scale is 57.375 mA at 1 kΩ and 28.687 mA at 2 kΩ", () => {
  assert.deepEqual(
    [1000, 2000].map((ohms) => Math.floor(currentForIref(255, ohms))),
    [57_375, 28_687],
  );
  assert.equal(rextForCurrent(PCA9956B.part, 57_375), 1000);
});

test("a current limit rounds down, and is refused if Rext cannot give it or the part cannot bear it", () => {
  const { part } = PCA9956B;
  assert.deepEqual(
    [1000, 2000].map((ohms) => irefForLimit(part, 20_000, ohms)),
    [88, 177],
  );
  for (let microamps = 1000; microamps < 57_000; microamps += 777) {
    assert.equal(irefForLimit(part, microamps, rextForCurrent(part, microamps)), 255);
  }
  assert.throws(() => irefForLimit(part, 30_000, 2000), /from 113 to 28687 at 2000 ohms/);
  assert.throws(() => irefForLimit(part, 100, 1000), /from 225/);
  assert.throws(() => irefForLimit(part, 60_000, 500), /57375/);
  assert.throws(() => irefForLimit(part, 20_000, undefined as never), /rextOhms/);
});

test("straps give the addresses in the data sheets' tables", () => {
  assert.equal(addressFromStraps(PCA9956B.part, ["gnd", "gnd", "gnd"]), 0x01);
  assert.equal(addressFromStraps(PCA9956B.part, ["floating", "pull-up", "pull-down"]), 0x43);
  assert.equal(addressFromStraps(PCA9956B.part, ["vdd", "vdd", "vdd"]), 0x7d);
  assert.equal(addressFromStraps(PCA9955.part, ["vdd", "gnd", "gnd", "vdd"]), 0x69);
  assert.equal(addressFromStraps(PCA9552.part, ["vdd", "vdd", "gnd"]), 0x66);
  assert.throws(() => addressFromStraps(PCA9952.part, ["gnd", "floating", "gnd"]), /strap/);
  assert.throws(() => addressFromStraps(PCA9955.part, ["gnd", "gnd", "gnd"]), /4 address pins/);
});

test("registers have the data sheets' names and numbers", () => {
  for (const [{ part }, count, numbers] of [
    [
      PCA9956B,
      71,
      { LEDOUT5: 0x07, PWM23: 0x21, IREF23: 0x39, SUBADR1: 0x3b, ALLCALLADR: 0x3e, EFLAG5: 0x46 },
    ],
    [PCA9955, 49, { GRPFREQ: 0x09, IREF15: 0x31, OFFSET: 0x3a, IREFALL: 0x43, EFLAG1: 0x45 }],
    [
      PCA9745B,
      70,
      { HOLD_CNTL_GRP2: 0x32, IREF_GRP3: 0x37, GRAD_GRP_SEL3: 0x3d, PWMALL: 0x40, EFLAG3: 0x45 },
    ],
    [PCA9955B, 74, { SUBADR3: 0x42, PWMALL: 0x44, EFLAG3: 0x49 }],
    [PCA9552, 10, { INPUT1: 1, PWM0: 3, PSC1: 4, LS3: 9 }],
  ] as const) {
    assert.equal(new Set(listRegisters(part).map(({ number }) => number)).size, count);
    for (const [name, number] of Object.entries(numbers)) {
      assert.deepEqual([findRegister(part, name).number, findRegister(part, number).name], [number, name]);
    }
  }
});

test("blinks come to the nearest step, and tell their range", () => {
  const slow = nearestGroupBlink({ periodMs: 60_000, duty: 1 });
  assert.deepEqual([slow.reachable, slow.periodRegister, slow.dutyRegister], [false, 255, 255]);
  assert.deepEqual(
    [slow.periodMs, slow.maxPeriodMs].map((ms) => (ms / 1000).toFixed(1)),
    ["16.8", "16.8"],
  );
  const quick = nearestPCA9552Blink({ periodMs: 30, duty: 1 });
  assert.deepEqual([quick.reachable, quick.periodRegister, quick.dutyRegister], [true, 0, 0]);
  assert.equal(nearestPCA9552Blink({ periodMs: 30, duty: 0 }).duty, 1 / 256);
});

test("a part that the planner cannot hold is refused where it is defined", () => {
  const { part } = PCA9745B;
  const { map, gradation } = part;
  for (const [change, message] of [
    [{ channels: 32 }, /the PCA9745B cannot be driven: it has 32 channels/],
    [{ channels: 12 }, /it has 12 channels/],
    [{ map: { ...map, pwm: map.iref, iref: map.pwm } }, /PWM registers before its IREF/],
    [{ map: { ...map, errorFlags: 0x7c } }, /EFLAG3 lies above 0x7e/],
    [{ map: { ...map, offset: 0x50 } }, /OFFSET before PWMALL/],
    [{ map: { ...map, ledOut: 0x03 } }, /LEDOUT3 and GRPPWM overlap/],
    [{ gradation: undefined }, /notices a reset/],
    [{ gradation: { ...gradation, controlShifts: [0, 2] } }, /4 gradation groups do not fit/],
  ])
    assert.throws(() => defineConstantCurrentPart({ ...part, ...change }), message);
});
