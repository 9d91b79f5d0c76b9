/** The PCA9956B, from its data sheet, revision 1.2. */
import { FAMILY_FIGURES } from "./family.js";
import { modelI2CPart } from "./i2c-chip.js";

export const PCA9956B_MODEL = modelI2CPart({
  ...FAMILY_FIGURES,
  name: "pca9956b",
  channelCount: 24,
  maxHz: 1_000_000,
  writableRegisters: [
    [0x00, 0x00, 0x89, 0x7f], // MODE1
    [0x01, 0x01, 0x05, 0x28], // MODE2
    [0x02, 0x07, 0xaa, 0xff], // LEDOUT
    [0x08, 0x08, 0xff, 0xff], // GRPPWM
    [0x09, 0x39, 0x00, 0xff], // GRPFREQ, PWM, IREF
    [0x3a, 0x3a, 0x08, 0x0f], // OFFSET
    [0x3b, 0x3d, 0xee, 0xfe], // SUBADR
    [0x3e, 0x3e, 0xe0, 0xfe], // ALLCALLADR
    [0x3f, 0x40, 0x00, 0x00], // PWMALL, IREFALL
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
    pwmall: 0x3f,
    irefall: 0x40,
    eflag0: 0x41,
  },
  reservedModeBits: [0, 0],
  microvoltsPerIrefStep: 900_000 / 4,
  solidAtFullPwm: false,
  maxOffset: 11,
  offsetFixedWhilePulsing: false,
  hasOE: true,
  detection: { kind: "continuous", falseOpenAboveOhms: 3600 },
  subadr1: 0x3b,
  autoIncrementRanges: [
    [0x00, 0x3e],
    [0x0a, 0x21],
    [0x00, 0x39],
    [0x08, 0x21],
  ],
  softwareResetMs: 1,
});
