import type { CurrentPart } from "./current/part.js";
import type { I2CDriverOptions } from "./i2c/driver.js";
import { TestedDriver, testedPart } from "./i2c/tested.js";

/** 16 constant-current channels on I²C, with an OE pin. */
export class PCA9952 extends TestedDriver {
  static readonly part: CurrentPart = testedPart("PCA9952", 0x67, true);

  constructor(options: I2CDriverOptions) {
    super(PCA9952.part, options);
  }
}
