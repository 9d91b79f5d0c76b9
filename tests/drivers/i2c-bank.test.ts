import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { I2CBank } from "../../drivers/i2c/bank.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9956B } from "../../drivers/pca9956b.js";
import { probe } from "../../drivers/probe.js";
import { typeScriptPlanner } from "../../drivers/shadow/planner.js";
import { Rig, single, threeOnABus } from "./rig.js";

const RAMP = Array.from({ length: 24 }, (_, channel) => channel + 1);

const CHANGES: [string, (driver: PCA9956B) => unknown, string[], number][] = [
  ["nothing", (driver) => driver.setLevel(0, 0), [], 0],
  ["one channel", (driver) => driver.setLevel(0, 255), ["8a ff"], 3],
  ["all 24 to one value", (driver) => driver.setLevels(new Uint8Array(24).fill(9)), ["3f 09"], 3],
  ["all 24 currents to one value", (driver) => driver.setAllCurrents(2250), ["40 0a"], 3],
  ["three adjacent channels", (driver) => driver.setLevels([1, 2, 3], 4), ["8e 01 02 03"], 5],
  ["channels 0 and 3", (driver) => driver.setLevels([1, 0, 0, 2]), ["8a 01 00 00 02"], 6],
  [
    "channels 0, 11 and 23",
    (driver) => [0, 11, 23].map((n) => driver.setLevel(n, 1)),
    ["8a 01", "95 01", "a1 01"],
    9,
  ],
  [
    "all 24 to different values",
    (driver) => driver.setLevels(RAMP),
    ["8a 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f 10 11 12 13 14 15 16 17 18"],
    26,
  ],
];

for (const [what, change, writes, most] of CHANGES) {
  test(`changing ${what} on a PCA9956B takes ${most} bytes`, () => {
    const { rig, driver } = single<PCA9956B>("pca9956b");
    change(driver);
    const traffic = rig.traffic(() => driver.flush());
    assert.deepEqual(
      traffic,
      writes.map((bytes) => `61 w ${bytes}`),
    );
    assert.equal(traffic.flatMap((line) => line.split(" ")).length - traffic.length, most);
  });
}

test("one burst carries all levels and currents, but only while outputs change on STOP", () => {
  const { rig, driver, model } = single<PCA9956B>("pca9956b");
  const cross = (odd: number) => {
    for (const n of RAMP) {
      driver.setLevel(n - 1, n % 2 === odd ? 200 + n : 10 + n);
      driver.setCurrent(n - 1, 225 * (n % 2 === odd ? n : 70 + n));
    }
    return rig.traffic(() => rig.assertNoOvershoot(() => driver.flush())).length;
  };
  assert.deepEqual([cross(0), cross(1)], [1, 1]);
  driver.configure({ changeOn: "ack" });
  driver.flush();
  assert.equal(model.register(1) & 0x08, 0x08);
  assert.equal(cross(0), 3);
});

test("the status of a chip is one read, which starts at MODE1", () => {
  const { rig, driver } = single("pca9956b");
  assert.deepEqual(
    rig.traffic(() => driver.readStatus()),
    ["61 w 80", "61 r 80 05"],
  );
});

test("levels written into the bank's one array reach their chips, through the planner that was given", () => {
  let plans = 0;
  const planBursts: typeof typeScriptPlanner.planBursts = (...buffers) => (
    plans++,
    typeScriptPlanner.planBursts(...buffers)
  );
  const { rig, bank, drivers } = threeOnABus({ planner: { ...typeScriptPlanner, planBursts } });
  bank.flush();
  drivers.forEach((driver, index) => (bank.registers[driver.pwmOffset + index] = 0x40));
  assert.deepEqual(
    rig.traffic(() => bank.flush()),
    ["10 w 8a 40", "11 w 8b 40", "12 w 8c 40"],
  );
  assert.equal(plans, 2);
});

test("startWith sends that chip first and every other once, for one flush only", () => {
  const { rig, bank, drivers } = threeOnABus();
  bank.flush();
  const flushed = (level: number) => {
    for (const driver of drivers) driver.setLevel(0, level);
    return rig.traffic(() => bank.flush());
  };
  bank.startWith(drivers[1].pwmOffset);
  assert.deepEqual(flushed(1), ["11 w 8a 01", "12 w 8a 01", "10 w 8a 01"]);
  assert.deepEqual(flushed(2), ["10 w 8a 02", "11 w 8a 02", "12 w 8a 02"]);
  for (const offset of [-1, 0.5, 10_000]) assert.throws(() => bank.startWith(offset), /pwmOffset/);
  assert.deepEqual(flushed(3), ["10 w 8a 03", "11 w 8a 03", "12 w 8a 03"]);
});

test("the chips before the one to start with are served although it fails", () => {
  const { rig, bank, drivers } = threeOnABus();
  bank.flush();
  for (const driver of drivers) driver.setLevel(0, 128);
  bank.startWith(drivers[2].pwmOffset);
  rig.board.simulator.chip("c", "unplug");
  assert.throws(() => bank.flush(), { message: "c: no chip answers" });
  assert.deepEqual([rig.currents("a")[0], rig.currents("b")[0]], [11_250, 11_250]);
});

test("a chip can leave and join a bank while the others stay lit and keep their offsets", () => {
  const { rig, bank, drivers } = threeOnABus();
  for (const driver of drivers) driver.setAllLevels(128);
  bank.flush();
  const offset = drivers[2].pwmOffset;
  drivers[1].close();
  rig.onTransfer = () => assert.equal(rig.currents("c")[0], 11_250);
  assert.throws(() => new PCA9956B({ bank, address: 0x10, ...rig.basics }), /address 0x10 is taken/);
  new PCA9956B({ bank, address: 0x11, ...rig.basics }).flush();
  assert.deepEqual([rig.currents("b")[0], drivers[2].pwmOffset], [0, offset]);
  bank.close();
  assert.equal(rig.board.bus("wires").instances.size, 0);
});

test("a flush throws the name of a chip that fails, after serving the others, and the next makes up for it", () => {
  const { rig, bank, drivers } = threeOnABus();
  bank.flush();
  for (const driver of drivers) driver.setLevels([128, 128]);
  rig.board.bus("wires").failAfter(3);
  assert.throws(() => bank.flush(), { message: "a: no chip answers", trouble: "silent" });
  assert.deepEqual(
    ["a", "b", "c"].map((name) => rig.currents(name)[1]),
    [0, 11_250, 11_250],
  );
  rig.onTransfer = () => assert.equal(rig.currents("a")[0], 11_250, "what was lit does not flicker");
  bank.flush();
  assert.equal(rig.currents("a")[1], 11_250);
});

test("with onError, an absent chip is reported once, skipped, and caught up when it is resumed", () => {
  const heard: string[] = [];
  const { rig, bank, drivers } = threeOnABus({ onError: (driver) => heard.push(driver.name) });
  bank.flush();
  rig.board.chip("b").unplug();
  for (const level of [0x40, 0x80]) {
    for (const driver of drivers) driver.setLevel(0, level);
    const traffic = rig.traffic(() => bank.flush());
    assert.equal(traffic.length, level === 0x40 ? 3 : 2);
  }
  assert.deepEqual([heard, drivers[1].suspended, bank.needsFlush], [["b"], true, false]);
  assert.throws(() => drivers[1].readStatus(), /b: no chip answers/);
  rig.board.chip("b").plug();
  rig.nowMs += 2;
  drivers[1].suspended = false;
  bank.flush();
  assert.deepEqual([heard, rig.currents("b")[0]], [["b"], 11_250]);
  rig.assertLawful();
});

test("a board that returns 1 for a failed write is understood", () => {
  const rig = new Rig([{ name: "chip", part: "pca9956b", address: 0x15 }]);
  class Quiet extends rig.i2c.io {
    override write(bytes: Uint8Array, stop?: boolean) {
      try {
        return super.write(bytes, stop);
      } catch {
        return 1;
      }
    }
  }
  const driver = new PCA9956B({ i2c: { io: Quiet, address: 0x15 }, ...rig.basics });
  driver.flush();
  rig.board.chip("chip").unplug();
  driver.setLevel(0, 1);
  assert.throws(() => driver.flush(), /0x15/);
});

test("after bring-up, sleep and wake, a chip answers no group address unless asked to", () => {
  for (const [part, subAddress] of [
    ["pca9956b", 0x77],
    ["pca9955", 0x76],
    ["pca9955b", 0x76],
  ] as const) {
    const { rig, driver } = single(part);
    const answering = () => [0x70, subAddress, 0x30, 0x31].filter((address) => probe(rig.i2c, address));
    driver.sleep();
    driver.flush();
    driver.wake();
    driver.flush();
    assert.deepEqual(answering(), []);
    driver.configure({ allCallAddress: 0x70, subAddresses: [subAddress, 0x30, 0x31] });
    driver.flush();
    assert.deepEqual(answering(), [0x70, subAddress, 0x30, 0x31]);
    driver.configure({ allCallAddress: null, subAddresses: [0x31] });
    driver.flush();
    assert.deepEqual(answering(), [0x31]);
  }
});

test("a reset shows even when the chip has been given its power-up addresses", () => {
  const { rig, driver, model } = single("pca9956b");
  driver.configure({ allCallAddress: 0x70, subAddresses: [0x77] });
  driver.flush();
  model.brownout();
  rig.nowMs += 2;
  assert.equal(driver.readStatus(), Status.reset);
});

test("one write reaches a group, and keeps each shadow true", () => {
  const { rig, bank, drivers } = threeOnABus();
  for (const index of [0, 2]) drivers[index].configure({ subAddresses: [0x33] });
  bank.flush();
  assert.deepEqual(
    rig.traffic(() => bank.writeGroup(0x33, "PWMALL", 128)),
    ["33 w 3f 80"],
  );
  assert.deepEqual(
    rig.traffic(() => bank.writeGroup(0x33, "PWM1", [64, 0])),
    ["33 w 8b 40 00"],
  );
  assert.deepEqual(rig.currents("c").slice(0, 4), [11_250, 5625, 0, 11_250]);
  assert.deepEqual([rig.currents("b")[0], drivers[0].getLevel(1)], [0, 64]);
  assert.deepEqual(
    rig.traffic(() => bank.flush()),
    [],
  );

  rig.board.bus("wires").failAfter(3);
  assert.throws(() => bank.writeGroup(0x33, "PWM0", [32, 32]), /address 0x33/);
  bank.flush();
  assert.deepEqual(rig.currents("a").slice(0, 2), [2812.5, 2812.5]);
  rig.assertLawful();
});

test("a group write that would not suit every chip is refused before any traffic", () => {
  const { rig, bank, drivers } = threeOnABus();
  const other = new PCA9955({ bank, address: 0x68, ...rig.basics });
  drivers[0].configure({ allCallAddress: 0x70, subAddresses: [0x33, 0x11] });
  other.configure({ subAddresses: [0x44] });
  drivers[1].configure({ subAddresses: [0x44] });
  assert.throws(() => bank.writeGroup(0x44, "PWM0", 1), /PCA9956B and a PCA9955/);
  assert.throws(() => bank.writeGroup(0x70, "PWM0", 1), /PCA9956B and a PCA9955/);
  assert.throws(() => bank.writeGroup(0x34, "PWM0", 1), /0x34/);
  assert.throws(() => bank.writeGroup(0x11, "PWM0", 1), /one chip's own/);
  assert.throws(() => bank.writeGroup(0x33, "PWM23", [255, 101]), /IREF0 must be at most 100/);
  assert.throws(() => bank.writeGroup(0x33, "MODE1", 0), /MODE1/);
  assert.deepEqual(rig.transfers, []);
});

test("an address or a clock that the part cannot have is refused", () => {
  const rig = new Rig([]);
  const options = { i2c: rig.i2c, ...rig.basics };
  assert.throws(() => new PCA9955({ ...options, address: 0x15 }), /address .* 0x60 to 0x6f, not 0x15/);
  assert.throws(() => new PCA9956B({ ...options, address: 0x70 }), /All Call/);
  assert.throws(() => new PCA9956B(options), { name: "TypeError", message: /address/ });
  assert.throws(() => new PCA9955({ ...options, address: 0x60, oe: rig.pin(1) }), /no OE pin/);
  const bank = new I2CBank({ i2c: { ...rig.i2c, hz: 3_400_000 } });
  assert.throws(() => new PCA9956B({ bank, address: 1, ...rig.basics }), /i2c.hz/);
});

test("a probe tells which addresses answer, and writes to none", () => {
  const rig = new Rig([{ name: "panel", part: "pca9552", address: 0x60 }]);
  rig.board.i2cBus("wires").addDevice(0x48);
  const addresses = Array.from({ length: 127 }, (_, index) => index + 1);
  assert.deepEqual(
    addresses.filter((address) => probe(rig.i2c, address)),
    [0x48, 0x60],
  );
  assert.ok(rig.transfers.every(({ direction }) => direction === "r"));
  assert.equal(rig.board.bus("wires").instances.size, 0);
});
