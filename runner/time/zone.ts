/** A time zone, and its summer time. */
import { checkChoice } from "../checks.js";
import { DAY_MS, dayOf, HOUR_MS, MINUTE_MS, offsetText, weekdayOf } from "./calendar.js";

/** The clocks change on the first Sunday from this date on, at this hour of standard time. */
type Change = readonly [month: number, earliestDate: number, hour: number];

interface SummerRule {
  readonly begins: Change;
  readonly ends: Change;
  /** Set where the hours are those of UTC, so that several zones change together. */
  readonly inUtc?: true;
}

const change = (...parts: Change): Change => Object.freeze(parts);

const SUMMER_RULES = Object.freeze({
  eu: Object.freeze({ begins: change(3, 25, 1), ends: change(10, 25, 1), inUtc: true }),
  us: Object.freeze({ begins: change(3, 8, 2), ends: change(11, 1, 1) }),
  au: Object.freeze({ begins: change(10, 1, 2), ends: change(4, 1, 2) }),
  nz: Object.freeze({ begins: change(9, 24, 2), ends: change(4, 1, 2) }),
}) satisfies Record<string, SummerRule>;

export type Summer = keyof typeof SUMMER_RULES | "none";
export const SUMMERS = Object.freeze([...Object.keys(SUMMER_RULES), "none"] as Summer[]);

export interface Zone {
  /** How far standard time is ahead of UTC. */
  readonly offsetMinutes: number;
  readonly summer: Summer;
}

/** A show with no zone keeps the local time as if it were UTC. */
export const NO_ZONE: Zone = Object.freeze({ offsetMinutes: 0, summer: "none" });

const WESTERNMOST_MINUTES = -12 * 60;
const EASTERNMOST_MINUTES = 14 * 60;
const SUNDAY = 6;

export function checkZone(offsetMinutes: number, summer: Summer): Zone {
  const isInRange = offsetMinutes >= WESTERNMOST_MINUTES && offsetMinutes <= EASTERNMOST_MINUTES;
  if (!Number.isInteger(offsetMinutes) || !isInRange)
    throw new RangeError(
      `a zone lies from ${offsetText(WESTERNMOST_MINUTES)} to ${offsetText(EASTERNMOST_MINUTES)}, in whole minutes`,
    );
  return { offsetMinutes, summer: checkChoice("summer time", summer, SUMMERS) };
}

/** The instants at which summer time begins and ends, in the year of `utcMs`. */
function summerOf({ offsetMinutes, summer }: Zone, utcMs: number): [begins: number, ends: number] {
  if (summer === "none") return [Infinity, Infinity];
  const rule: SummerRule = SUMMER_RULES[summer];
  const year = new Date(utcMs).getUTCFullYear();
  const instantOf = ([month, earliestDate, hour]: Change): number => {
    const earliest = dayOf(Date.UTC(year, month - 1, earliestDate));
    const sunday = earliest + SUNDAY - weekdayOf(earliest);
    return sunday * DAY_MS + hour * HOUR_MS - (rule.inUtc ? 0 : offsetMinutes * MINUTE_MS);
  };
  return [instantOf(rule.begins), instantOf(rule.ends)];
}

/** South of the equator, summer spans the turn of the year. */
function isWithin([begins, ends]: [number, number], utcMs: number): boolean {
  return begins <= ends ? utcMs >= begins && utcMs < ends : utcMs >= begins || utcMs < ends;
}

export const isSummerTime = (zone: Zone, utcMs: number): boolean => isWithin(summerOf(zone, utcMs), utcMs);

export function toLocal(zone: Zone, utcMs: number): number {
  return utcMs + zone.offsetMinutes * MINUTE_MS + (isSummerTime(zone, utcMs) ? HOUR_MS : 0);
}

/**
 * The instant at which clocks first reach a local time. Of an hour that comes twice it is the first. The times of an
 * hour that is skipped all fall in the last millisecond before the change, in their order.
 */
export function toInstant(zone: Zone, localMs: number): number {
  const asStandard = localMs - zone.offsetMinutes * MINUTE_MS;
  const summer = summerOf(zone, asStandard);
  if (isWithin(summer, asStandard - HOUR_MS)) return asStandard - HOUR_MS;
  if (!isWithin(summer, asStandard)) return asStandard;
  const [begins] = summer;
  return begins - 1 + (asStandard - begins) / HOUR_MS;
}
