import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import type { PCA9955 } from "../../drivers/pca9955.js";
import type { PCA9956B } from "../../drivers/pca9956b.js";
import { CURRENT_PARTS, open, Rig, single, wiringOf } from "./rig.js";

for (const part of CURRENT_PARTS) {
  test(`a ${part} gives each mode its current`, () => {
    const { rig, driver } = single(part);
    driver.setLevels([128, 128, 128, 128, 128]);
    (["off", "on", "pwm", "group"] as const).forEach((mode, channel) => driver.setMode(channel, mode));
    assert.equal(driver.setCurrent(4, 10_000), 9900);
    driver.dimGroup(64);
    driver.flush();
    assert.deepEqual(rig.currents("chip").slice(0, 6), [0, 22_500, 11_250, 2812.5, 4950, 0]);
    assert.deepEqual([driver.getMode(3), driver.getLevel(3), driver.getCurrent(3)], ["group", 128, 22_500]);
    rig.assertLawful();
  });

  test(`a ${part} blinks its group by itself, at the period that it reports`, () => {
    const { rig, driver, model } = single(part);
    driver.setLevel(0, 128);
    driver.setMode(0, "group");
    const { periodMs } = driver.blinkGroup({ periodMs: 1000, duty: 0.25 });
    driver.flush();
    assert.equal(periodMs, 15_000 / 15.26);
    const at = (share: number) => ((rig.nowMs = (10 + share) * periodMs), model.currentMicroamps(0));
    assert.deepEqual([0.01, 0.24, 0.26, 0.99].map(at), [11_250, 11_250, 0, 0]);
  });

  test(`a ${part} changes its output delay while lit`, () => {
    const { rig, driver } = single(part);
    driver.setAllLevels(128);
    driver.flush();
    driver.configure({ outputDelayNs: 375 });
    driver.flush();
    assert.equal(driver.readRegister("offset"), 3);
    assert.equal(rig.currents("chip")[15], 11_250);
    rig.assertLawful();
  });

  test(`a ${part} sleeps, wakes to new levels without a flash, and then refuses group mode`, () => {
    const { rig, driver, model } = single(part);
    driver.setLevel(0, 250);
    driver.sleep();
    driver.flush();
    assert.equal(model.register(0) & 0x10, 0x10);
    driver.setLevel(0, 64);
    driver.wake();
    rig.assertNoOvershoot(() => driver.flush());
    driver.setLevel(0, 128);
    driver.flush();
    assert.equal(model.currentMicroamps(0), 11_250);
    assert.equal(driver.groupAvailable, false);
    assert.throws(() => driver.setMode(0, "group"), /needs a reset/);
    rig.assertLawful();
  });

  test(`a ${part} with a RESET pin gets its group dimming back after sleep`, () => {
    const rig = new Rig([wiringOf(part, { reset: 7 })]);
    rig.poke("chip", [0x00, 0x10]);
    const driver = open(rig, part, { reset: rig.pin(7) });
    driver.setLevel(0, 128);
    driver.setMode(0, "group");
    driver.dimGroup(128);
    const after = (action: () => void) => (action(), driver.flush(), rig.currents("chip")[0]);
    assert.deepEqual([() => {}, () => driver.sleep(), () => driver.wake()].map(after), [5625, 0, 5625]);
    rig.assertLawful();
  });

  test(`a ${part} reports over-temperature`, () => {
    const { driver, model } = single(part);
    model.setOverheated(true);
    assert.equal(driver.readStatus(), Status.overTemperature);
    model.setOverheated(false);
    assert.equal(driver.readStatus(), 0);
  });

  test(`a ${part} refuses bad arguments, and stages nothing of them`, () => {
    const { rig, driver } = single(part);
    const { channels } = driver.part;
    const refusals: [() => unknown, RegExp, ErrorConstructor?][] = [
      [() => driver.setLevel(channels, 1), /channel/],
      ...[-1, 256, 1.5, NaN].map((level): [() => void, RegExp] => [() => driver.setLevel(0, level), /level/]),
      [() => driver.setLevel(0, "1" as never), /level/, TypeError],
      [() => driver.setLevels([1, 2, 300]), /level/],
      [() => driver.setLevels([1, 2], channels - 1), /levels.length/],
      [() => driver.setCurrent(0, 22_725), /microamps.*limit of 22500/],
      [() => driver.setMode(0, "blink" as never), /mode/],
      [() => driver.blinkGroup({ periodMs: 20_000 }), /periodMs must be from 66 to 16776/],
      [() => driver.blinkGroup({ periodMs: 100, duty: 50 }), /duty/],
      [() => driver.configure({ outputDelayNs: 2000 }), /outputDelayNs/],
      [() => driver.configure({ outputDelayNs: 0, outputsEnabled: true }), /outputsEnabled/],
      [() => driver.configure({ outputDelayNs: 0, changeOn: "never" as never }), /changeOn/],
      [() => driver.reset(), /reset pin/, TypeError],
      [() => driver.writeRegister("IREF3", 101), /IREF3 must be at most 100/],
      [() => driver.writeRegister("IREFALL", 101), /IREFALL/],
      [() => driver.writeRegister("EFLAG0", 0), /read-only/],
      [() => driver.readRegister("PWMALL"), /write-only/],
      [() => driver.writeRegister(0x7f, 0), /no register 0x7f/],
      [() => driver.writeRegister("MODE1", 0x20), /MODE1/],
      [() => driver.writeRegister("OFFSET", 16), /OFFSET/],
      [() => driver.writeRegister("PWM0", 256), /value/],
    ];
    const traffic = rig.traffic(() => {
      for (const [call, message, type = RangeError] of refusals)
        assert.throws(call, { name: type.name, message });
      driver.flush();
    });
    assert.deepEqual(traffic, []);
  });

  test(`raw writes to a ${part} keep its shadow true`, () => {
    const { rig, driver, model } = single(part);
    driver.writeRegister("pwmall", 128);
    driver.writeRegister("IREF2", 50);
    driver.writeRegister(0x01, driver.readRegister("MODE2") | 0x20);
    assert.deepEqual([model.currentMicroamps(2), model.register(1) & 0x20], [5625, 0x20]);
    assert.deepEqual([driver.getLevel(9), driver.readRegister("PWM9")], [128, 128]);
    driver.setAllLevels(128);
    assert.deepEqual(
      rig.traffic(() => driver.flush()),
      [],
    );
    rig.assertLawful();
  });

  test(`an IREF written into the bank of a ${part} is cut to the limit`, () => {
    const { driver, model } = single(part);
    driver.bank.registers[driver.pwmOffset + 2] = 128;
    for (const iref of [10, 255]) {
      driver.bank.registers[driver.irefOffset + 2] = iref;
      driver.flush();
    }
    assert.equal(model.peakMicroamps(2), 22_500);
  });
}

for (const part of ["pca9956b", "pca9955b", "pca9745b"] as const) {
  test(`a ${part} flags exactly the faulty LEDs, until they are mended and cleared`, () => {
    const { rig, driver, model } = single(part);
    driver.setAllLevels(128);
    driver.setUnused(6);
    driver.flush();
    model.setFault(5, "open");
    model.setFault(6, "open");
    assert.equal(driver.readStatus(), Status.fault);
    assert.deepEqual(driver.readFaults(), [{ channel: 5, kind: "open" }]);
    model.setFault(5, undefined);
    model.setFault(15, "short");
    assert.equal(driver.readFaults().length, 2);
    driver.clearFaults();
    assert.deepEqual(driver.readFaults(), [{ channel: 15, kind: "short" }]);
    rig.assertLawful();
  });

  test(`a ${part} can judge just the levels at which it sees a fault`, () => {
    const { driver, model } = single(part);
    model.setFault(0, "open");
    for (const level of [0, 7, 8, 254, 255]) {
      driver.setLevel(0, level);
      driver.flush();
      driver.clearFaults();
      assert.equal(driver.canJudge(0), driver.readFaults().length === 1, `level ${level}`);
    }
  });
}

test("no channel can be judged above 3 kΩ", () => {
  const rig = new Rig([wiringOf("pca9956b", { rextOhms: 3300 })]);
  const driver = open(rig, "pca9956b", { rextOhms: 3300, currentMicroamps: 10_000 });
  driver.setLevel(0, 128);
  driver.flush();
  assert.equal(driver.canJudge(0), false);
});

for (const part of ["pca9952", "pca9955"] as const) {
  test(`the fault test of a ${part} finds the open LED, and leaves the outputs as it found them`, () => {
    const { rig, driver, model } = single<PCA9955>(part);
    driver.setAllLevels(128);
    driver.setMode(0, "group");
    driver.blinkGroup({ periodMs: 16_000 });
    model.setFault(5, "open");
    model.setFault(12, "open");
    driver.flush();
    const before = [rig.currents("chip"), model.register(1)];
    assert.deepEqual(
      driver.testFaults(),
      [5, 12].map((channel) => ({ channel, kind: "open-or-short" })),
    );
    assert.deepEqual([rig.currents("chip"), model.register(1)], before);
    rig.assertLawful();
  });
}

test("a fault test that never ends is a prompt error", () => {
  const { rig, driver } = single<PCA9955>("pca9955");
  rig.board.stickFaultTest("chip");
  const startMs = rig.nowMs;
  assert.throws(() => driver.testFaults(), { trouble: "faultTest", message: /PCA9955 at 0x61/ });
  assert.ok(rig.nowMs - startMs <= 5);
  assert.equal(driver.readStatus(), 0, "the stuck bit is not an LED fault");
  assert.throws(() => driver.writeRegister("MODE2", 0x40), /FAULTTEST/);
  assert.throws(() => driver.writeRegister(0x1a, 0), /no register 0x1a/);
});

test("without a RESET pin, a chip found asleep needs a software reset for group mode", () => {
  const rig = new Rig([wiringOf("pca9956b")]);
  rig.poke("chip", [0x00, 0x10]);
  const driver = open(rig, "pca9956b") as PCA9956B;
  driver.setLevel(0, 128);
  driver.setMode(0, "group");
  driver.dimGroup(128);
  assert.throws(() => driver.flush(), { trouble: "slept" });
  assert.deepEqual(
    rig.traffic(() => driver.bank.softwareReset()),
    ["00 w 06"],
  );
  driver.flush();
  assert.equal(rig.currents("chip")[0], 5625);
  rig.assertLawful();
});

test("a RESET pin that does not reach the chip ends in an error", () => {
  const rig = new Rig([wiringOf("pca9956b")]);
  rig.poke("chip", [0x00, 0x10]);
  const driver = open(rig, "pca9956b", { reset: rig.pin(7) });
  driver.setMode(0, "group");
  assert.throws(() => driver.flush(), { trouble: "slept" });
});
