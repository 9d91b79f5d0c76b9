/** What the PCA9952 and PCA9955 share: they differ only in one pin, which is OE or a fourth address bit. */
import { ChipError } from "../common/driver.js";
import { frozen } from "../common/part.js";
import type { Fault } from "../current/faults.js";
import { runFaultTest } from "../current/faults.js";
import type { CurrentPart } from "../current/part.js";
import { currentPart } from "../current/part.js";
import { I2CDriver } from "./driver.js";

/** Table 6 */
const MAP = frozen({
  groupPwm: 0x08,
  pwm: 0x0a,
  iref: 0x22,
  offset: 0x3a,
  subAddress: 0x3b,
  pwmAll: 0x42,
  errorFlags: 0x44,
});

export function testedPart(name: string, lastAddress: number, hasOE: boolean): CurrentPart {
  return currentPart({
    name,
    bus: "i2c",
    channels: 16,
    maxHz: 1_000_000,
    addresses: { first: 0x60, last: lastAddress, pinLevels: 2 },
    groupAddresses: [0x70, 0x76],
    hasOE,
    map: MAP,
    maxLevel: 255,
    faults: "test",
    maxFaultRextOhms: Infinity,
    hasGradation: false,
    maxOutputDelayNs: 1875,
    outputDelayNeedsDark: true,
    confirmed: true,
    // §10.1
    thermal: { celsiusPerWatt: 31, supplyMicroamps: 12_000, busWatts: 0.024, shutdownCelsius: 125 },
  });
}

/** A chip that finds faults only in a test. */
export abstract class TestedDriver extends I2CDriver {
  /**
   * Flushes, and tests every channel that has a current and is not in mode `off`. The outputs go dark for a
   * moment, and come back as they were. If any LED is open, shorted ones are not reported.
   */
  testFaults(): Fault[] {
    this.flush();
    if (this.suspended) throw new ChipError(this.name, "silent", "the chip is suspended");
    runFaultTest(this.chip);
    return this.readFaults();
  }
}
