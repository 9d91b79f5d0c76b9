/** Open and shorted LEDs (PCA9956B §7.3.14, PCA9952/55 §7.3.16). */
import { ChipError, Status } from "../common/driver.js";
import { fromPairs } from "../common/pairs.js";
import {
  CLRERR,
  FAULTTEST,
  LEDOUT_GROUP,
  LEDOUT_OFF,
  LEDOUT_ON,
  MODE1,
  MODE2,
  pairAt,
  SLEEP,
} from "./bits.js";
import type { ChipState } from "./chip-state.js";
import { BRING_UP } from "./chip-state.js";
import { gradatingChannels } from "./gradation-map.js";

export interface ChannelFault {
  readonly channel: number;
  /** A part with a fault test cannot tell one from the other. */
  readonly kind: "open" | "short" | "open-or-short";
}

/** A bit for each flagged channel. A channel that may be either has its bit in both. */
export interface FaultMasks {
  readonly open: number;
  readonly short: number;
}

/**
 * Below this gain a flag is not believed. The data sheets give no figure, but an LED drops less voltage at a faint
 * current, which leaves the pin nearer to the threshold of a short.
 */
export const LEAST_JUDGED_IREF = 4;

const FAULT_TEST_MS = 0.052;
const FAULT_TEST_POLLS = 3;

/** The bits of MODE2 that are `Status` bits. On a part with a fault test, bit 6 has another use. */
export function statusBits(chip: ChipState): number {
  return chip.part.faults === "flags" ? Status.overTemperature | Status.fault : Status.overTemperature;
}

/** Of the channels in `among`, those on which the chip could see a fault, as it was last flushed. */
export function judgeableChannels(chip: ChipState, among: number): number {
  const { part, base } = chip;
  const { map, channels, gradation, minLevel, maxLevel } = part;
  const { held } = chip.bank;
  if (chip.pendingWork === BRING_UP || !chip.outputsEnabled || chip.held(MODE1) & SLEEP) return 0;
  if (chip.rextOhms > part.maxFaultRextOhms) return 0;
  // A gradation spends part of its time at no current.
  if (gradation) among &= ~gradatingChannels(gradation, channels, held, base);
  const atAnyLevel = part.faults === "test";
  const groupIsDark = chip.held(map.groupPwm) === 0;
  let judgeable = 0;
  for (let channel = 0; channel < channels && among >> channel; channel++) {
    if (!((among >> channel) & 1) || held[base + map.iref + channel] < LEAST_JUDGED_IREF) continue;
    const mode = pairAt(held, base + map.ledOut, channel);
    if (mode === LEDOUT_OFF) continue;
    if (!atAnyLevel && mode !== LEDOUT_ON) {
      const level = held[base + map.pwm + channel];
      if (level < minLevel || level > maxLevel || (mode === LEDOUT_GROUP && groupIsDark)) continue;
    }
    judgeable |= 1 << channel;
  }
  return judgeable;
}

/** After a fault test, EFLAG has one bit for each channel. */
function readTestResult(chip: ChipState): FaultMasks {
  const { map, channels } = chip.part;
  let flagged = 0;
  for (let first = 0; first < channels; first += 8)
    flagged |= chip.bank.read(chip, map.errorFlags + (first >> 3)) << first;
  const faulty = judgeableChannels(chip, flagged);
  return { open: faulty, short: faulty };
}

export function readFaultMasks(chip: ChipState, among = ~0): FaultMasks {
  const { map, channels, faults } = chip.part;
  if (faults === "test") return readTestResult(chip);
  let open = 0;
  let short = 0;
  for (let first = 0; first < channels; first += 4) {
    const flags = (among >> first) & 0xf && chip.bank.read(chip, map.errorFlags + (first >> 2));
    if (flags === 0) continue;
    short |= fromPairs(flags) << first;
    open |= fromPairs(flags >> 1) << first;
  }
  if (open & short)
    throw new ChipError(chip.name, "silent", "no chip answers: the error flags make no sense");
  return { open, short };
}

export function listFaults({ open, short }: FaultMasks): ChannelFault[] {
  const faults: ChannelFault[] = [];
  for (let channel = 0; (open | short) >> channel; channel++) {
    const bit = 1 << channel;
    if (open & bit) faults.push({ channel, kind: short & bit ? "open-or-short" : "open" });
    else if (short & bit) faults.push({ channel, kind: "short" });
  }
  return faults;
}

export function clearFaults(chip: ChipState): void {
  // Bringing a chip up clears them anyway, and a fault test replaces them.
  if (chip.pendingWork === BRING_UP || chip.part.faults === "test") return;
  chip.bank.writeNow(chip, MODE2, chip.held(MODE2) | CLRERR);
}

/** The outputs stay dark until the first register access after the test, which is here the read of its flags. */
export function performFaultTest(chip: ChipState): void {
  const { bank } = chip;
  bank.writeNow(chip, MODE2, chip.held(MODE2) | FAULTTEST);
  for (let poll = 0; poll < FAULT_TEST_POLLS; poll++) {
    if (poll > 0) bank.wait(FAULT_TEST_MS);
    if (!(bank.read(chip, MODE2) & FAULTTEST)) return;
  }
  bank.writeNow(chip, MODE2, chip.held(MODE2));
  throw new ChipError(chip.name, "faultTest", "the fault test did not finish");
}
