/** Open and shorted LEDs (PCA9956B §7.3.14, PCA9952/55 §7.3.16). */
import { ChipError, Status } from "../common/driver.js";
import type { Chip } from "./chip.js";
import { BRING_UP } from "./chip.js";
import {
  CLRERR,
  FAULTTEST,
  GRAD_MODE_SEL,
  GROUPED,
  LEDOUT,
  MODE1,
  MODE2,
  OFF,
  ON,
  pairAt,
  SLEEP,
} from "./part.js";

export interface Fault {
  readonly channel: number;
  /** The PCA9952 and PCA9955 cannot tell one from the other. */
  readonly kind: "open" | "short" | "open-or-short";
}

const SHORT = 1;
const OPEN = 2;
/** The test takes 52 µs, so a third poll is ample. */
const TEST_POLLS = 3;

/** The bits of MODE2 that are `Status` bits. On a part with a fault test, bit 6 has another use. */
export function statusBits(chip: Chip): number {
  return chip.part.faults === "flags" ? Status.overTemperature | Status.fault : Status.overTemperature;
}

export function canJudge(chip: Chip, channel: number): boolean {
  const { part } = chip;
  const mode = pairAt(chip.bank.held, chip.base + LEDOUT, channel);
  if (chip.work === BRING_UP || chip.outputsDisabled || chip.held(MODE1) & SLEEP) return false;
  if (mode === OFF || chip.held(part.map.iref + channel) === 0) return false;
  if (part.faults === "test") return true;
  if (chip.rextOhms > part.maxFaultRextOhms) return false;
  // A gradation spends part of its time at no current.
  if (part.hasGradation && chip.held(GRAD_MODE_SEL + (channel >> 3)) & (1 << (channel & 7))) return false;
  if (mode === GROUPED && chip.held(part.map.groupPwm) === 0) return false;
  const level = chip.held(part.map.pwm + channel);
  return mode === ON || (level >= part.minLevel && level <= part.maxLevel);
}

export function readFaults(chip: Chip): Fault[] {
  const { map, channels } = chip.part;
  const width = chip.part.faults === "test" ? 1 : 2;
  const faults: Fault[] = [];
  for (let first = 0; first < channels; first += 8 / width) {
    let flags = chip.bank.read(chip, map.errorFlags + ((first * width) >> 3));
    for (let channel = first; flags; channel++, flags >>= width) {
      if (width === 1) {
        if (flags & 1 && canJudge(chip, channel)) faults.push({ channel, kind: "open-or-short" });
      } else if ((flags & 3) === (OPEN | SHORT)) {
        throw new ChipError(chip.name, "silent", "no chip answers: the error flags make no sense");
      } else if (flags & 3) {
        faults.push({ channel, kind: flags & OPEN ? "open" : "short" });
      }
    }
  }
  return faults;
}

export function clearFaults(chip: Chip): void {
  // Bringing a chip up clears them anyway, and a fault test replaces them.
  if (chip.work === BRING_UP || chip.part.faults === "test") return;
  chip.bank.command(chip, MODE2, chip.held(MODE2) | CLRERR);
}

/** The outputs stay dark until the first register access after the test, which is here the read of its flags. */
export function runFaultTest(chip: Chip): void {
  const { bank } = chip;
  bank.command(chip, MODE2, chip.held(MODE2) | FAULTTEST);
  for (let poll = 0; poll < TEST_POLLS; poll++) {
    if (poll > 0) bank.wait(0.052);
    if (!(bank.read(chip, MODE2) & FAULTTEST)) return;
  }
  bank.command(chip, MODE2, chip.held(MODE2));
  throw new ChipError(chip.name, "faultTest", "the fault test did not finish");
}
