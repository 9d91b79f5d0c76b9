/**
 * Dates as numbers. An instant is in milliseconds since 1970, UTC. A local time is the number that its date and time
 * would be in UTC, and a day is the count of whole days in that.
 */

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

export const WEEKDAYS = Object.freeze(["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const);
export type Weekday = (typeof WEEKDAYS)[number];

/** The years that every clock chip's driver can hold. */
const FIRST_YEAR = 2001;
const LAST_YEAR = 2099;

export const dayOf = (ms: number): number => Math.floor(ms / DAY_MS);

/** The index in `WEEKDAYS`. The first day of 1970 was a Thursday. */
export const weekdayOf = (day: number): number => (day + 3) % 7;

export function isHoldableInstant(ms: number): boolean {
  return ms >= Date.UTC(FIRST_YEAR, 0) && ms < Date.UTC(LAST_YEAR + 1, 0);
}

export function checkInstant(ms: number): number {
  if (typeof ms === "number" && isHoldableInstant(ms)) return ms;
  throw new RangeError(`the time must be in the years ${FIRST_YEAR} to ${LAST_YEAR}`);
}

/** Such as "2026-12-25T18:00:00". */
export const dateTimeText = (localMs: number): string => new Date(localMs).toISOString().slice(0, 19);

/** Such as "18:00", or "18:00:30" where there are seconds. */
export function timeOfDayText(localMs: number): string {
  return dateTimeText(localMs).slice(11, localMs % MINUTE_MS === 0 ? 16 : 19);
}

/** Such as "+01:00". */
export function offsetText(minutes: number): string {
  return (minutes < 0 ? "-" : "+") + timeOfDayText(Math.abs(minutes) * MINUTE_MS);
}
