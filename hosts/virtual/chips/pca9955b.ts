/** The PCA9955B, from its data sheet, revision 2.2. What is not given here is the same as on the PCA9745B. */
import { modelI2CPart } from "./i2c-chip.js";
import { PCA9745B_MODEL_TABLE, PCA9745B_SHARED_REGISTERS } from "./pca9745b.js";

export const PCA9955B_MODEL = modelI2CPart({
  ...PCA9745B_MODEL_TABLE,
  name: "pca9955b",
  maxHz: 1_000_000,
  writableRegisters: [
    [0x00, 0x00, 0x89, 0x7f], // MODE1
    ...PCA9745B_SHARED_REGISTERS,
    [0x40, 0x42, 0xec, 0xfe], // SUBADR
    [0x43, 0x43, 0xe0, 0xfe], // ALLCALLADR
    [0x44, 0x45, 0x00, 0x00], // PWMALL, IREFALL
  ],
  addresses: { ...PCA9745B_MODEL_TABLE.addresses, pwmall: 0x44, irefall: 0x45, eflag0: 0x46 },
  reservedModeBits: [0, 0],
  subadr1: 0x40,
  autoIncrementRanges: [
    [0x00, 0x43],
    [0x08, 0x17],
    [0x00, 0x27],
    [0x06, 0x17],
  ],
  softwareResetMs: 1,
});
