/** What the constant-current parts share, and the table that tells them apart. */
import type { Part, RegisterRun } from "../common/part.js";
import { frozen } from "../common/part.js";

export const MODE1 = 0x00;
export const MODE2 = 0x01;
export const LEDOUT = 0x02;

// MODE1
export const AUTO_INCREMENT_RANGE = 0x60;
export const SLEEP = 0x10;
/** SUB1, SUB2, SUB3 and ALLCALL, from the highest bit down: the order of their address registers. */
export const GROUP_ADDRESS_BITS = 0x0f;

// MODE2
export const FAULTTEST = 0x40;
export const DMBLNK = 0x20;
export const CLRERR = 0x10;
export const OCH = 0x08;
export const EXP_EN = 0x04;

// A channel's two bits of LEDOUT
export const OFF = 0;
export const ON = 1;
export const DIMMED = 2;
export const GROUPED = 3;

// Gradation. Each group has four registers: ramp rate, step time, holds and final current.
export const GRADATION = 0x28;
export const GRAD_MODE_SEL = 0x38;
export const GRAD_GRP_SEL = 0x3a;
export const GRAD_CNTL = 0x3e;
/** The bits of GRAD_CNTL that start the groups. The bit below each makes its group repeat. */
export const START_BITS = 0xaa;
/** HOLD_CNTL_GRP3 resets to 0 and is kept at anything else, which tells a chained chip that was reset. */
export const RESET_MARK = 0x36;
/** Both holds disabled, so that their times have no effect. */
export const NO_HOLDS = 0x09;

/** The first register of each run. */
export interface RegisterMap {
  /** GRPFREQ follows it. */
  readonly groupPwm: number;
  readonly pwm: number;
  readonly iref: number;
  readonly offset: number;
  /** SUBADR1 to SUBADR3, then ALLCALLADR. */
  readonly subAddress?: number;
  /** IREFALL follows it. */
  readonly pwmAll: number;
  readonly errorFlags: number;
}

export interface Thermal {
  /** Junction to ambient, on a JEDEC 51 multilayer board. */
  readonly celsiusPerWatt: number;
  readonly supplyMicroamps: number;
  /** What the data sheet's example allows for driving the bus. */
  readonly busWatts: number;
  /** The lowest temperature at which the outputs may shut down. */
  readonly shutdownCelsius: number;
}

export interface CurrentPart extends Part {
  readonly map: RegisterMap;
  /** The levels that control brightness, and at which faults are seen. */
  readonly minLevel: number;
  readonly maxLevel: number;
  /** `flags`: the chip watches its LEDs all the time. `test`: only in `testFaults()`. */
  readonly faults: "flags" | "test";
  /** Above this, the chip may flag healthy LEDs as open. */
  readonly maxFaultRextOhms: number;
  readonly hasGradation: boolean;
  readonly maxOutputDelayNs: number;
  /** Whether the output delay may change only while the outputs are off. */
  readonly outputDelayNeedsDark: boolean;
  /** False for a part that is known without its data sheet. Its bursts stay within the PWM or IREF run. */
  readonly confirmed: boolean;
  readonly thermal: Thermal;
}

const GRADATION_REGISTERS: readonly RegisterRun[] = frozen([
  { name: "RAMP_RATE_GRP", first: GRADATION, count: 4, step: 4 },
  { name: "STEP_TIME_GRP", first: GRADATION + 1, count: 4, step: 4 },
  { name: "HOLD_CNTL_GRP", first: GRADATION + 2, count: 4, step: 4 },
  { name: "IREF_GRP", first: GRADATION + 3, count: 4, step: 4 },
  { name: "GRAD_MODE_SEL", first: GRAD_MODE_SEL, count: 2 },
  { name: "GRAD_GRP_SEL", first: GRAD_GRP_SEL, count: 4 },
  { name: "GRAD_CNTL", first: GRAD_CNTL },
]);

/** Completes a part's table with what follows from it. */
export function currentPart(
  facts: Omit<CurrentPart, "registers" | "maxMicroamps" | "minLevel">,
): CurrentPart {
  const { map, channels } = facts;
  const registers: RegisterRun[] = [
    { name: "MODE1", first: MODE1 },
    { name: "MODE2", first: MODE2 },
    { name: "LEDOUT", first: LEDOUT, count: channels >> 2 },
    { name: "GRPPWM", first: map.groupPwm },
    { name: "GRPFREQ", first: map.groupPwm + 1 },
    { name: "PWM", first: map.pwm, count: channels },
    { name: "IREF", first: map.iref, count: channels },
    { name: "OFFSET", first: map.offset },
    { name: "PWMALL", first: map.pwmAll, only: "write" },
    { name: "IREFALL", first: map.pwmAll + 1, only: "write" },
    {
      name: "EFLAG",
      first: map.errorFlags,
      count: channels >> (facts.faults === "test" ? 3 : 2),
      only: "read",
    },
  ];
  if (facts.hasGradation) registers.push(...GRADATION_REGISTERS);
  if (map.subAddress) {
    for (let index = 0; index < 4; index++) {
      registers.push({
        name: index < 3 ? `SUBADR${index + 1}` : "ALLCALLADR",
        first: map.subAddress + index,
      });
    }
  }
  return frozen({ ...facts, registers, maxMicroamps: 57_375, minLevel: 8 });
}

/** Reads a channel's two bits from the run of registers at `at`. */
export function pairAt(bytes: Uint8Array, at: number, channel: number): number {
  return (bytes[at + (channel >> 2)] >> ((channel & 3) << 1)) & 3;
}

export function setPairAt(bytes: Uint8Array, at: number, channel: number, pair: number): void {
  const shift = (channel & 3) << 1;
  const index = at + (channel >> 2);
  bytes[index] = (bytes[index] & ~(3 << shift)) | (pair << shift);
}
