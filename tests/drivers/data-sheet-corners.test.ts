/** What the PCA9955B's figures and the data sheets' small print demand of the drivers. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { SharedPin } from "../../drivers/common/pin.js";
import { junctionTemperature } from "../../drivers/design.js";
import { PCA9745B } from "../../drivers/pca9745b.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9955B } from "../../drivers/pca9955b.js";
import { PCA9956B } from "../../drivers/pca9956b.js";
import { chainOf, LIMIT_MICROAMPS, open, Rig, single, wiringOf } from "./rig.js";

for (const part of ["pca9745b", "pca9955b"] as const) {
  function lit() {
    const { rig, driver, model } = single<PCA9745B>(part);
    driver.setAllLevels(255);
    driver.flush();
    /** Flushes, and gives channel 0's current in each of the next milliseconds. */
    const play = (ms: number) => {
      driver.flush();
      return Array.from({ length: ms }, (_, index) => ((rig.nowMs += index && 1), model.currentMicroamps(0)));
    };
    return { rig, driver, gradation: driver.gradation, play };
  }

  test(`every gradation that a ${part} can be asked for starts from dark, and repeats if it is to`, () => {
    for (let row = 0; row < 64; row++) {
      const [rampUp, holdOn, rampDown, holdOff, repeat, frozen] = [1, 2, 4, 8, 16, 32].map(
        (bit) => !!(row & bit),
      );
      const { rig, gradation, play } = lit();
      if (frozen) {
        gradation.start(0, 0, { rampMs: 0, holdOnMs: 6000 });
        assert.equal(play(5).at(-1), LIMIT_MICROAMPS);
        gradation.stop(0);
        play(1);
      }
      const wish = {
        rampMs: 101,
        rampUp,
        rampDown,
        holdOnMs: holdOn ? 250 : 0,
        holdOffMs: holdOff ? 250 : 0,
        repeat,
      };
      const { periodMs } = gradation.start(0, 0, wish);
      const currents = play(2 * periodMs + 5);
      const label = JSON.stringify({ ...wish, frozen });
      const lights = rampUp || rampDown || holdOn;
      assert.equal(currents[0], lights && !rampUp ? LIMIT_MICROAMPS : 0, label);
      assert.equal(Math.max(...currents), lights ? LIMIT_MICROAMPS : 0, label);
      const second = currents.slice(periodMs, 2 * periodMs);
      const restsAt = lights && !rampDown && !holdOff ? LIMIT_MICROAMPS : 0;
      assert.deepEqual(second, repeat ? currents.slice(0, periodMs) : second.map(() => restsAt), label);
      rig.assertLawful();
    }
  });

  test(`on a ${part}, a gentler gradation does not inherit the current at which the last one froze`, () => {
    const { gradation, play } = lit();
    gradation.start(0, 0, { rampMs: 0, holdOnMs: 6000 });
    play(5);
    gradation.start(0, 0, { rampMs: 100, currentMicroamps: 2250 });
    assert.equal(Math.max(...play(300)), 2250);
  });

  test(`a ${part}'s exponential ramp peaks where it was asked to, with room under the limit`, () => {
    // Figure 5 is read to about a step, and its linear trace is drawn 3 % low.
    for (const [currentMicroamps, least, most] of [
      [undefined, 0.9 * LIMIT_MICROAMPS, LIMIT_MICROAMPS / 1.04],
      [11_250, 11_025, 11_475],
      [2250, 2025, 2475],
    ]) {
      for (const curveComesFirst of [true, false]) {
        const { driver, gradation, play } = lit();
        if (curveComesFirst) driver.configure({ gradationCurve: "exponential" });
        gradation.start(0, 0, { rampMs: 500, currentMicroamps });
        driver.configure({ gradationCurve: "exponential" });
        const currents = play(1100);
        const peak = Math.max(...currents);
        assert.ok(peak >= least && peak <= most, `${peak} for ${currentMicroamps}`);
        assert.ok(Math.abs(currents.indexOf(peak) - 500) < 60);
      }
    }
  });

  test(`a ${part} stays under its limit when the curve turns linear, running or frozen`, () => {
    for (const stops of [false, true]) {
      const { rig, driver, gradation, play } = lit();
      driver.configure({ gradationCurve: "exponential" });
      gradation.start(0, 0, { rampMs: 100, holdOnMs: 500 });
      play(200);
      if (stops) gradation.stop(0);
      assert.throws(() => driver.writeRegister("MODE2", 0), /EXP_EN/);
      driver.configure({ gradationCurve: "linear" });
      const seen: number[] = [];
      rig.onTransfer = () => seen.push(rig.currents("chip")[0]);
      const peak = Math.max(...play(800), ...seen);
      assert.ok(stops ? peak === 0 : peak <= LIMIT_MICROAMPS && peak > 0.85 * LIMIT_MICROAMPS, `${peak}`);
    }
  });

  test(`a ${part} cannot judge a channel under gradation, at a gain near zero, or while another holds OE high`, () => {
    const rig = new Rig([wiringOf(part, { oe: 6 })]);
    const oe = new SharedPin(rig.pin(6));
    const driver = open(rig, part, { oe }) as PCA9745B;
    const other = new PCA9956B({ i2c: rig.i2c, address: 0x30, oe, ...rig.basics });
    driver.setAllLevels(128);
    driver.gradation.start(0, 0, { rampMs: 100 });
    driver.setCurrent(1, 225);
    driver.flush();
    assert.equal(driver.canJudge(2), false);
    other.close();
    assert.deepEqual(
      [0, 1, 2].map((channel) => driver.canJudge(channel)),
      [false, false, true],
    );
  });
}

test("a chip that was reset unseen never gets an exponential ramp's IREF without the curve", () => {
  for (const mend of ["refresh", "start"]) {
    const { rig, chain, drivers } = chainOf(1, { sdo: false });
    const [driver] = drivers;
    driver.configure({ gradationCurve: "exponential" });
    driver.setLevel(0, 255);
    driver.gradation.start(0, 0, { rampMs: 0, holdOnMs: 6000 });
    chain.flush();
    chain.refresh(8);
    rig.board.chip("p0").brownout();
    rig.nowMs += 3;
    if (mend === "start") {
      driver.setLevel(9, 255);
      driver.setCurrent(9, 2250);
      driver.gradation.start(1, 9, { rampMs: 0, holdOnMs: 6000 });
      chain.flush();
    } else chain.refresh();
    const peak = Math.max(...rig.currents("p0"));
    assert.ok(peak > 0 && peak <= LIMIT_MICROAMPS, `${mend}: ${peak}`);
  }
});

test("a PCA9956B in place of a PCA9955, or the reverse, is named before any level is written", () => {
  for (const [part, Driver, message] of [
    ["pca9956b", PCA9955, /like a PCA9956B, not a PCA9955$/],
    ["pca9955", PCA9956B, /like a PCA9955 or PCA9952, not a PCA9956B$/],
  ] as const) {
    // Earlier firmware may have left any auto-increment range, and any outputs on.
    for (const mode1 of [0x00, 0x20, 0x40, 0x60]) {
      const rig = new Rig([wiringOf(part)]);
      rig.poke("chip", [0x03, 0x95], [0x04, 0x55], [0x00, mode1]);
      const driver = new Driver({ i2c: rig.i2c, address: 0x61, ...rig.basics });
      driver.setAllLevels(255);
      assert.throws(() => driver.flush(), { message, trouble: "wrongPart" });
      for (const { direction, bytes } of rig.transfers)
        if (direction === "w" && bytes.length > 1) assert.ok((bytes[0] & 0x7f) + bytes.length - 2 <= 0x05);
      rig.assertLawful();
    }
  }
});

test("a PCA9955B answers at 0x70 and 0x76 after power-up, and not at 0x77", () => {
  assert.deepEqual(PCA9955B.part.groupAddresses, [0x70, 0x76]);
});

test("a junction is too hot from 125 °C, the limiting value, although the outputs shut down only at 130", () => {
  // PCA9955B §10.1: 0.946 W and 86.894 °C at an ambient 50 °C.
  const at = (ambientCelsius: number) =>
    junctionTemperature(PCA9955B.part, { ambientCelsius, currentMicroamps: 30_000, mismatchVolts: 1 });
  assert.equal(at(50).junctionCelsius.toFixed(3), "86.894");
  assert.deepEqual([at(88).overheats, at(88.2).overheats], [false, true]);
});

test("one chip whose SDO is wired is clocked no faster than read-back allows", () => {
  for (const [sdo, hz] of [
    [true, 16_666_666],
    [false, 25_000_000],
  ] as const) {
    const rig = new Rig([wiringOf("pca9745b")], { sdo });
    open(rig, "pca9745b", { spi: { ...rig.spi, hz: 25_000_000 } }).flush();
    assert.equal(rig.board.bus("chain").hz, hz);
    rig.assertLawful();
  }
});
