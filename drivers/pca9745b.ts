import { checkInteger } from "./common/check.js";
import { CurrentDriver } from "./current/driver.js";
import type { CurrentPart } from "./current/part.js";
import { currentPart } from "./current/part.js";
import type { CurrentOptions } from "./current/settings.js";
import { GradationGroups } from "./gradation/groups.js";
import type { SPIOptions } from "./io.js";
import { PCA9745BChain } from "./spi/chain.js";
import { MAX_HZ, MAX_LENGTH } from "./spi/link.js";

export { PCA9745BChain };
export { MAX_CHAIN_HZ, MAX_LENGTH as MAX_CHAIN_LENGTH } from "./spi/link.js";

/** Give `spi` for a chip on its own, or `chain` and `position` for one of several. */
export interface PCA9745BOptions extends CurrentOptions {
  spi?: SPIOptions;
  chain?: PCA9745BChain;
  /** 0, the default, is the chip whose SDI is wired to the microcontroller. */
  position?: number;
}

/** 16 constant-current channels on SPI, with gradation. */
export class PCA9745B extends CurrentDriver<PCA9745BChain> {
  static readonly part: CurrentPart = currentPart({
    name: "PCA9745B",
    bus: "spi",
    channels: 16,
    maxHz: MAX_HZ,
    groupAddresses: [],
    hasOE: true,
    // Table 4
    map: { groupPwm: 0x06, pwm: 0x08, iref: 0x18, offset: 0x3f, pwmAll: 0x40, errorFlags: 0x42 },
    // At 255 the output is fully on, and faults are not seen (§7.2.13).
    maxLevel: 254,
    faults: "flags",
    maxFaultRextOhms: 3000,
    hasGradation: true,
    maxOutputDelayNs: 1875,
    outputDelayNeedsDark: false,
    confirmed: true,
    // §9.1
    thermal: { celsiusPerWatt: 39, supplyMicroamps: 20_000, busWatts: 0, shutdownCelsius: 130 },
  });

  /** Set only on a chip on its own, so that a chained one spends no RAM on it. */
  declare private ownChain?: PCA9745BChain;

  constructor(options: PCA9745BOptions) {
    if (options.spi && options.chain) throw new TypeError("give spi or chain, not both");
    const position = checkInteger("position", options.position ?? 0, 0, MAX_LENGTH - 1);
    const chain = options.chain ?? new PCA9745BChain({ spi: options.spi as SPIOptions });
    try {
      super(PCA9745B.part, chain, position, options);
    } catch (error) {
      if (!options.chain) chain.close();
      throw error;
    }
    if (!options.chain) this.ownChain = chain;
  }

  get position(): number {
    return this.chip.place;
  }

  get gradation(): GradationGroups {
    return new GradationGroups(this.chip);
  }

  override close(): void {
    const chain = this.ownChain;
    this.ownChain = undefined;
    super.close();
    chain?.close();
  }
}
