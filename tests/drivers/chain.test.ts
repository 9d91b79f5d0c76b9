import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { PCA9745B, PCA9745BChain } from "../../drivers/pca9745b.js";
import { chainOf, Rig } from "./rig.js";

test("the first word of a frame is the farthest chip's, and idle chips get no-ops", () => {
  const { rig, chain, drivers } = chainOf(3);
  chain.flush();
  drivers[0].setLevels([0x11, 0x22]);
  drivers[2].setAllLevels(0x33);
  assert.deepEqual(
    rig.traffic(() => chain.flush()),
    ["80 33 ff ff 10 11", "ff ff ff ff 12 22"],
  );
});

test("mode changes share their frames with other chips' levels", () => {
  const { rig, chain, drivers } = chainOf(3);
  chain.flush();
  drivers[0].setMode(0, "on");
  drivers[0].setLevel(0, 9);
  drivers[1].setLevels([1, 2]);
  drivers[2].setMode(0, "on");
  drivers[2].setMode(1, "off");
  assert.deepEqual(
    rig.traffic(() => chain.flush()),
    ["04 a1 10 01 10 09", "ff ff 12 02 04 a9"],
  );
});

for (const length of [1, 2, 63, 64]) {
  test(`a chain of ${length} is measured, written and read, in transfers that a Pico can make`, () => {
    const { rig, chain, drivers } = chainOf(length);
    drivers.forEach((driver, position) => driver.setLevel(7, 100 + position));
    chain.flush();
    assert.equal(chain.measureLength(), length);
    drivers.forEach((driver, position) => {
      assert.equal(rig.board.chip(`p${position}`).register(0x0f), 100 + position);
      assert.equal(driver.readRegister("PWM7"), 100 + position);
    });
    assert.ok(rig.transfers.every(({ bytes }) => bytes.length <= 255));
    rig.assertLawful();
  });
}

test("measuring a chain only reads, and is not fooled by what the chips last held", () => {
  const { rig, chain } = chainOf(4, { declared: 0 });
  rig.poke("p0", [0x08, 0x03]);
  const [frame] = rig.traffic(() => assert.equal(chain.measureLength(), 4));
  assert.equal(frame, `03 ff${" ff ff".repeat(64)}`);
});

for (const setup of [{ sdo: true }, { sdo: false, length: 5 }]) {
  test(`chips without a driver get only no-ops, with SDO ${setup.sdo ? "wired" : "unwired"}`, () => {
    const { rig, chain, drivers } = chainOf(5, { declared: 3, ...setup });
    drivers[1].close();
    for (const position of [0, 2]) drivers[position].setLevels([128, 64, 32]);
    chain.flush();
    chain.refresh();
    const iref = (position: number) => rig.board.chip(`p${position}`).register(0x18);
    assert.deepEqual([0, 1, 2, 3, 4].map(iref), [100, 0, 100, 0, 0]);
    rig.assertLawful();
  });
}

test("a driver beyond the end of the chain fails alone", () => {
  const { rig, chain, drivers } = chainOf(2, { declared: 3 });
  drivers[1].setLevel(0, 128);
  assert.throws(() => chain.flush(), /p2: no chip answers: the chain has 2/);
  assert.equal(rig.currents("p1")[0], 11_250);
  assert.deepEqual([...chain.readStatus()], [0, 0, Status.silent]);
});

test("three frames give the status of every position", () => {
  const { rig, chain, drivers } = chainOf(4);
  for (const driver of drivers) driver.setAllLevels(128);
  chain.flush();
  rig.board.chip("p0").setOverheated(true);
  rig.board.chip("p1").setFault(3, "short");
  rig.board.chip("p3").brownout();
  rig.nowMs += 2;
  const frames = rig.traffic(() =>
    assert.deepEqual([...chain.readStatus()], [Status.overTemperature, Status.fault, 0, Status.reset]),
  );
  assert.deepEqual([frames.length, chain.broken], [3, false]);
});

for (const stuck of [0x00, 0xff]) {
  test(`an input stuck at ${stuck} means that no chip answers, not LED faults`, () => {
    const { rig, chain, drivers } = chainOf(2);
    chain.flush();
    rig.board.spiBus("chain").stuckInput = stuck;
    assert.throws(() => drivers[0].readFaults(), /p0: no chip answers/);
    assert.throws(() => drivers[1].readStatus(), /p1: no chip answers/);
    assert.deepEqual([[...chain.readStatus()], chain.broken], [[Status.silent, Status.silent], true]);
    assert.equal(chain.measureLength(), 0);
  });
}

test("chips before a break play on, and those after it catch up when it is mended", () => {
  const { rig, chain, drivers } = chainOf(3);
  chain.flush();
  rig.board.chip("p1").unplug();
  assert.ok(chain.readStatus().every((status) => status === Status.silent));
  for (const driver of drivers) driver.setLevel(0, 128);
  chain.flush();
  const firsts = () => ["p0", "p1", "p2"].map((name) => rig.currents(name)[0]);
  assert.deepEqual(firsts(), [11_250, 0, 0]);
  rig.board.chip("p1").plug();
  rig.nowMs += 2;
  chain.readStatus();
  assert.deepEqual([chain.broken, chain.needsFlush], [false, true]);
  chain.flush();
  assert.deepEqual(firsts(), [11_250, 11_250, 11_250]);
  rig.assertLawful();
});

test("writes that a brown-out kept from the chips after it are made up, without flicker", () => {
  const { rig, chain, drivers } = chainOf(2);
  drivers[1].setLevel(1, 64);
  chain.flush();
  rig.board.chip("p0").brownout();
  drivers[1].setLevel(0, 128);
  chain.flush();
  rig.nowMs += 2;
  assert.deepEqual([...chain.readStatus()], [Status.reset, 0]);
  rig.onTransfer = () => assert.equal(rig.currents("p1")[1], 5625);
  chain.flush();
  assert.equal(rig.currents("p1")[0], 11_250);
});

test("with SDO unwired, a round of refreshes restores a reset chip and disturbs no other", () => {
  const { rig, chain, drivers } = chainOf(3, { sdo: false });
  for (const driver of drivers) {
    driver.setAllLevels(128);
    driver.setMode(1, "group");
    driver.dimGroup(128);
    driver.gradation.start(0, 2, { rampMs: 1000 });
  }
  drivers[0].gradation.start(1, 3, { rampMs: 2000, rampDown: false, repeat: false });
  chain.flush();
  assert.throws(() => drivers[0].readStatus(), /cannot be read/);
  rig.board.chip("p1").brownout();
  rig.nowMs += 300;
  const others = () => [rig.currents("p0"), rig.currents("p2")];
  const before = others();
  rig.onTransfer = () => assert.deepEqual(others(), before);
  const frames = rig.traffic(() =>
    assert.deepEqual(
      [10, 40, 40].map((n) => chain.refresh(n)),
      [false, false, true],
    ),
  );
  assert.equal(frames.length, 64);
  assert.deepEqual(rig.currents("p1").slice(0, 2), [11_250, 5625]);
  assert.deepEqual(
    ["p0", "p1"].map((name) => rig.board.chip(name).register(0x3e)),
    [0x0b, 0x03],
  );
  rig.onTransfer = undefined;
  rig.nowMs += 3000;
  chain.refresh();
  assert.equal(rig.board.chip("p0").register(0x3e), 0x03, "a finished single shot is not played again");
  rig.assertLawful();
});

test("the SPI class is opened in mode 0 with an active-low select, which is raised at once", () => {
  const calls: unknown[] = [];
  class Recorder {
    constructor(settings: object) {
      calls.push(settings);
    }
    write = () => assert.fail("no traffic is due");
    transfer = this.write;
    flush = (deselect?: boolean) => calls.push(deselect);
    close() {}
  }
  new PCA9745BChain({ spi: { io: Recorder, select: 17, in: undefined } });
  assert.deepEqual(calls, [{ io: Recorder, select: 17, hz: 10_000_000, mode: 0, active: 0 }, true]);
});

test("a position or a clock that a chain cannot have is refused", () => {
  const rig = new Rig([]);
  const chain = new PCA9745BChain({ spi: { ...rig.spi, hz: 20_000_000 } });
  new PCA9745B({ chain, ...rig.basics });
  assert.throws(() => new PCA9745B({ chain, ...rig.basics }), /position 0 is taken/);
  assert.throws(() => new PCA9745B({ chain, position: 1, ...rig.basics }), /spi.hz of a chain/);
  assert.throws(() => new PCA9745B({ chain, position: 64, ...rig.basics }), /position/);
});
