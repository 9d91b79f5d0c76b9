/** A show's zone, location and `at` rules, and the instants at which those fall due. */
import { checkChoice, checkNumber } from "../checks.js";
import type { AnyRule } from "../inputs/rule.js";
import { checkLimit } from "../limits.js";
import {
  DAY_MS,
  dayOf,
  HOUR_MS,
  MINUTE_MS,
  timeOfDayText,
  type Weekday,
  weekdayOf,
  WEEKDAYS,
} from "./calendar.js";
import { type Location, type SunEvent, sunEventMs } from "./sun.js";
import { TimedSettings } from "./timed-settings.js";
import { NO_ZONE, toInstant, toLocal, type Zone } from "./zone.js";

export interface TimeOfDay {
  readonly from: "midnight" | SunEvent;
  /** Whole seconds: up to a day after midnight, or six hours before or after the sun's event. */
  readonly offsetMs?: number;
}

export interface TimeTrigger extends TimeOfDay {
  /** Every day by default. */
  readonly days?: readonly Weekday[];
}

export interface TimeRule extends AnyRule, Required<TimeOfDay> {
  /** A bit for each of `WEEKDAYS`. */
  readonly dayMask: number;
  /** The instant up to which it has been dealt with. */
  doneMs?: number;
  /** The instant at which it next fires. Undefined until that has been worked out. */
  dueMs?: number;
}

export const EVERY_DAY = 0x7f;
/** With this bound an event stays within a day of its own. */
const LONGEST_SUN_OFFSET_MS = 6 * HOUR_MS;
/** A week, and a day on each side for the events that spill over midnight. */
const DAYS_TO_SEARCH = 10;

/** Such as "18:00" or "sunset-30min". */
export function ruleTimeText({ from, offsetMs = 0 }: TimeOfDay): string {
  if (from === "midnight") return timeOfDayText(offsetMs);
  if (offsetMs === 0) return from;
  const size = Math.abs(offsetMs);
  return `${from}${offsetMs < 0 ? "-" : "+"}${size % MINUTE_MS ? `${size / 1000}s` : `${size / MINUTE_MS}min`}`;
}

function checkTimeOfDay({ from, offsetMs = 0 }: TimeOfDay): Required<TimeOfDay> {
  checkChoice("start of a time", from, ["midnight", "sunrise", "sunset"]);
  if (from === "midnight") checkNumber("a time of day", offsetMs, 0, DAY_MS - 1000, "ms");
  else if (!(Math.abs(offsetMs) <= LONGEST_SUN_OFFSET_MS))
    throw new RangeError(`a rule can be at most ${LONGEST_SUN_OFFSET_MS / HOUR_MS}h from ${from}`);
  return { from, offsetMs: Math.round(offsetMs / 1000) * 1000 };
}

function dayMaskOf(days: readonly Weekday[]): number {
  if (days.length === 0) throw new RangeError("a rule needs at least one day");
  return days.reduce((mask, day) => mask | (1 << WEEKDAYS.indexOf(checkChoice("day", day, WEEKDAYS))), 0);
}

export class Timetable {
  zone: Zone | undefined;
  location: Location | undefined;
  readonly settings = new TimedSettings();
  /** It is replaced, never changed, so that work in slices can go on with the list that it began with. */
  rules: readonly TimeRule[] = [];

  addRule(trigger: TimeTrigger, command: AnyRule): void {
    const time = checkTimeOfDay(trigger);
    if (time.from !== "midnight" && !this.location)
      throw new RangeError(`${time.from} depends on the place; give it first, as in "location 52.52 13.40"`);
    checkLimit("at rules", this.rules.length + 1);
    this.rules = [...this.rules, { ...time, dayMask: dayMaskOf(trigger.days ?? WEEKDAYS), ...command }];
  }

  /** Drops every rule at that time. */
  removeRules(given: TimeOfDay): void {
    const time = checkTimeOfDay(given);
    const kept = this.rules.filter(({ from, offsetMs }) => from !== time.from || offsetMs !== time.offsetMs);
    if (kept.length === this.rules.length)
      throw new RangeError(`there is no rule at ${ruleTimeText(time)}; "list" shows the rules`);
    this.rules = kept;
  }

  removeLocation(): void {
    if (!this.location) throw new RangeError("there is no location to remove");
    const user = this.rules.find(({ from }) => from !== "midnight");
    if (user) throw new RangeError(`the location is in use by at ${ruleTimeText(user)}`);
    this.location = undefined;
  }

  /** The instant of a time on a local day. Undefined where the sun does not rise or set that day. */
  instantOn(day: number, { from, offsetMs = 0 }: TimeOfDay): number | undefined {
    const { zone = NO_ZONE, location } = this;
    if (from === "midnight") return toInstant(zone, day * DAY_MS + offsetMs);
    const noonMs = (day + 0.5) * DAY_MS - zone.offsetMinutes * MINUTE_MS;
    const eventMs = location && sunEventMs(from, location, noonMs);
    return eventMs === undefined ? undefined : eventMs + offsetMs;
  }

  /**
   * Finds, a day at a time, the first instant of a rule after `utcMs`, or with `direction` -1 its last up to then. If
   * there is none within a week, it gives an infinity.
   */
  *search(rule: TimeRule, utcMs: number, direction: 1 | -1): Generator<undefined, number> {
    const today = dayOf(toLocal(this.zone ?? NO_ZONE, utcMs));
    const firstDay = rule.from === "midnight" ? today : today - direction;
    for (let count = 0; count < DAYS_TO_SEARCH; count++) {
      const day = firstDay + count * direction;
      if ((rule.dayMask & (1 << weekdayOf(day))) === 0) continue;
      yield;
      const instant = this.instantOn(day, rule);
      if (instant !== undefined && instant > utcMs === direction > 0) return instant;
    }
    return direction * Infinity;
  }
}
