/** The PCA9952 and PCA9955, from their data sheet, revision 7.2. Only the PCA9952 has an OE pin. */
import { FAMILY_FIGURES } from "./family.js";
import { modelI2CPart } from "./i2c-chip.js";
import { freezeTable, type I2CModelTable } from "./model-table.js";

const TABLE: I2CModelTable = freezeTable({
  ...FAMILY_FIGURES,
  name: "pca9952",
  channelCount: 16,
  maxHz: 1_000_000,
  writableRegisters: [
    [0x00, 0x00, 0x89, 0x7f], // MODE1
    [0x01, 0x01, 0x05, 0x28], // MODE2
    [0x02, 0x05, 0x00, 0xff], // LEDOUT
    [0x08, 0x08, 0xff, 0xff], // GRPPWM
    [0x09, 0x19, 0x00, 0xff], // GRPFREQ, PWM
    [0x22, 0x31, 0x00, 0xff], // IREF
    [0x3a, 0x3a, 0x08, 0x0f], // OFFSET
    [0x3b, 0x3d, 0xec, 0xfe], // SUBADR
    [0x3e, 0x3e, 0xe0, 0xfe], // ALLCALLADR
    [0x3f, 0x3f, 0x00, 0xff], // RESERVED1
    [0x40, 0x43, 0x00, 0x00], // RESERVED2 and 3, PWMALL, IREFALL
  ],
  addresses: {
    mode1: 0x00,
    mode2: 0x01,
    ledout0: 0x02,
    grppwm: 0x08,
    grpfreq: 0x09,
    pwm0: 0x0a,
    iref0: 0x22,
    offset: 0x3a,
    pwmall: 0x42,
    irefall: 0x43,
    eflag0: 0x44,
  },
  reservedModeBits: [0, 0],
  microvoltsPerIrefStep: 900_000 / 4,
  solidAtFullPwm: false,
  maxOffset: 15,
  offsetFixedWhilePulsing: true,
  hasOE: true,
  detection: { kind: "test", testMs: 0.052 },
  subadr1: 0x3b,
  autoIncrementRanges: [
    [0x00, 0x41],
    [0x0a, 0x19],
    [0x00, 0x31],
    [0x08, 0x19],
  ],
  softwareResetMs: 1,
});

export const PCA9952_MODEL = modelI2CPart(TABLE);
export const PCA9955_MODEL = modelI2CPart({ ...TABLE, name: "pca9955", hasOE: false });
