/** Where a part keeps its gradation groups, and how to read them out of a copy of its registers. */
import type { RegisterRun } from "../common/part.js";

export interface GradationMap {
  readonly groups: number;
  /** RAMP_RATE_GRP0. Each group has four registers from there on, in the order below. */
  readonly settings: number;
  /** GRAD_MODE_SEL0. These registers have a bit for each channel that takes its current from a group. */
  readonly modeSelect: number;
  /** GRAD_GRP_SEL0. These registers have each channel's group, in a field of `groupSelectBits`. */
  readonly groupSelect: number;
  readonly groupSelectBits: 2 | 4;
  /** GRAD_CNTL, or the first of two. The driver treats two as one 16-bit word, the "control word". */
  readonly control: number;
  /** Where each group's two bits lie in the control word. */
  readonly controlShifts: readonly number[];
}

// A group's four registers
export const RAMP_RATE = 0;
export const STEP_TIME = 1;
export const HOLD_CNTL = 2;
export const IREF_GRP = 3;
export const GROUP_SIZE = 4;

// A group's two bits of the control word
export const REPEAT = 1;
export const START = 2;
export const START_BITS = 0xaaaa;

/** A value of HOLD_CNTL that is not 0 and changes nothing: it gives both holds a time, but enables neither. */
export const NO_HOLDS = 0x09;

export function controlRegisterCount({ controlShifts }: GradationMap): number {
  return controlShifts[controlShifts.length - 1] < 8 ? 1 : 2;
}

export function isControlRegister(map: GradationMap, register: number): boolean {
  return register >= map.control && register < map.control + controlRegisterCount(map);
}

/** `base` is where the chip's registers start in `registers`. */
export function controlWord(map: GradationMap, registers: Uint8Array, base = 0): number {
  const at = base + map.control;
  return controlRegisterCount(map) === 1 ? registers[at] : registers[at] | (registers[at + 1] << 8);
}

/** The start bits of the groups that play once. The chip clears them when it is done. */
export function singleShots(control: number): number {
  return control & START_BITS & ~(control << 1);
}

/** A bit for each channel whose current comes from a group. */
export function gradatingChannels(
  map: GradationMap,
  channels: number,
  registers: Uint8Array,
  base = 0,
): number {
  let mask = 0;
  for (let first = 0; first < channels; first += 8)
    mask |= registers[base + map.modeSelect + (first >> 3)] << first;
  return mask;
}

export function groupOfChannel(map: GradationMap, registers: Uint8Array, channel: number): number {
  const bit = channel * map.groupSelectBits;
  return (registers[map.groupSelect + (bit >> 3)] >> (bit & 7)) & ((1 << map.groupSelectBits) - 1);
}

export function gradationRegisters(map: GradationMap, channels: number): RegisterRun[] {
  const ofEachGroup = { count: map.groups, step: GROUP_SIZE };
  return [
    { name: "RAMP_RATE_GRP", first: map.settings + RAMP_RATE, ...ofEachGroup },
    { name: "STEP_TIME_GRP", first: map.settings + STEP_TIME, ...ofEachGroup },
    { name: "HOLD_CNTL_GRP", first: map.settings + HOLD_CNTL, ...ofEachGroup },
    { name: "IREF_GRP", first: map.settings + IREF_GRP, ...ofEachGroup },
    { name: "GRAD_MODE_SEL", first: map.modeSelect, count: channels >> 3 },
    { name: "GRAD_GRP_SEL", first: map.groupSelect, count: (channels * map.groupSelectBits) >> 3 },
    { name: "GRAD_CNTL", first: map.control, count: controlRegisterCount(map) === 1 ? undefined : 2 },
  ];
}
