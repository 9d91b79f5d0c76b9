import { type ConstantCurrentPart, defineConstantCurrentPart } from "./constant-current/part.js";
import { SPIDriver, type SPIDriverOptions } from "./spi/driver.js";

export { SPIChain, SPIChain as PCA9745BChain } from "./spi/chain.js";
export type { SPIDriverOptions as PCA9745BOptions };
export { MAX_CHAIN_HZ, MAX_CHAIN_LENGTH } from "./spi/link.js";

/** 16 constant-current channels on SPI, with gradation. */
export class PCA9745B extends SPIDriver {
  static readonly part: ConstantCurrentPart = defineConstantCurrentPart({
    name: "PCA9745B",
    bus: "spi",
    channels: 16,
    maxHz: 25_000_000,
    groupAddresses: [],
    hasOE: true,
    // Table 4
    map: {
      ledOut: 0x02,
      groupPwm: 0x06,
      pwm: 0x08,
      iref: 0x18,
      offset: 0x3f,
      pwmAll: 0x40,
      errorFlags: 0x42,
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
    // At 255 the output is fully on, and faults are not seen (§7.2.13).
    maxLevel: 254,
    faults: "flags",
    maxFaultRextOhms: 3000,
    maxOutputDelayNs: 1875,
    outputDelayNeedsDark: false,
    // §9.1
    thermal: { celsiusPerWatt: 39, supplyMicroamps: 20_000, busWatts: 0, shutdownCelsius: 130 },
  });

  constructor(options: SPIDriverOptions) {
    super(PCA9745B.part, options);
  }
}
