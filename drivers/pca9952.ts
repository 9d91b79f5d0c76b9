import type { ConstantCurrentPart } from "./constant-current/part.js";
import type { I2CDriverOptions } from "./i2c/driver.js";
import { FaultTestDriver, defineFaultTestPart } from "./i2c/fault-test-driver.js";

/** 16 constant-current channels on I²C, with an OE pin. */
export class PCA9952 extends FaultTestDriver {
  static readonly part: ConstantCurrentPart = defineFaultTestPart("PCA9952", 0x67, true);

  constructor(options: I2CDriverOptions) {
    super(PCA9952.part, options);
  }
}
