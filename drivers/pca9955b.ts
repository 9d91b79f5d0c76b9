import type { ConstantCurrentPart } from "./constant-current/part.js";
import { defineConstantCurrentPart } from "./constant-current/part.js";
import { GradationGroups } from "./gradation/groups.js";
import type { I2CDriverOptions } from "./i2c/driver.js";
import { I2CDriver } from "./i2c/driver.js";

/** 16 constant-current channels on I²C, with gradation. It is not compatible with the PCA9955. */
export class PCA9955B extends I2CDriver {
  static readonly part: ConstantCurrentPart = defineConstantCurrentPart({
    name: "PCA9955B",
    bus: "i2c",
    channels: 16,
    maxHz: 1_000_000,
    addresses: { first: 0x01, last: 0x7d, pinLevels: 5, example: 0x15 },
    groupAddresses: [0x70, 0x76],
    hasOE: true,
    // Table 7
    map: {
      ledOut: 0x02,
      groupPwm: 0x06,
      pwm: 0x08,
      iref: 0x18,
      offset: 0x3f,
      subAddress: 0x40,
      pwmAll: 0x44,
      errorFlags: 0x46,
    },
    gradation: {
      groups: 4,
      settings: 0x28,
      modeSelect: 0x38,
      groupSelect: 0x3a,
      groupSelectBits: 2,
      control: 0x3e,
      controlShifts: [0, 2, 4, 6],
    },
    stepMicrovolts: 225_000,
    maxMicroamps: 57_375,
    minLevel: 8,
    // At 255 the output is fully on, and faults are not seen (§7.3.15).
    maxLevel: 254,
    faults: "flags",
    maxFaultRextOhms: 3000,
    maxOutputDelayNs: 1875,
    outputDelayNeedsDark: false,
    // §10.1
    thermal: { celsiusPerWatt: 39, supplyMicroamps: 20_000, busWatts: 0.012, shutdownCelsius: 130 },
  });

  constructor(options: I2CDriverOptions) {
    super(PCA9955B.part, options);
  }

  get gradation(): GradationGroups {
    return new GradationGroups(this.chip);
  }
}
