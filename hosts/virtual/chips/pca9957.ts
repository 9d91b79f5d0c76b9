/**
 * The PCA9957. The register map and the bit fields are those of NXP's two drivers for it, and the current scale
 * is from the first page of its data sheet. The rest of that data sheet was not available, so the reset values,
 * the waits and the limits of error detection are assumed to be the PCA9745B's.
 */
import { PCA9745B_MODEL_TABLE } from "./pca9745b.js";
import { modelSPIPart } from "./spi-chip.js";

export const PCA9957_MODEL = modelSPIPart({
  ...PCA9745B_MODEL_TABLE,
  name: "pca9957",
  channelCount: 24,
  // This limit is an assumption. It is set below the PCA9745B's, to be safe.
  maxHz: 10_000_000,
  writableRegisters: [
    [0x00, 0x00, 0x00, 0x7f], // MODE1
    [0x01, 0x01, 0x01, 0x2c], // MODE2
    [0x08, 0x0d, 0xaa, 0xff], // LEDOUT
    [0x0e, 0x0e, 0xff, 0xff], // GRPPWM
    [0x0f, 0x5a, 0x00, 0xff], // GRPFREQ, PWM, IREF, the six groups, GRAD_MODE_SEL
    [0x41, 0x41, 0x00, 0x7f], // Within that run, each STEP_TIME has a read-only bit.
    [0x45, 0x45, 0x00, 0x7f],
    [0x49, 0x49, 0x00, 0x7f],
    [0x4d, 0x4d, 0x00, 0x7f],
    [0x51, 0x51, 0x00, 0x7f],
    [0x55, 0x55, 0x00, 0x7f],
    [0x5b, 0x5c, 0x00, 0x77], // GRAD_GRP_SEL0 to 11. Each group starts with four channels.
    [0x5d, 0x5e, 0x11, 0x77],
    [0x5f, 0x60, 0x22, 0x77],
    [0x61, 0x62, 0x33, 0x77],
    [0x63, 0x64, 0x44, 0x77],
    [0x65, 0x66, 0x55, 0x77],
    [0x67, 0x67, 0x00, 0x55], // GRAD_CNTL0 and 1. Their start bits come from the running groups.
    [0x68, 0x68, 0x00, 0x50],
    [0x69, 0x69, 0x08, 0x0f], // OFFSET
    [0x6a, 0x6b, 0x00, 0x00], // PWMALL, IREFALL
  ],
  addresses: {
    mode1: 0x00,
    mode2: 0x01,
    eflag0: 0x02,
    ledout0: 0x08,
    grppwm: 0x0e,
    grpfreq: 0x0f,
    pwm0: 0x10,
    iref0: 0x28,
    offset: 0x69,
    pwmall: 0x6a,
    irefall: 0x6b,
  },
  reservedModeBits: [0x6f, 0],
  // An IREF step is 125 µA at 2 kΩ.
  microvoltsPerIrefStep: 125 * 2000,
  maxOffset: 11,
  detection: { ...PCA9745B_MODEL_TABLE.detection, autoSwitchOffDisableBit: 0x08 },
  gradation: {
    ...PCA9745B_MODEL_TABLE.gradation,
    rampRate0: 0x40,
    modeSelect0: 0x58,
    groupSelect0: 0x5b,
    groupSelectBits: 4,
    controls: [
      [0x67, 0x02, 0x01],
      [0x67, 0x08, 0x04],
      [0x67, 0x20, 0x10],
      [0x67, 0x80, 0x40],
      // Both of NXP's drivers put groups 4 and 5 in the upper half of GRAD_CNTL1.
      [0x68, 0x20, 0x10],
      [0x68, 0x80, 0x40],
    ],
  },
});
