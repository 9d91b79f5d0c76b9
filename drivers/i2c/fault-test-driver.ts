/** What the PCA9952 and PCA9955 share: they differ only in one pin, which is OE or a fourth address bit. */
import { ChipError } from "../common/driver.js";
import { deepFreeze } from "../common/part.js";
import type { ChannelFault, FaultMasks } from "../constant-current/faults.js";
import { listFaults, performFaultTest } from "../constant-current/faults.js";
import type { ConstantCurrentPart } from "../constant-current/part.js";
import { defineConstantCurrentPart } from "../constant-current/part.js";
import { I2CDriver } from "./driver.js";

/** Table 6 */
const MAP = deepFreeze({
  ledOut: 0x02,
  groupPwm: 0x08,
  pwm: 0x0a,
  iref: 0x22,
  offset: 0x3a,
  subAddress: 0x3b,
  pwmAll: 0x42,
  errorFlags: 0x44,
});

export function defineFaultTestPart(name: string, lastAddress: number, hasOE: boolean): ConstantCurrentPart {
  return defineConstantCurrentPart({
    name,
    bus: "i2c",
    channels: 16,
    maxHz: 1_000_000,
    addresses: { first: 0x60, last: lastAddress, pinLevels: 2, example: 0x60 },
    groupAddresses: [0x70, 0x76],
    hasOE,
    map: MAP,
    stepMicrovolts: 225_000,
    maxMicroamps: 57_375,
    minLevel: 8,
    maxLevel: 255,
    faults: "test",
    maxFaultRextOhms: Infinity,
    maxOutputDelayNs: 1875,
    outputDelayNeedsDark: true,
    // §10.1
    thermal: { celsiusPerWatt: 31, supplyMicroamps: 12_000, busWatts: 0.024, shutdownCelsius: 125 },
  });
}

/** A chip that finds faults only in a test. */
export abstract class FaultTestDriver extends I2CDriver {
  /**
   * Flushes, and tests every channel that has a current and is not in mode `off`. The outputs go dark for a
   * moment, and come back as they were. If any LED is open, shorted ones are not reported.
   */
  testFaults(): ChannelFault[] {
    return listFaults(this.runFaultTest());
  }

  /** `testFaults` as a bit for each channel. */
  runFaultTest(): FaultMasks {
    this.flush();
    if (this.suspended) throw new ChipError(this.name, "silent", "the chip is suspended");
    performFaultTest(this.chip);
    return this.readFaultMasks();
  }
}
