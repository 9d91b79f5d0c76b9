import { type ConstantCurrentPart, defineConstantCurrentPart } from "./constant-current/part.js";
import { SPIDriver, type SPIDriverOptions } from "./spi/driver.js";

export { SPIChain } from "./spi/chain.js";

/**
 * 24 constant-current channels on SPI, with gradation. The table follows NXP's two drivers for this part, as its data
 * sheet was not at hand. What they do not say is marked as assumed.
 */
export class PCA9957 extends SPIDriver {
  static readonly part: ConstantCurrentPart = defineConstantCurrentPart({
    name: "PCA9957",
    bus: "spi",
    channels: 24,
    // Assumed.
    maxHz: 10_000_000,
    groupAddresses: [],
    hasOE: true,
    map: {
      errorFlags: 0x02,
      ledOut: 0x08,
      groupPwm: 0x0e,
      pwm: 0x10,
      iref: 0x28,
      offset: 0x69,
      pwmAll: 0x6a,
    },
    gradation: {
      groups: 6,
      settings: 0x40,
      modeSelect: 0x58,
      groupSelect: 0x5b,
      groupSelectBits: 4,
      control: 0x67,
      // Groups 4 and 5 are in the upper half of the second register.
      controlShifts: [0, 2, 4, 6, 12, 14],
    },
    // A PCA9745B in its place would take PWM8 to PWM23 for currents.
    identifiedByResetMarker: true,
    // A step is 125 µA at 2 kΩ, where full scale is the most that an output may carry.
    stepMicrovolts: 250_000,
    maxMicroamps: 31_875,
    faults: "flags",
    autoSwitchOffDisable: 0x08,
    maxOutputDelayNs: 1375,
    // The rest is assumed to be as on the PCA9745B. The thermal resistance is left out, as the package differs.
    minLevel: 8,
    maxLevel: 254,
    maxFaultRextOhms: 3000,
    outputDelayNeedsDark: false,
    thermal: { supplyMicroamps: 20_000, busWatts: 0, shutdownCelsius: 130 },
  });

  constructor(options: SPIDriverOptions) {
    super(PCA9957.part, options);
  }
}
