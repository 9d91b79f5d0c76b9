/** The time of day, from `--at` or from this computer. */
import { parseClockReading } from "../../console/time-values.js";
import { checkInstant, dateTimeText, MINUTE_MS, offsetText } from "../../runner/time/calendar.js";
import type { ClockReading } from "../../runner/index.js";
import { reasonOf } from "../messages.js";

export function parseAtOption(text: string | undefined): ClockReading | undefined {
  if (text === undefined) return undefined;
  try {
    const reading = parseClockReading(text.trim());
    checkInstant(reading.localMs);
    return reading;
  } catch (error) {
    throw new Error(`--at: ${reasonOf(error)}`, { cause: error });
  }
}

export function presentReading(): Required<ClockReading> {
  const now = new Date(Math.round(Date.now() / 1000) * 1000);
  const offsetMinutes = -now.getTimezoneOffset();
  return { localMs: now.getTime() + offsetMinutes * MINUTE_MS, offsetMinutes };
}

/** The command that gives a board this computer's time. A board with a zone of its own takes the same instant. */
export function presentTimeLine(): string {
  const { localMs, offsetMinutes } = presentReading();
  return `time ${dateTimeText(localMs)}${offsetText(offsetMinutes)}`;
}
