/** The time of day in words, and the lines that define a timetable. */
import {
  EVERY_DAY,
  offsetText,
  type ReadonlyShow,
  ruleTimeText,
  type TimeStatus,
  WEEKDAYS,
} from "../../runner/index.js";
import { commandLine } from "./format.js";
import { JsonList } from "./json.js";

const RTC_TROUBLES = Object.freeze({ missing: "does not answer", "time lost": "has lost the time" });

export function timeText({ local, weekday, summerTime, sunrise, sunset, rtc }: TimeStatus): string {
  const parts = [local === null ? 'not known; "time" or "glowbus time" sets it' : `${local} ${weekday}`];
  if (summerTime) parts.push("summer time");
  if (sunrise === null) parts.push("polar night");
  else if (sunset === null) parts.push("polar day");
  else if (sunrise) parts.push(`sunrise ${sunrise}, sunset ${sunset}`);
  if (rtc && rtc.state !== "ok") parts.push(`rtc ${rtc.part} ${RTC_TROUBLES[rtc.state]}`);
  return parts.join(", ");
}

/** Such as "mon-fri,sun". */
function daysText(dayMask: number): string {
  const ranges: string[] = [];
  for (let first = 0, last; first < WEEKDAYS.length; first = last + 1) {
    last = first;
    if ((dayMask & (1 << first)) === 0) continue;
    while (dayMask & (2 << last)) last++;
    ranges.push(first === last ? WEEKDAYS[first] : `${WEEKDAYS[first]}-${WEEKDAYS[last]}`);
  }
  return ranges.join(",");
}

/** Six decimals place a point to 10 cm, and are never written with an exponent. */
const degreesText = (degrees: number): string => String(Number(degrees.toFixed(6)));

export function* timetableLines({ timetable }: ReadonlyShow): Iterable<string> {
  if (!timetable) return;
  const { zone, location, rules } = timetable;
  if (zone)
    yield commandLine(`zone ${offsetText(zone.offsetMinutes)}`, {
      summer: zone.summer !== "none" && zone.summer,
    });
  if (location) yield `location ${degreesText(location.latitude)} ${degreesText(location.longitude)}`;
  for (const rule of rules) {
    const days = rule.dayMask !== EVERY_DAY && daysText(rule.dayMask);
    if (rule.command) yield `${commandLine(`at ${ruleTimeText(rule)}`, { days })} ${rule.command.text}`;
  }
}

/** The fields that `list format=json` has for the time of day. */
export function timetableJson({ timetable, rig }: ReadonlyShow): Record<string, unknown> {
  return {
    rtc: rig.wiring.clockChip,
    zone: timetable?.zone,
    location: timetable?.location,
    timeRules:
      timetable &&
      new JsonList(timetable.rules, (rule) => ({
        at: ruleTimeText(rule),
        days: daysText(rule.dayMask),
        command: rule.command?.text,
      })),
  };
}
