import { checkInteger } from "../common/check.js";
import { ConstantCurrentDriver } from "../constant-current/driver.js";
import type { ConstantCurrentPart } from "../constant-current/part.js";
import type { ConstantCurrentOptions } from "../constant-current/settings.js";
import { GradationGroups } from "../gradation/groups.js";
import type { SPIOptions } from "../io.js";
import { SPIChain } from "./chain.js";
import { MAX_CHAIN_LENGTH } from "./link.js";

/** Give `spi` for a chip on its own, or `chain` and `position` for one of several. */
export interface SPIDriverOptions extends ConstantCurrentOptions {
  spi?: SPIOptions;
  chain?: SPIChain;
  /** 0, the default, is the chip whose SDI is wired to the microcontroller. */
  position?: number;
}

/** A constant-current chip on SPI. All such parts have gradation. */
export abstract class SPIDriver extends ConstantCurrentDriver<SPIChain> {
  /** Set only on a chip on its own, so that a chained one spends no RAM on it. */
  declare private ownChain?: SPIChain;

  protected constructor(part: ConstantCurrentPart, options: SPIDriverOptions) {
    if (options.spi && options.chain) throw new TypeError("give spi or chain, not both");
    const position = checkInteger("position", options.position ?? 0, 0, MAX_CHAIN_LENGTH - 1);
    const chain = options.chain ?? new SPIChain({ spi: options.spi as SPIOptions });
    try {
      super(part, chain, position, options);
    } catch (error) {
      if (!options.chain) chain.close();
      throw error;
    }
    if (!options.chain) this.ownChain = chain;
  }

  get position(): number {
    return this.chip.location;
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
