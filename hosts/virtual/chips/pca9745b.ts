/** The PCA9745B, from its data sheet, revision 1.1. */
import { FAMILY_FIGURES } from "./family.js";
import { freezeTable, type ModelRegisterRun, type SPIModelTable } from "./model-table.js";
import { modelSPIPart } from "./spi-chip.js";

/** Registers 01h to 3Fh, which the PCA9955B has too. */
export const PCA9745B_SHARED_REGISTERS: readonly ModelRegisterRun[] = freezeTable([
  [0x01, 0x01, 0x01, 0x2c], // MODE2
  [0x02, 0x05, 0xaa, 0xff], // LEDOUT
  [0x06, 0x06, 0xff, 0xff], // GRPPWM
  [0x07, 0x3a, 0x00, 0xff], // GRPFREQ, PWM, IREF, the four groups, GRAD_MODE_SEL, GRAD_GRP_SEL0
  [0x29, 0x29, 0x00, 0x7f], // Within that run, each STEP_TIME has a read-only bit.
  [0x2d, 0x2d, 0x00, 0x7f],
  [0x31, 0x31, 0x00, 0x7f],
  [0x35, 0x35, 0x00, 0x7f],
  [0x3b, 0x3b, 0x55, 0xff], // GRAD_GRP_SEL1 to 3
  [0x3c, 0x3c, 0xaa, 0xff],
  [0x3d, 0x3d, 0xff, 0xff],
  [0x3e, 0x3e, 0x00, 0x55], // GRAD_CNTL. Its start bits are not stored, but come from the running groups.
  [0x3f, 0x3f, 0x08, 0x0f], // OFFSET
]);

export const PCA9745B_MODEL_TABLE = freezeTable({
  ...FAMILY_FIGURES,
  name: "pca9745b",
  channelCount: 16,
  maxHz: 25_000_000,
  writableRegisters: [
    [0x00, 0x00, 0x00, 0x7f], // MODE1
    ...PCA9745B_SHARED_REGISTERS,
    [0x40, 0x41, 0x00, 0x00], // PWMALL, IREFALL
  ],
  addresses: {
    mode1: 0x00,
    mode2: 0x01,
    ledout0: 0x02,
    grppwm: 0x06,
    grpfreq: 0x07,
    pwm0: 0x08,
    iref0: 0x18,
    offset: 0x3f,
    pwmall: 0x40,
    irefall: 0x41,
    eflag0: 0x42,
  },
  reservedModeBits: [0x6f, 0x08],
  microvoltsPerIrefStep: 900_000 / 4,
  solidAtFullPwm: true,
  maxOffset: 15,
  offsetFixedWhilePulsing: false,
  hasOE: true,
  detection: { kind: "continuous", falseOpenAboveOhms: 3600 },
  gradation: {
    rampRate0: 0x28,
    modeSelect0: 0x38,
    groupSelect0: 0x3a,
    groupSelectBits: 2,
    controls: [
      [0x3e, 0x02, 0x01],
      [0x3e, 0x08, 0x04],
      [0x3e, 0x20, 0x10],
      [0x3e, 0x80, 0x40],
    ],
    cycleTimesMs: [0.5, 8],
    holdTimesMs: [0, 250, 500, 750, 1000, 2000, 4000, 6000],
    // These points are read off the PCA9955B's figure 5. The two data sheets have the same text on gradation.
    exponentialCurve: [
      [0, 0],
      [50, 4],
      [100, 12],
      [128, 17],
      [192, 68],
      [255, 237],
    ],
  },
  sdoDelayNs: 20,
  setupNs: 10,
} as const satisfies SPIModelTable);

export const PCA9745B_MODEL = modelSPIPart(PCA9745B_MODEL_TABLE);
