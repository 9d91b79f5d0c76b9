/** The table that describes a constant-current part. The drivers know a part by nothing else. */
import { GROUP_BLINK } from "../common/blink.js";
import { hex } from "../common/check.js";
import type { Part, RegisterRun } from "../common/part.js";
import { deepFreeze, listRegisters } from "../common/part.js";
import { LAST_REGISTER, MAX_CHANNELS } from "../shadow/layout.js";
import { MODE1, MODE2 } from "./bits.js";
import type { GradationMap } from "./gradation-map.js";
import { gradationRegisters, GROUP_SIZE, HOLD_CNTL } from "./gradation-map.js";

/** The first register of each run. */
export interface RegisterMap {
  readonly ledOut: number;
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
  /** Junction to ambient, on a JEDEC 51 multilayer board. It is left out where it is not known. */
  readonly celsiusPerWatt?: number;
  readonly supplyMicroamps: number;
  /** What the data sheet's example allows for driving the bus. */
  readonly busWatts: number;
  /** The lowest temperature at which the outputs may shut down. */
  readonly shutdownCelsius: number;
}

/** What the author of a part's module writes down. */
export interface ConstantCurrentFacts extends Omit<Part, "registers" | "blink" | "hasInputs"> {
  readonly map: RegisterMap;
  readonly gradation?: GradationMap;
  /** One IREF step, in microamps, times Rext in ohms. */
  readonly stepMicrovolts: number;
  /** The levels that control brightness, and at which faults are seen. */
  readonly minLevel: number;
  readonly maxLevel: number;
  /** `flags`: the chip watches its LEDs all the time. `test`: only in `testFaults()`. */
  readonly faults: "flags" | "test";
  /** Above this, the chip may flag healthy LEDs as open. */
  readonly maxFaultRextOhms: number;
  /** On a part that switches a faulty output off by itself: the bit of MODE2 that stops it. The driver sets it. */
  readonly autoSwitchOffDisable?: number;
  readonly maxOutputDelayNs: number;
  /** Whether the output delay may change only while the outputs are off. */
  readonly outputDelayNeedsDark: boolean;
  /**
   * On SPI: true if no other part has a register at this one's `resetMarker`. Where the chain can be read, a chip that
   * does not keep the marker is then refused before any level is written.
   */
  readonly identifiedByResetMarker?: boolean;
  readonly thermal: Thermal;
}

export interface ConstantCurrentPart extends ConstantCurrentFacts, Part {
  readonly hasGradation: boolean;
  /** How many bytes a copy of its registers takes: they reach from MODE1 to IREFALL. */
  readonly shadowSize: number;
  /** The registers that hold a value, in rising order. */
  readonly storedRegisters: Uint8Array;
  /**
   * The last group's HOLD_CNTL, or 0 without gradation. It resets to 0 and the driver keeps it at anything else,
   * which is how a reset of a chained chip is noticed.
   */
  readonly resetMarker: number;
}

export function isConstantCurrent(part: Part): part is ConstantCurrentPart {
  return "map" in part;
}

function registerRuns({ map, channels, faults, gradation }: ConstantCurrentFacts): RegisterRun[] {
  const { subAddress } = map;
  const addressNames = ["SUBADR1", "SUBADR2", "SUBADR3", "ALLCALLADR"];
  return [
    { name: "MODE1", first: MODE1 },
    { name: "MODE2", first: MODE2 },
    { name: "LEDOUT", first: map.ledOut, count: channels >> 2 },
    { name: "GRPPWM", first: map.groupPwm },
    { name: "GRPFREQ", first: map.groupPwm + 1 },
    { name: "PWM", first: map.pwm, count: channels },
    { name: "IREF", first: map.iref, count: channels },
    { name: "OFFSET", first: map.offset },
    { name: "PWMALL", first: map.pwmAll, only: "write" },
    { name: "IREFALL", first: map.pwmAll + 1, only: "write" },
    { name: "EFLAG", first: map.errorFlags, count: channels >> (faults === "test" ? 3 : 2), only: "read" },
    ...(gradation ? gradationRegisters(gradation, channels) : []),
    ...(subAddress ? addressNames.map((name, index) => ({ name, first: subAddress + index })) : []),
  ];
}

/** Why the planner or the drivers cannot work with the part, if that is so. */
function findProblem(part: ConstantCurrentPart): string | undefined {
  const { channels, map, gradation } = part;
  if (channels < 8 || channels > MAX_CHANNELS || channels % 8 !== 0)
    return `it has ${channels} channels, and the planner holds 8, 16 or ${MAX_CHANNELS}`;
  if (map.iref < map.pwm) return "the planner needs its PWM registers before its IREF registers";
  const registers = listRegisters(part);
  for (const [index, { name, number, only }] of registers.entries()) {
    if (number > LAST_REGISTER) return `${name} lies above ${hex(LAST_REGISTER)}`;
    if (number === registers[index + 1]?.number) return `${name} and ${registers[index + 1].name} overlap`;
    if (!only && number > map.pwmAll) return `the planner needs ${name} before PWMALL`;
  }
  if (part.bus === "i2c" && !(map.subAddress && part.addresses)) return "an I2C part needs its addresses";
  if (!gradation) return part.bus === "spi" ? "a chain notices a reset by a gradation register" : undefined;
  const { groups, controlShifts, groupSelectBits } = gradation;
  if (controlShifts.length !== groups || groups > 1 << groupSelectBits || Math.max(...controlShifts) > 14)
    return `its ${groups} gradation groups do not fit its control and select bits`;
  return undefined;
}

/** Completes a part's table with what follows from it. Throws if the part cannot be driven. */
export function defineConstantCurrentPart(facts: ConstantCurrentFacts): ConstantCurrentPart {
  const { gradation, map } = facts;
  const common = { ...facts, registers: registerRuns(facts), blink: GROUP_BLINK, hasInputs: false };
  const stored = listRegisters(common).filter(({ only }) => !only);
  const part = {
    ...common,
    hasGradation: gradation !== undefined,
    shadowSize: map.pwmAll + 2,
    storedRegisters: Uint8Array.from(stored, ({ number }) => number),
    resetMarker: gradation ? gradation.settings + GROUP_SIZE * (gradation.groups - 1) + HOLD_CNTL : 0,
  };
  const problem = findProblem(part);
  if (problem) throw new RangeError(`the ${facts.name} cannot be driven: ${problem}`);
  return deepFreeze(part);
}
