/** The shape of the table that describes one constant-current part. Each part's file fills it in. */
import type { ModelRatings } from "./chip-model.js";

/** Neighbouring registers that are alike. A later run overrides an earlier one where they overlap. */
export type ModelRegisterRun = readonly [
  first: number,
  last: number,
  resetValue: number,
  writableBits: number,
];

/** Register addresses, under their data-sheet names. A name that ends in 0 is the first of several. */
interface Addresses {
  readonly mode1: number;
  readonly mode2: number;
  readonly ledout0: number;
  readonly grppwm: number;
  readonly grpfreq: number;
  readonly pwm0: number;
  readonly iref0: number;
  readonly offset: number;
  readonly pwmall: number;
  readonly irefall: number;
  readonly eflag0: number;
}

/** The chip looks for faults only in a test that the master starts, and has one flag bit for each channel. */
interface DetectionByTest {
  readonly kind: "test";
  readonly testMs: number;
}

/** The chip looks for faults all the time, and has two flag bits for each channel. */
interface ContinuousDetection {
  readonly kind: "continuous";
  /** With a larger Rext, the chip may call a healthy LED open. The model always does. */
  readonly falseOpenAboveOhms: number;
  /** Present if the chip switches a faulty output off by itself: the bit of MODE2 that prevents it. */
  readonly autoSwitchOffDisableBit?: number;
}

export interface GradationTable {
  /** The address of RAMP_RATE_GRP0. Each group has RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP in a row. */
  readonly rampRate0: number;
  /** The address of GRAD_MODE_SEL0, which has one bit for each channel. */
  readonly modeSelect0: number;
  /** The address of GRAD_GRP_SEL0, and the width of each channel's field from there on. */
  readonly groupSelect0: number;
  readonly groupSelectBits: 2 | 4;
  /** One entry for each group: its GRAD_CNTL register, and its two bits in that register. */
  readonly controls: readonly (readonly [address: number, startBit: number, continuousBit: number])[];
  /** The cycle time for each value of STEP_TIME's bit 6. */
  readonly cycleTimesMs: readonly [fast: number, slow: number];
  /** The hold time for each value of a time field in HOLD_CNTL. */
  readonly holdTimesMs: readonly number[];
  /** Points on the exponential curve, from input 0 to input 255. The curve is straight between them. */
  readonly exponentialCurve: readonly (readonly [input: number, output: number])[];
}

export interface ModelTable extends ModelRatings {
  /** The part's name in a show file. */
  readonly name: string;
  /** Every register that takes a write. Of the others, only the error flags exist. */
  readonly writableRegisters: readonly ModelRegisterRun[];
  readonly addresses: Addresses;
  /** Bits that can be written, but have no stated meaning. Setting one is a violation. */
  readonly reservedModeBits: readonly [mode1: number, mode2: number];
  /** Divided by Rext in ohms, this is the current of one IREF step in microamps. */
  readonly microvoltsPerIrefStep: number;
  /** Edge-rate control swallows shorter pulses, and error detection skips them. */
  readonly lowestPwm: number;
  /** If true, PWM FFh is fully on and error detection skips it. If false, it is a duty of 255/256. */
  readonly solidAtFullPwm: boolean;
  /** The rate of group blinking when GRPFREQ is 0. */
  readonly fastestBlinkHz: number;
  /** How long the oscillator takes to start after a sleep. */
  readonly oscillatorStartMs: number;
  readonly maxOffset: number;
  /** Whether the data sheet forbids a change of OFFSET while an output pulses. */
  readonly offsetFixedWhilePulsing: boolean;
  /** Below this gain, the model reports a healthy LED as shorted. */
  readonly lowestReliableGain: number;
  readonly hasOE: boolean;
  readonly detection: DetectionByTest | ContinuousDetection;
  readonly gradation?: GradationTable;
}

export interface I2CModelTable extends ModelTable {
  /** The address of SUBADR1. SUBADR2, SUBADR3 and ALLCALLADR follow it. */
  readonly subadr1: number;
  /** The range for each value of MODE1's AI1 and AI0. */
  readonly autoIncrementRanges: readonly (readonly [first: number, last: number])[];
  readonly softwareResetMs: number;
}

export interface SPIModelTable extends ModelTable {
  /** The longest time from a falling clock edge until SDO is valid. */
  readonly sdoDelayNs: number;
  /** How long SDI must be stable before a rising clock edge. */
  readonly setupNs: number;
}

/** Freezes a table and everything in it, because XS keeps only frozen objects wholly in flash. */
export function freezeTable<const T extends object>(table: T): T {
  for (const value of Object.values(table)) if (typeof value === "object") freezeTable(value);
  return Object.freeze(table);
}
