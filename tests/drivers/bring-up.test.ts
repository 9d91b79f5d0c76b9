import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { SharedPin } from "../../drivers/common/pin.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9955B } from "../../drivers/pca9955b.js";
import { PCA9956B } from "../../drivers/pca9956b.js";
import { chainOf, CURRENT_PARTS, open, Rig, single, threeOnABus, wiringOf } from "./rig.js";

type Writes = [number, number][];

/** GRPPWM, PWM0 and IREF0, from each data sheet's register summary. */
const FIRST = {
  pca9952: [0x08, 0x0a, 0x22],
  pca9955: [0x08, 0x0a, 0x22],
  pca9956b: [0x08, 0x0a, 0x22],
  pca9955b: [0x06, 0x08, 0x18],
  pca9745b: [0x06, 0x08, 0x18],
};

for (const part of CURRENT_PARTS) {
  const [groupPwm, pwm, iref] = FIRST[part];
  const bright: Writes = [0, 1, 2].flatMap((channel): Writes => [
    [pwm + channel, 250],
    [iref + channel, 250],
  ]);
  const earlierStates: Record<string, Writes> = {
    cold: [],
    lit: [...bright, [0x02, 0x9a]],
    "asleep over bright levels": [...bright, [0x02, 0xaa], [0x00, 0x10]],
    "dimmed by its group": [...bright, [groupPwm, 3], [0x02, 0xff]],
    "in the dark of a blink": [...bright, [groupPwm, 1], [0x01, 0x20], [0x02, 0xff]],
  };
  if (part !== "pca9745b") {
    for (const range of [0x20, 0x40, 0x60])
      earlierStates[`in auto-increment mode ${range >> 5}`] = [...bright, [0, range]];
  }
  if (part === "pca9745b" || part === "pca9955b") {
    earlierStates.gradating = [
      ...bright,
      [0x28, 0xc0],
      [0x29, 0x7f],
      [0x2b, 255],
      [0x38, 0x0f],
      [0x3e, 0x03],
    ];
  }

  for (const [state, writes] of Object.entries(earlierStates)) {
    test(`a ${part} left ${state} reaches the staged state without a flash`, () => {
      const rig = new Rig([wiringOf(part)]);
      if (writes.length > 0) rig.poke("chip", ...writes);
      const traffic = rig.traffic(() => {
        const driver = open(rig, part);
        driver.setLevel(1, 128);
        assert.equal(rig.transfers.length, writes.length, "constructing and staging make no traffic");
        rig.assertNoOvershoot(() => driver.flush());
      });
      assert.ok(traffic.length > 0);
      rig.nowMs += 700;
      assert.deepEqual(
        rig.currents("chip"),
        rig.currents("chip").map((_, channel) => (channel === 1 ? 11_250 : 0)),
      );
      rig.assertLawful();
    });
  }

  test(`closing a ${part} frees its IO and leaves the light on`, () => {
    const { rig, driver, model } = single(part);
    driver.setLevel(0, 128);
    driver.flush();
    assert.deepEqual(
      rig.traffic(() => driver.close()),
      [],
    );
    driver.close();
    assert.equal(model.currentMicroamps(0), 11_250);
    assert.equal(rig.board.bus(model.wiring.bus).instances.size, 0);
    assert.throws(() => driver.setLevel(0, 1), /closed/);
  });

  test(`a ${part} that resets while dark says so once, and is restored`, () => {
    const { rig, driver, model } = single(part);
    assert.equal(driver.readStatus(), 0);
    model.brownout();
    rig.nowMs += 2;
    assert.equal(driver.readStatus(), Status.reset);
    assert.equal(driver.bank.needsFlush, true);
    driver.setLevel(3, 64);
    driver.flush();
    assert.equal(driver.readStatus(), 0);
    assert.equal(model.currentMicroamps(3), 5625);
    rig.assertLawful();
  });

  test(`a ${part} is reset through its pin, and gets its levels back`, () => {
    const rig = new Rig([wiringOf(part, { reset: 7 })]);
    const driver = open(rig, part, { reset: rig.pin(7) });
    driver.setLevel(0, 128);
    driver.flush();
    driver.reset();
    assert.equal(rig.currents("chip")[0], 0);
    driver.flush();
    assert.equal(rig.currents("chip")[0], 11_250);
    rig.assertLawful();
  });
}

for (const part of CURRENT_PARTS.filter((name) => name !== "pca9955")) {
  test(`a ${part} left asleep with OE high lights, and OE darkens it again`, () => {
    const rig = new Rig([wiringOf(part, { oe: 6 })]);
    rig.poke("chip", [FIRST[part][1], 255], [FIRST[part][2], 255], [0x02, 0xaa], [0x00, 0x10]);
    const driver = open(rig, part, { oe: rig.pin(6) });
    driver.setLevel(0, 128);
    rig.assertNoOvershoot(() => driver.flush());
    assert.equal(rig.currents("chip")[0], 11_250);
    driver.configure({ outputsEnabled: false });
    assert.deepEqual(
      rig.traffic(() => driver.flush()),
      [],
    );
    assert.equal(rig.currents("chip")[0], 0);
    driver.configure({ outputsEnabled: true });
    driver.flush();
    assert.equal(rig.currents("chip")[0], 11_250);
    rig.assertLawful();
  });
}

test("a bank waits 2 ms, and one to spare, for power-up once, not for each chip", () => {
  const { rig, bank } = threeOnABus();
  bank.flush();
  assert.deepEqual(rig.delays, [3]);
  const chained = chainOf(8);
  chained.chain.flush();
  assert.deepEqual(chained.rig.delays, [3]);
});

test("a second driver leaves a lit chip alone, and sends nothing to address 0", () => {
  const rig = new Rig([wiringOf("pca9956b"), { name: "second", part: "pca9955", address: 0x68 }]);
  const first = open(rig, "pca9956b");
  first.setLevel(0, 128);
  first.flush();
  rig.onTransfer = () => assert.equal(rig.currents("chip")[0], 11_250);
  const traffic = rig.traffic(() => new PCA9955({ i2c: rig.i2c, address: 0x68, ...rig.basics }).flush());
  assert.deepEqual([...new Set(traffic.map((line) => line.slice(0, 2)))], ["68"]);
});

test("a PCA9955 driver names a PCA9955B, and the other way round, before any level is written", () => {
  for (const [part, Driver, message] of [
    ["pca9955b", PCA9955, /left: .*like a PCA9955B, not a PCA9955$/],
    ["pca9955", PCA9955B, /left: .*like a PCA9955,.* not a PCA9955B$/],
  ] as const) {
    const rig = new Rig([wiringOf(part)]);
    const driver = new Driver({ i2c: rig.i2c, address: 0x61, name: "left", ...rig.basics });
    driver.setAllLevels(255);
    assert.throws(() => driver.flush(), { message, trouble: "wrongPart" });
    for (const { direction, bytes } of rig.transfers) {
      if (direction === "w")
        assert.ok((bytes[0] & 0x7f) + bytes.length - 2 <= 0x05, "only modes are written");
    }
    rig.assertLawful();
  }
});

test("a shared OE pin goes low once every chip on it is up or absent", () => {
  const rig = new Rig(
    [1, 2, 3].map((address) => ({ name: `c${address}`, part: "pca9956b", address, oe: 6 })),
  );
  const oe = new SharedPin(rig.pin(6));
  const drivers = [1, 2, 3].map((address) => new PCA9956B({ i2c: rig.i2c, address, oe, ...rig.basics }));
  rig.board.chip("c3").unplug();
  drivers[0].setLevel(0, 128);
  drivers[0].flush();
  drivers[1].flush();
  assert.equal(rig.currents("c1")[0], 0);
  assert.throws(() => drivers[2].flush(), /PCA9956B at 0x03: no chip answers/);
  assert.equal(rig.currents("c1")[0], 11_250);
  drivers[1].close();
  assert.equal(rig.currents("c1")[0], 11_250);
});

test("closing a driver that was never flushed stops it holding a shared OE pin high", () => {
  const rig = new Rig([wiringOf("pca9956b", { oe: 6 })]);
  const oe = new SharedPin(rig.pin(6));
  const [lit, idle] = [0x61, 0x62].map((address) => open(rig, "pca9956b", { address, oe }));
  lit.setLevel(0, 128);
  lit.flush();
  idle.close();
  assert.equal(rig.currents("chip")[0], 11_250);
});

test("a pulse on a shared RESET pin makes every driver on it restore its chip", () => {
  const rig = new Rig([
    wiringOf("pca9956b", { reset: 7 }),
    { name: "panel", part: "pca9552", address: 0x60, reset: 7 },
  ]);
  const reset = new SharedPin(rig.pin(7));
  const sign = open(rig, "pca9956b", { reset });
  const panel = new PCA9552({ i2c: rig.i2c, address: 0x60, reset, delay: rig.delay });
  sign.setLevel(0, 128);
  panel.set(0, true);
  for (const source of [sign, panel]) {
    source.reset();
    assert.deepEqual([rig.currents("chip")[0], rig.board.chip("panel").register(6)], [0, 0x55]);
    sign.flush();
    panel.flush();
    assert.deepEqual([rig.currents("chip")[0], rig.board.chip("panel").register(6)], [11_250, 0x54]);
  }
  rig.assertLawful();
});

test("a constructor that fails leaves nothing open", () => {
  for (const part of ["pca9956b", "pca9745b"] as const) {
    const rig = new Rig([wiringOf(part)]);
    assert.throws(() => open(rig, part, { currentMicroamps: -1 }), RangeError);
    assert.throws(() => open(rig, part, { delay: undefined }), /delay/);
    assert.throws(() => open(rig, part, { oe: rig.pin(6), reset: rig.pin(6) }));
    assert.equal(rig.board.bus("wires").instances.size + rig.board.bus("chain").instances.size, 0);
    assert.equal(rig.board.pin(6).owner, undefined);
  }
});
