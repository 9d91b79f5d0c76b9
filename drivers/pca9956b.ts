import type { ConstantCurrentPart } from "./constant-current/part.js";
import { defineConstantCurrentPart } from "./constant-current/part.js";
import type { I2CDriverOptions } from "./i2c/driver.js";
import { I2CDriver } from "./i2c/driver.js";

/** 24 constant-current channels on I²C. */
export class PCA9956B extends I2CDriver {
  static readonly part: ConstantCurrentPart = defineConstantCurrentPart({
    name: "PCA9956B",
    bus: "i2c",
    channels: 24,
    maxHz: 1_000_000,
    addresses: { first: 0x01, last: 0x7d, pinLevels: 5, example: 0x15 },
    groupAddresses: [0x70, 0x77],
    hasOE: true,
    // Table 7
    map: {
      ledOut: 0x02,
      groupPwm: 0x08,
      pwm: 0x0a,
      iref: 0x22,
      offset: 0x3a,
      subAddress: 0x3b,
      pwmAll: 0x3f,
      errorFlags: 0x41,
    },
    stepMicrovolts: 225_000,
    maxMicroamps: 57_375,
    minLevel: 8,
    maxLevel: 255,
    faults: "flags",
    maxFaultRextOhms: 3000,
    maxOutputDelayNs: 1375,
    outputDelayNeedsDark: false,
    // §10.1
    thermal: { celsiusPerWatt: 33.9, supplyMicroamps: 20_000, busWatts: 0.012, shutdownCelsius: 130 },
  });

  constructor(options: I2CDriverOptions) {
    super(PCA9956B.part, options);
  }
}
