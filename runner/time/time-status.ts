/** The time of day as the user sets it and sees it. */
import type { ClockPartName } from "../board.js";
import type { ReadonlyShow } from "../readonly-show.js";
import {
  checkInstant,
  dateTimeText,
  dayOf,
  MINUTE_MS,
  timeOfDayText,
  type Weekday,
  weekdayOf,
  WEEKDAYS,
} from "./calendar.js";
import type { SunEvent } from "./sun.js";
import type { ClockChipState, WallClock } from "./wall-clock.js";
import { isSummerTime, NO_ZONE, toInstant, toLocal, type Zone } from "./zone.js";

/** What a clock shows somewhere. */
export interface ClockReading {
  /** The date and time, as the number that `Date.UTC` gives for them. */
  readonly localMs: number;
  /** How far that clock is ahead of UTC. If it is given, a show with a zone takes the same instant in its own zone. */
  readonly offsetMinutes?: number;
}

export interface TimeStatus {
  /** Such as "2026-12-25T18:00:00", or null while the time is not known. */
  readonly local: string | null;
  readonly weekday?: Weekday;
  readonly summerTime?: boolean;
  /** Today's, such as "08:17", where the show has a location. Null if the day has none. */
  readonly sunrise?: string | null;
  readonly sunset?: string | null;
  readonly rtc?: { readonly part: ClockPartName; readonly state: ClockChipState };
}

export function instantOfReading({ localMs, offsetMinutes }: ClockReading, zone: Zone | undefined): number {
  if (!zone) return checkInstant(localMs);
  if (offsetMinutes !== undefined) return checkInstant(localMs - offsetMinutes * MINUTE_MS);
  const utcMs = toInstant(zone, checkInstant(localMs));
  if (toLocal(zone, utcMs) !== localMs)
    throw new RangeError(`there is no ${timeOfDayText(localMs)} on that day, as summer time begins`);
  return checkInstant(utcMs);
}

function sunText(
  timetable: NonNullable<ReadonlyShow["timetable"]>,
  day: number,
  from: SunEvent,
): string | null {
  const utcMs = timetable.instantOn(day, { from });
  if (utcMs === undefined) return null;
  return timeOfDayText(Math.round(toLocal(timetable.zone ?? NO_ZONE, utcMs) / MINUTE_MS) * MINUTE_MS);
}

/** Undefined if neither the show nor the user has had anything to do with the time. */
export function timeStatusOf(
  { timetable, rig }: ReadonlyShow,
  clock: WallClock | undefined,
): TimeStatus | undefined {
  const { clockChip } = rig.wiring;
  const rtc = clockChip && clock?.chipState && { part: clockChip.part, state: clock.chipState };
  const utcMs = clock?.utcMs;
  if (utcMs === undefined) return timetable || clockChip ? { local: null, rtc } : undefined;
  const zone = timetable?.zone ?? NO_ZONE;
  const localMs = toLocal(zone, utcMs);
  const day = dayOf(localMs);
  return {
    local: dateTimeText(localMs),
    weekday: WEEKDAYS[weekdayOf(day)],
    summerTime: isSummerTime(zone, utcMs),
    ...(timetable?.location && {
      sunrise: sunText(timetable, day, "sunrise"),
      sunset: sunText(timetable, day, "sunset"),
    }),
    rtc,
  };
}
