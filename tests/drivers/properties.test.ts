import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { ChipError } from "../../drivers/common/driver.js";
import type { ConstantCurrentDriver, Mode } from "../../drivers/constant-current/driver.js";
import { I2CBank } from "../../drivers/i2c/bank.js";
import type { PCA9745B } from "../../drivers/pca9745b.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import type { Bank } from "../../drivers/constant-current/bank.js";
import { chainOf, I2C_DRIVERS, LIMIT_MICROAMPS, Rig } from "./rig.js";

const RUNS = { seed: 3, numRuns: Number(process.env.GLOWBUS_RUNS ?? 60) };

/** What the caller has asked of one chip, and the current that the data sheets make of it. */
class Asked {
  readonly levels: number[];
  readonly irefs: number[];
  readonly modes: Mode[];
  /** A gradation that only holds on, so that its current is known at any time. */
  readonly groups: (number | undefined)[] = [];
  readonly groupIrefs: number[] = [];
  groupLevel = 255;

  constructor(readonly driver: ConstantCurrentDriver) {
    const all = <T>(value: T) => new Array<T>(driver.part.channels).fill(value);
    this.levels = all(0);
    this.irefs = all(100);
    this.modes = all<Mode>("pwm");
  }

  currents() {
    return this.levels.map((level, channel) => {
      const solid = level === 255 && this.driver.part.hasGradation;
      const pwm = level < 8 ? 0 : solid ? 1 : level / 256;
      const duty = { off: 0, on: 1, pwm, group: (pwm * this.groupLevel) / 256 }[this.modes[channel]];
      const group = this.groups[channel];
      return 225 * (group === undefined ? this.irefs[channel] : this.groupIrefs[group]) * duty;
    });
  }
}

type Call = (asked: Asked) => void;

const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0, 128, 255));
const iref = fc.integer({ min: 1, max: 100 });
const channels = fc.array(fc.nat(23), { minLength: 1, maxLength: 12 });
const each = (asked: Asked, list: number[]) => list.map((channel) => channel % asked.levels.length);

const levelCall = fc.oneof(
  fc
    .array(fc.tuple(fc.nat(23), byte, fc.option(iref)), { maxLength: 30, size: "max" })
    .map((changes): Call => (asked) => {
      for (const [number, level, value] of changes) {
        const [channel] = each(asked, [number]);
        asked.driver.setLevel(channel, (asked.levels[channel] = level));
        if (value) asked.driver.setCurrent(channel, 225 * (asked.irefs[channel] = value));
      }
    }),
  byte.map(
    (level): Call =>
      (asked) =>
        asked.driver.setAllLevels(asked.levels.fill(level)[0]),
  ),
  iref.map(
    (value): Call =>
      (asked) =>
        asked.driver.setAllCurrents(225 * asked.irefs.fill(value)[0]),
  ),
);

const modeCall = fc.oneof(
  fc
    .tuple(channels, fc.constantFrom<Mode>("off", "on", "pwm", "group"))
    .map(([list, mode]): Call => (asked) => {
      for (const channel of each(asked, list)) asked.driver.setMode(channel, (asked.modes[channel] = mode));
    }),
  byte.map(
    (level): Call =>
      (asked) =>
        asked.driver.dimGroup((asked.groupLevel = level)),
  ),
  fc.nat(11).map(
    (steps): Call =>
      (asked) =>
        asked.driver.configure({ outputDelayNs: 125 * steps }),
  ),
  fc.constantFrom("stop", "ack").map((changeOn): Call => ({ driver }) => {
    if (driver.part.bus === "i2c") driver.configure({ changeOn });
  }),
  fc.tuple(channels, fc.option(fc.nat(3)), iref).map(([list, group, value]): Call => (asked) => {
    const { gradation } = asked.driver as PCA9745B;
    if (!gradation) return;
    for (const channel of each(asked, list)) asked.groups[channel] = group ?? undefined;
    if (group === null) return gradation.release(each(asked, list));
    asked.groupIrefs[group] = value;
    gradation.start(group, each(asked, list), { rampMs: 0, holdOnMs: 6000, currentMicroamps: 225 * value });
  }),
);

const rounds = (call: fc.Arbitrary<Call>) =>
  fc.array(
    fc.record({
      calls: fc.array(fc.tuple(fc.nat(3), call), { maxLength: 12, size: "max" }),
      failAfter: fc.option(fc.oneof(fc.nat(30), fc.nat(600)), { freq: 3, nil: undefined }),
    }),
    { minLength: 1, maxLength: 6 },
  );

function mixedBus() {
  const parts = Object.keys(I2C_DRIVERS) as (keyof typeof I2C_DRIVERS)[];
  const rig = new Rig(parts.map((part, index) => ({ name: part, part, address: 0x60 + index })));
  const bank = new I2CBank({ i2c: rig.i2c });
  const drivers = parts.map(
    (name, index) => new I2C_DRIVERS[name]({ bank, name, address: 0x60 + index, ...rig.basics }),
  );
  return { rig, bank, drivers, bus: "wires" };
}

function chain(sdo: boolean) {
  const { rig, chain: bank, drivers } = chainOf(4, { sdo });
  return { rig, bank, drivers, bus: "chain" };
}

const SETUPS: Record<string, () => { rig: Rig; bank: Bank; drivers: ConstantCurrentDriver[]; bus: string }> =
  {
    "a bus of four parts": mixedBus,
    "a chain": () => chain(true),
    "a chain without SDO": () => chain(false),
  };

function assertAsAsked(rig: Rig, chips: Asked[]) {
  for (const asked of chips)
    assert.deepEqual(rig.currents(asked.driver.name), asked.currents(), asked.driver.name);
  rig.assertLawful();
}

function tolerate(action: () => void) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof ChipError)) throw error;
  }
}

for (const [name, setUp] of Object.entries(SETUPS)) {
  test(`on ${name}, after any calls and failed writes, one good flush gives what was asked`, () => {
    const property = fc.property(rounds(fc.oneof(levelCall, modeCall)), (list) => {
      const { rig, bank, drivers, bus } = setUp();
      const chips = drivers.map((driver) => new Asked(driver));
      let highest = 0;
      rig.onTransfer = () => {
        for (const { name } of rig.board.chips) highest = Math.max(highest, ...rig.currents(name));
      };
      for (const { calls, failAfter } of list) {
        for (const [index, call] of calls) call(chips[index]);
        rig.board.bus(bus).failAfter(failAfter);
        tolerate(() => bank.flush());
      }
      rig.board.bus(bus).failAfter(undefined);
      bank.flush();
      assertAsAsked(rig, chips);
      assert.ok(highest <= LIMIT_MICROAMPS);
      assert.deepEqual(
        rig.traffic(() => bank.flush()),
        [],
      );
    });
    fc.assert(property, RUNS);
  });

  test(`on ${name}, no LED ever gets more than the larger of its old and new currents`, () => {
    const property = fc.property(rounds(fc.oneof(levelCall, levelCall, modeCall)), (list) => {
      const { rig, bank, drivers } = setUp();
      const chips = drivers.map((driver) => new Asked(driver));
      for (const { calls } of list) {
        for (const [index, call] of calls) call(chips[index]);
        rig.assertNoOvershoot(() => bank.flush());
        assertAsAsked(rig, chips);
      }
    });
    fc.assert(property, RUNS);
  });
}

test("a chain takes no more frames than the most registers changed in one chip", () => {
  const property = fc.property(rounds(levelCall), (list) => {
    const { rig, bank, drivers } = chain(true);
    const chips = drivers.map((driver) => new Asked(driver));
    const snapshot = () => chips.map(({ levels, irefs }) => [...levels, ...irefs]);
    bank.flush();
    for (const { calls } of list) {
      const before = snapshot();
      for (const [index, call] of calls) call(chips[index]);
      const changes = snapshot().map(
        (values, chip) => values.filter((value, at) => value !== before[chip][at]).length,
      );
      assert.ok(rig.traffic(() => bank.flush()).length <= Math.max(...changes));
    }
  });
  fc.assert(property, RUNS);
});

test("a PCA9552, after any masks and failed writes, is right after one good flush", () => {
  const step = fc.tuple(fc.nat(0xffff), fc.nat(0xffff), fc.option(fc.nat(10), { nil: undefined }));
  const property = fc.property(fc.array(step), (steps) => {
    const rig = new Rig([{ name: "panel", part: "pca9552", address: 0x60 }]);
    const driver = new PCA9552({ i2c: rig.i2c, address: 0x60 });
    let asked = 0;
    for (const [on, among, failAfter] of steps) {
      driver.setMask(on, among);
      asked = (asked & ~among) | (on & among);
      rig.board.bus("wires").failAfter(failAfter);
      tolerate(() => driver.flush());
    }
    rig.board.bus("wires").failAfter(undefined);
    driver.flush();
    assert.equal(
      rig.currents("panel").reduce((mask, current, pin) => (current ? mask | (1 << pin) : mask), 0),
      asked,
    );
  });
  fc.assert(property, RUNS);
});
