import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import { Rig } from "./rig.js";

function panel(options = {}) {
  const rig = new Rig([{ name: "panel", part: "pca9552", address: 0x60 }]);
  const driver = new PCA9552({ i2c: { ...rig.i2c, address: 0x60 }, name: "panel", ...options });
  const model = rig.board.chip("panel");
  const flushed = (...registers: number[]) => (
    driver.flush(),
    registers.map((number) => model.register(number))
  );
  return { rig, driver, model, flushed };
}

test("the data sheet's programming example is the first flush, byte for byte", () => {
  const { rig, driver } = panel();
  driver.set([0, 1, 2, 3], true);
  driver.blink([4, 5], { periodMs: 1000 });
  driver.blink([6, 7], { periodMs: 250, duty: 0.25 });
  driver.flush();
  assert.equal(rig.transfers.length, 1);
  const [{ address, bytes }] = rig.transfers;
  assert.deepEqual([address! << 1, ...bytes], [0xc0, 0x12, 0x2b, 0x80, 0x0a, 0xc0, 0x00, 0xfa, 0x55, 0x55]);
  assert.deepEqual(
    rig.traffic(() => driver.flush()),
    [],
  );
});

test("two periods take two engines, a third is refused, and an engine that no pin uses is free again", () => {
  const { driver, flushed } = panel();
  driver.blink(0, { periodMs: 500 });
  driver.blink(1, { periodMs: 2000 });
  driver.blink(2, { periodMs: 500 });
  assert.throws(() => driver.blink([0, 3], { periodMs: 250 }), {
    name: "RangeError",
    message: /both blink engines/,
  });
  assert.deepEqual(flushed(2, 3, 4, 5, 6), [21, 0x80, 87, 0x80, 0b01_10_11_10]);
  driver.set(1, false);
  assert.equal(driver.dim(3, 0.25).periodMs, 1000 / 44);
  driver.blink([0, 2], { periodMs: 250 });
  assert.deepEqual(flushed(2, 3, 4, 5, 6), [10, 0x80, 0, 0xc0, 0b11_10_01_10]);
});

test("pin 0 as an input or high leaves LS0 at 55, and low makes it 54", () => {
  const { driver, flushed } = panel();
  driver.write(0, 0);
  driver.configure({ inputs: 1 });
  assert.deepEqual(flushed(6), [0x55]);
  assert.throws(() => driver.set(0, true), /pin 0 is an input/);
  assert.throws(() => driver.writeRegister("LS0", 0x54), /input/);
  driver.configure({ inputs: 0 });
  driver.write(0, 1);
  assert.deepEqual(flushed(6), [0x55]);
  driver.write(0, 0);
  assert.deepEqual(flushed(6), [0x54]);
});

test("a mask stages the pins that it is given, and only changed registers are sent", () => {
  const { rig, driver, flushed } = panel();
  driver.configure({ inputs: 0x8000 });
  driver.blink(4, { periodMs: 1000 });
  driver.setMask(0xf0f1, 0xffef);
  assert.deepEqual(flushed(6, 7, 8, 9), [0x54, 0x02, 0x55, 0x40]);
  driver.setMask(0xf1f1, 0xffef);
  assert.deepEqual(
    rig.traffic(() => driver.flush()),
    ["60 w 18 54"],
  );
});

test("inputs are read as a mask, and a half that is not asked for is not read", () => {
  const { rig, driver } = panel();
  for (const pin of [1, 15]) rig.board.simulator.input("panel", pin, false);
  assert.deepEqual([driver.readInputs(), driver.read(1), driver.read(14)], [0x7ffd, 0, 1]);
  assert.deepEqual(
    rig.traffic(() => driver.readInputs(0x0100)),
    ["60 w 01", "60 r 7f"],
  );
  rig.assertLawful();
});

test("a reset shows on a dark chip, even after a blink at the reset values", () => {
  const { rig, driver, model } = panel();
  for (const pin of [0, 1]) driver.blink(pin, { periodMs: 5818 });
  driver.setMask(0);
  driver.flush();
  assert.equal(driver.readStatus(), 0);
  model.brownout();
  rig.nowMs += 2;
  assert.deepEqual([driver.readStatus(), driver.needsFlush], [Status.reset, true]);
  driver.flush();
  assert.equal(driver.readStatus(), 0);
  rig.assertLawful();
});

test("a failed flush names the chip, or suspends it, and a later one makes up for it", () => {
  const heard: string[] = [];
  for (const options of [{}, { onError: (_: unknown, error: Error) => heard.push(error.message) }]) {
    const { rig, driver, flushed } = panel(options);
    driver.setMask(0xffff);
    rig.board.bus("wires").failAfter(7);
    if ("onError" in options) {
      driver.flush();
      assert.deepEqual([heard, rig.traffic(() => driver.flush())], [["panel: no chip answers"], []]);
      driver.suspended = false;
    } else {
      assert.throws(() => driver.flush(), /panel: no chip answers/);
    }
    driver.setMask(0xff00);
    assert.deepEqual(flushed(6, 7, 8, 9), [0x55, 0x55, 0, 0]);
  }
});

test("bad arguments are refused before any traffic", () => {
  const { rig, driver } = panel();
  assert.throws(() => driver.set([0, 16], true), /pin must be from 0 to 15/);
  assert.throws(() => driver.set(0, 1 as never), TypeError);
  assert.throws(() => driver.blink(0, { periodMs: 7000 }), /periodMs must be from 23 to 5818/);
  assert.throws(() => driver.writeRegister("INPUT0", 0), /read-only/);
  assert.throws(() => driver.readRegister(10), /no register 0x0a/);
  assert.throws(() => new PCA9552({ i2c: { ...rig.i2c, hz: 1_000_000 }, address: 0x61 }), /i2c.hz/);
  assert.deepEqual(rig.transfers, []);
});
