import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import { probe } from "../../drivers/probe.js";
import { Qemu, qemuVersion } from "./qemu.js";

const skip = qemuVersion === undefined && "qemu-system-arm is not installed";
if (skip) console.warn(`SKIPPED: the PCA9552 driver against QEMU's model: ${skip}`);

test("the PCA9552 driver works with QEMU's model of the chip", { skip }, async (context) => {
  const qemu = new Qemu();
  context.after(() => qemu.stop());
  const i2c = { io: qemu.I2C };
  assert.throws(() => new PCA9552({ i2c, address: 0x61 }).flush(), /PCA9552 at 0x61: no chip answers/);

  const driver = new PCA9552({ i2c, address: 0x60 });
  const names = ["PSC0", "PWM0", "PSC1", "PWM1", "LS0", "LS1", "LS2", "LS3"];
  const registers = () => names.map((name) => driver.readRegister(name));
  const resetValues = [0xff, 0x80, 0xff, 0x80, 0x55, 0x55, 0x55, 0x55];
  assert.deepEqual(registers(), resetValues);
  assert.deepEqual([probe(i2c, 0x60), probe(i2c, 0x61)], [true, false]);

  driver.set([0, 1, 2, 3], true);
  driver.blink([4, 5], { periodMs: 1000 });
  driver.blink([6, 7], { periodMs: 250, duty: 0.25 });
  driver.flush();
  assert.deepEqual(registers(), [0x2b, 0x80, 0x0a, 0xc0, 0x00, 0xfa, 0x55, 0x55]);
  assert.equal(driver.readStatus(), 0);

  // A lit LED's pin is low. Older versions of QEMU have that upside down, so one pin shows which this is.
  driver.setMask(0x0001);
  driver.flush();
  const inverted = driver.read(0) === 1;
  assert.ok(!inverted || Number(qemuVersion) < 9);
  for (const lit of [0xa5c3, 0x5a3c, 0xffff, 0x0000]) {
    driver.setMask(lit);
    driver.flush();
    assert.equal(driver.readInputs(), inverted ? lit : lit ^ 0xffff);
  }

  new qemu.I2C({ address: 0x60 }).write(Uint8Array.of(0x12, ...resetValues));
  assert.equal(driver.readStatus(), Status.reset);
  driver.flush();
  assert.equal(driver.readRegister("PSC1"), 0x0a);
  assert.equal(qemu.errors, "");

  // The log is live: it does show an access that the data sheet forbids.
  const raw = new qemu.I2C({ address: 0x60 });
  raw.write(Uint8Array.of(0x10), false);
  raw.read(new Uint8Array(1));
  assert.match(qemu.errors, /register 0/);
});
