import assert from "node:assert/strict";
import { test } from "node:test";
import { PCA9552 } from "../../drivers/pca9552.js";
import { PCA9956B } from "../../drivers/pca9956b.js";
import { probe } from "../../drivers/probe.js";
import { withTransferOnly } from "../../drivers/spi/transfer-only.js";
import { CURRENT_PARTS, open, Rig, wiringOf } from "./rig.js";

for (const part of CURRENT_PARTS) {
  test(`a ${part} has a target property only if it was given one`, () => {
    const rig = new Rig([wiringOf(part)]);
    const plain = open(rig, part);
    assert.equal("target" in plain, false);
    plain.close();
    assert.equal(open(rig, part, { target: rig }).target, rig);
  });

  test(`a ${part} gets its data sheet's waits from a delay that ends a millisecond early`, () => {
    const rig = new Rig([wiringOf(part, { reset: 7 })]);
    const driver = open(rig, part, { reset: rig.pin(7), delay: (ms) => (rig.nowMs += ms - 1) });
    const steps = [() => {}, () => driver.reset(), () => driver.sleep(), () => driver.wake()];
    if (driver.part.bus === "i2c") steps.push(() => driver.bank.softwareReset());
    steps.forEach((step, index) => {
      step();
      driver.setLevel(0, index === steps.length - 1 ? 128 : 50 + index);
      driver.flush();
    });
    assert.equal(rig.currents("chip")[0], 11_250);
    rig.assertLawful();
  });
}

test("a PCA9552 keeps its target", () => {
  const rig = new Rig([{ name: "panel", part: "pca9552", address: 0x60 }]);
  assert.equal(new PCA9552({ i2c: rig.i2c, address: 0x60, target: 7 }).target, 7);
});

test("a read asks for a repeated start, through writeRead where the class has it", () => {
  const calls: string[] = [];
  class Plain {
    write = (bytes, stop) => void calls.push(`write ${bytes} ${stop}`);
    read = (into) => void calls.push(`read ${into.length}`);
    close() {}
  }
  class Joined extends Plain {
    writeRead = (bytes, into, stop) => void calls.push(`writeRead ${bytes} ${into.length} ${stop}`);
  }
  for (const io of [Plain, Joined]) {
    new PCA9956B({ i2c: { io }, address: 0x15, ...new Rig([]).basics }).readRegister("EFLAG0");
  }
  assert.deepEqual(calls, ["write 65 false", "read 1", "writeRead 65 1 false"]);
});

test("probe counts an address that the app has open as a device, and passes other refusals on", () => {
  const refusing = (message: string) => ({
    io: function () {
      throw new RangeError(message);
    },
  });
  assert.equal(probe(refusing("duplicate address"), 0x48), true);
  assert.throws(() => probe(refusing("inUse"), 0x48), /inUse/);
  const rig = new Rig([]);
  new rig.i2c.io({ address: 0x48 });
  assert.equal(probe(rig.i2c, 0x48), true);
});

test("with the SDK's SPI class, whose write can hang on an ESP32, everything goes by transfer", () => {
  const rig = new Rig([wiringOf("pca9745b")]);
  class HangingWrite extends rig.spi.io {
    write = () => assert.fail("write was called");
  }
  const driver = open(rig, "pca9745b", withTransferOnly({ spi: { ...rig.spi, io: HangingWrite } }));
  for (const level of [64, 128]) {
    driver.setLevel(0, level);
    driver.flush();
  }
  assert.deepEqual([rig.currents("chip")[0], driver.readRegister("PWM0")], [11_250, 128]);
  rig.assertLawful();
});
