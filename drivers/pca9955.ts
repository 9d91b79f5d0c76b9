import type { ConstantCurrentPart } from "./constant-current/part.js";
import type { I2CDriverOptions } from "./i2c/driver.js";
import { FaultTestDriver, defineFaultTestPart } from "./i2c/fault-test-driver.js";

/** 16 constant-current channels on I²C, without an OE pin. It is not the PCA9955B. */
export class PCA9955 extends FaultTestDriver {
  static readonly part: ConstantCurrentPart = defineFaultTestPart("PCA9955", 0x6f, false);

  constructor(options: I2CDriverOptions) {
    super(PCA9955.part, options);
  }
}
