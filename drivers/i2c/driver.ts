import { checkAddress } from "../common/part.js";
import { ConstantCurrentDriver } from "../constant-current/driver.js";
import type { ConstantCurrentPart } from "../constant-current/part.js";
import type { ConstantCurrentOptions } from "../constant-current/settings.js";
import type { I2COptions } from "../io.js";
import { I2CBank } from "./bank.js";

/** Give `i2c` for a chip on its own, or `bank` for one that is flushed with others. */
export interface I2CDriverOptions extends ConstantCurrentOptions {
  i2c?: I2COptions;
  bank?: I2CBank;
  /** The 7-bit address. It may be given in `i2c` instead. */
  address?: number;
}

/** A constant-current chip on I²C. */
export abstract class I2CDriver extends ConstantCurrentDriver<I2CBank> {
  protected constructor(part: ConstantCurrentPart, options: I2CDriverOptions) {
    const { i2c, bank } = options;
    if (i2c && bank) throw new TypeError("give i2c or bank, not both");
    const address = checkAddress(part, options.address ?? i2c?.address);
    super(part, bank ?? new I2CBank({ i2c: i2c as I2COptions }), address, options);
    bank?.prepareViews(part.channels);
  }

  get address(): number {
    return this.chip.location;
  }
}
