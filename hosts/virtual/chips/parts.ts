/** The constant-current parts as data, from the register summary and bit tables of each data sheet. */
import type { PartName } from "../../../runner/board.js";
import type { Ratings } from "./chip-model.js";

export const MODE1 = 0x00;
export const MODE2 = 0x01;
export const LEDOUT0 = 0x02;

/** A first and a last register. */
export type Range = readonly [number, number];

/** A run of like registers: the first, the last, the reset value, and the bits that a write can change. */
type Run = readonly [number, number, number, number];

export interface Part extends Ratings {
  /** Every register that takes a write. Of the others, only the error flags exist. */
  readonly runs: readonly Run[];
  /** GRPFREQ follows it. */
  readonly grppwm: number;
  readonly pwm0: number;
  readonly iref0: number;
  readonly offset: number;
  /** IREFALL follows it, and then EFLAG0. */
  readonly pwmall: number;
  readonly maxOffset: number;
  /** Bits of MODE1 and MODE2 that can be written, but have no stated meaning. */
  readonly reservedModeBits: readonly [number, number];
  /** Whether faults are found by a test that the master starts, or all the time. */
  readonly detection: "test" | "continuous";
  /** Whether PWM FFh is fully on and blinds error detection, or is 255/256. */
  readonly solidAtFullPwm: boolean;
  readonly hasOE: boolean;
  readonly hasGradation: boolean;
  /** Absent on the SPI part. */
  readonly i2c?: I2CSide;
}

export interface I2CSide {
  /** SUBADR2, SUBADR3 and ALLCALLADR follow it. */
  readonly subadr1: number;
  /** The auto-increment range for each value of MODE1's AI1 and AI0. */
  readonly ranges: readonly Range[];
}

const TIMES = Object.freeze({ powerUpMs: 2, resetPulseMs: 0.0025, resetRecoveryMs: 1.5 });

const PCA9952: Part = deepFreeze({
  ...TIMES,
  channelCount: 16,
  maxHz: 1_000_000,
  runs: [
    [0x00, 0x00, 0x89, 0x7f], // MODE1
    [0x01, 0x01, 0x05, 0x28], // MODE2
    [0x02, 0x05, 0x00, 0xff], // LEDOUT
    [0x08, 0x08, 0xff, 0xff], // GRPPWM
    [0x09, 0x19, 0x00, 0xff], // GRPFREQ, PWM
    [0x22, 0x31, 0x00, 0xff], // IREF
    [0x3a, 0x3a, 0x08, 0x0f], // OFFSET
    [0x3b, 0x3d, 0xec, 0xfe], // SUBADR
    [0x3e, 0x3e, 0xe0, 0xfe], // ALLCALLADR
    [0x3f, 0x43, 0x00, 0x00], // RESERVED1 to 3, PWMALL, IREFALL
  ],
  grppwm: 0x08,
  pwm0: 0x0a,
  iref0: 0x22,
  offset: 0x3a,
  pwmall: 0x42,
  maxOffset: 15,
  reservedModeBits: [0, 0],
  detection: "test",
  solidAtFullPwm: false,
  hasOE: true,
  hasGradation: false,
  i2c: {
    subadr1: 0x3b,
    ranges: [
      [0x00, 0x41],
      [0x0a, 0x19],
      [0x00, 0x31],
      [0x08, 0x19],
    ],
  },
});

const PCA9956B: Part = deepFreeze({
  ...PCA9952,
  channelCount: 24,
  runs: [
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
  pwmall: 0x3f,
  maxOffset: 11,
  detection: "continuous",
  i2c: {
    subadr1: 0x3b,
    ranges: [
      [0x00, 0x3e],
      [0x0a, 0x21],
      [0x00, 0x39],
      [0x08, 0x21],
    ],
  },
});

const GRADATION_PART_RUNS: readonly Run[] = deepFreeze([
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
  [0x3e, 0x3e, 0x00, 0x55], // GRAD_CNTL, whose start bits belong to the gradation engine
  [0x3f, 0x3f, 0x08, 0x0f], // OFFSET
]);

const PCA9745B: Part = deepFreeze({
  ...TIMES,
  channelCount: 16,
  maxHz: 25_000_000,
  runs: [
    [0x00, 0x00, 0x00, 0x7f], // MODE1
    ...GRADATION_PART_RUNS,
    [0x40, 0x41, 0x00, 0x00], // PWMALL, IREFALL
  ],
  grppwm: 0x06,
  pwm0: 0x08,
  iref0: 0x18,
  offset: 0x3f,
  pwmall: 0x40,
  maxOffset: 15,
  reservedModeBits: [0x6f, 0x08],
  detection: "continuous",
  solidAtFullPwm: true,
  hasOE: true,
  hasGradation: true,
});

/** Not from a data sheet: the reset values and the ranges follow the pattern of its siblings. */
const PCA9955B: Part = deepFreeze({
  ...PCA9745B,
  maxHz: 1_000_000,
  runs: [
    [0x00, 0x00, 0x89, 0x7f], // MODE1
    ...GRADATION_PART_RUNS,
    [0x40, 0x42, 0xec, 0xfe], // SUBADR
    [0x43, 0x43, 0xe0, 0xfe], // ALLCALLADR
    [0x44, 0x45, 0x00, 0x00], // PWMALL, IREFALL
  ],
  pwmall: 0x44,
  reservedModeBits: [0, 0],
  i2c: {
    subadr1: 0x40,
    ranges: [
      [0x00, 0x43],
      [0x08, 0x17],
      [0x00, 0x27],
      [0x06, 0x17],
    ],
  },
});

export const PARTS: Readonly<Record<Exclude<PartName, "pca9552">, Part>> = deepFreeze({
  pca9952: PCA9952,
  pca9955: { ...PCA9952, hasOE: false },
  pca9955b: PCA9955B,
  pca9956b: PCA9956B,
  pca9745b: PCA9745B,
});

/** One channel's field in a bank of registers that holds four channels to a byte. */
export function twoBits(registers: Uint8Array, first: number, channel: number): number {
  return (registers[first + (channel >> 2)] >> ((channel & 3) << 1)) & 3;
}

/** XS keeps only frozen objects wholly in flash. */
function deepFreeze<const T extends object>(table: T): T {
  for (const value of Object.values(table)) if (typeof value === "object") deepFreeze(value);
  return Object.freeze(table);
}
