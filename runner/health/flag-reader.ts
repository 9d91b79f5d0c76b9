/**
 * Reads a chip's error flags, and decides which to believe. A flag stays until it is cleared, and a healthy LED
 * can raise one: as open under gradation or while OE is high, and as shorted while its gain is near zero.
 * So a flag is confirmed by clearing it and reading it again, at a moment when the chip can judge that channel.
 */
import type { FaultMasks } from "../../drivers/interfaces.js";
import { allChannelsOf, type LedSensor } from "../output/device.js";
import { LEAST_JUDGED_IREF } from "../rig/parts.js";
import type { Interruption } from "../schedule/time-slice.js";
import type { FaultRecord } from "./fault-record.js";

/** Many cycles of the 31 kHz PWM, in which the chip flags again what is still wrong. */
const REFLAG_MS = 1;
const NO_FAULTS: FaultMasks = Object.freeze({ open: 0, short: 0 });

/** `open` and `short` are the faults that are sure enough to report. */
export interface Findings extends FaultMasks {
  /** Those that are sure enough to switch an output off. */
  readonly confirmed: number;
  /** Flags that may be true, and need another check. */
  readonly suspect: number;
  /** Channels that were just seen to be healthy. */
  readonly healthy: number;
  /** Channels whose known fault was not flagged. That means something only if they were lit. */
  readonly unflagged: number;
}

/** Whether the chip keeps flags that can be read and trusted. */
export function keepsUsableFlags({ driver: { part, bank }, chip }: LedSensor): boolean {
  return part.faults === "flags" && (chip.rextOhms ?? 0) <= part.maxFaultRextOhms && bank.readable;
}

function clearFlags(sensor: LedSensor): void {
  sensor.driver.clearFaults();
  if (sensor.falselyFlagged) sensor.falselyFlagged = sensor.gradating ?? 0;
}

/** Whether frames have been sent. If none has, the registers are still those under which the flags were raised. */
export interface RecentFrames {
  /** No frame was sent since the flags were cleared, so the registers are certainly unchanged. */
  readonly noneSinceClear: boolean;
  /** No frame was sent lately, so they are probably unchanged. That is enough for a report. */
  readonly noneOfLate: boolean;
}

/** It returns undefined if it was interrupted before it had changed anything. */
export function readFlags(
  sensor: LedSensor,
  known: FaultRecord,
  { noneSinceClear, noneOfLate }: RecentFrames,
  delay: (ms: number) => void,
  interruption: Interruption,
): Findings | undefined {
  const { driver, chip, gradating = 0, blinking = 0, falselyFlagged = 0 } = sensor;
  const flags = interruption.isWanted() ? undefined : driver.readFaultMasks();
  if (!flags || interruption.isWanted()) return undefined;
  const open = flags.open & ~sensor.skipped & ~gradating;
  const short = flags.short & ~sensor.skipped & ~gradating;
  const flagged = open | short;
  // A gradation raises flags all the time. They are left alone, so that it needs no writes.
  if (flagged) clearFlags(sensor);
  else if (falselyFlagged) sensor.falselyFlagged = gradating;
  const untrusted = driver.outputsEnabled ? falselyFlagged : allChannelsOf(chip);
  if (!driver.outputsEnabled) sensor.falselyFlagged = untrusted;

  const gainMayBeLow = chip.dimming !== "pwm" || driver.maxIref < LEAST_JUDGED_IREF;
  const switchesOff = chip.onFault === "off";
  const knownShort = gainMayBeLow && !noneSinceClear ? 0 : known.short;
  const toConfirm = switchesOff ? flagged : (open & ~known.open) | (short & ~knownShort);
  let judgeable = toConfirm && driver.judgeableChannels(toConfirm);
  if (judgeable && !interruption.isWanted()) delay(REFLAG_MS);
  // Flags that are not read again count like those of an LED that has gone dark, and so stay suspect.
  if (judgeable && interruption.isWanted()) judgeable = 0;
  const again = judgeable ? driver.readFaultMasks(judgeable) : NO_FAULTS;
  const flaggedAgain = (again.open | again.short) & judgeable;
  // The blink engine may have its channels dark just now, so there a flag that stays away proves nothing.
  const healthy = judgeable & ~blinking & ~flaggedAgain;

  const unproven = flagged & ~flaggedAgain & ~healthy & ~untrusted;
  const believedShort = !gainMayBeLow ? ~0 : noneSinceClear || noneOfLate ? judgeable : 0;
  const found = {
    open: (again.open & judgeable) | (open & unproven),
    short: (again.short & judgeable) | (short & unproven & believedShort),
  };
  const confirmed = flaggedAgain | (noneSinceClear ? unproven & judgeable : 0);
  return {
    ...found,
    confirmed,
    suspect: flagged & ~healthy & ~(switchesOff ? confirmed : found.open | found.short | known.short),
    healthy,
    unflagged: ~untrusted & ~gradating & ~open & (known.open | ~short),
  };
}

/** Clears the flags, and reads what the chip makes of the channels that it can judge now. */
export function judgeAfresh(sensor: LedSensor, delay: (ms: number) => void): Findings {
  clearFlags(sensor);
  const judgeable = sensor.driver.judgeableChannels(~sensor.skipped);
  delay(REFLAG_MS);
  return findingsOfTest(sensor.driver.readFaultMasks(), judgeable, sensor.blinking);
}

/** For a test, whose every flag on a channel in `judged` is true. Those in `maybeDark` may have escaped it. */
export function findingsOfTest(flags: FaultMasks, judged: number, maybeDark = 0): Findings {
  const open = flags.open & judged;
  const short = flags.short & judged;
  const confirmed = open | short;
  return { open, short, confirmed, suspect: 0, healthy: judged & ~confirmed & ~maybeDark, unflagged: 0 };
}
