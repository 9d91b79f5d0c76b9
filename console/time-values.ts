/** Reads dates, times of day, zones, days and places. Each reader throws a RangeError that offers a valid form. */
import {
  checkChoice,
  type ClockReading,
  quote,
  type TimeOfDay,
  type Weekday,
  WEEKDAYS,
} from "../runner/index.js";
import { isDigit } from "./language/words.js";
import { parseNumber, parseTime } from "./values.js";

const DAY_NAMES = Object.freeze("monday tuesday wednesday thursday friday saturday sunday".split(" "));

/** The numbers between the separators. Each is NaN unless it has one of those counts of digits. */
function fields(text: string, separator: string, ...digits: readonly (readonly number[])[]): number[] {
  return text
    .split(separator)
    .map((part, i) =>
      digits[i]?.includes(part.length) && Array.from(part).every(isDigit) ? Number(part) : NaN,
    );
}

/** Milliseconds since midnight, or NaN. */
function clockMs(text: string): number {
  const parts = fields(text, ":", [1, 2], [2], [2]);
  const [hour, minute, second = 0] = parts;
  const isValid = parts.length <= 3 && hour < 24 && minute < 60 && second < 60;
  return isValid ? ((hour * 60 + minute) * 60 + second) * 1000 : NaN;
}

/** Minutes ahead of UTC, or NaN. */
function offsetMinutesOf(text: string): number {
  if (text === "z" || text === "" || text === "0") return 0;
  const sign = text[0] === "-" ? -1 : text[0] === "+" ? 1 : NaN;
  const digits = text.slice(1);
  const isRunTogether = digits.length === 4 && !digits.includes(":");
  const parts = fields(isRunTogether ? `${digits.slice(0, 2)}:${digits.slice(2)}` : digits, ":", [1, 2], [2]);
  const [hours, minutes = 0] = parts;
  return parts.length <= 2 && hours < 24 && minutes < 60 ? sign * (hours * 60 + minutes) + 0 : NaN;
}

/** `+01:00`, `-5` or `UTC+1`, in minutes. */
export function parseZoneOffset(word: string): number {
  const minutes = offsetMinutesOf(word.startsWith("utc") || word.startsWith("gmt") ? word.slice(3) : word);
  if (!Number.isNaN(minutes)) return minutes;
  throw new RangeError(
    `${quote(word)} is not a zone; give standard time's offset from UTC, like +01:00 or -05:00`,
  );
}

/** `2026-12-25T18:00`, with seconds or without, and with a space for the T. It may end in Z or an offset. */
export function parseClockReading(given: string): ClockReading {
  const [date, rest = "", ...extra] = given.toLowerCase().replace(" ", "t").split("t");
  const zoneAt = Math.max(rest.indexOf("z"), rest.indexOf("+"), rest.indexOf("-"));
  const dateParts = fields(date, "-", [4], [2], [2]);
  const [year, month, day] = dateParts;
  const localMs = Date.UTC(year, month - 1, day) + clockMs(zoneAt < 0 ? rest : rest.slice(0, zoneAt));
  const offsetMinutes = zoneAt < 0 ? undefined : offsetMinutesOf(rest.slice(zoneAt));
  if (Number.isNaN(localMs + (offsetMinutes ?? 0)) || dateParts.length + extra.length > 3)
    throw new RangeError(`${quote(given)} is not a date and time; write it like 2026-12-25T18:00`);
  if (new Date(localMs).getUTCMonth() !== month - 1) throw new RangeError(`there is no day ${date}`);
  return { localMs, offsetMinutes };
}

/** `18:00`, `sunrise` or `sunset-30min`. */
export function parseTimeOfDay(word: string): TimeOfDay {
  const signAt = isDigit(word[0]) ? -1 : Math.max(word.indexOf("+"), word.indexOf("-"));
  if (word.startsWith("s")) {
    const from = checkChoice("time", signAt < 0 ? word : word.slice(0, signAt), [
      "sunrise",
      "sunset",
    ] as const);
    return {
      from,
      offsetMs: signAt < 0 ? 0 : parseTime(word.slice(signAt + 1)) * (word[signAt] === "-" ? -1 : 1),
    };
  }
  const offsetMs = clockMs(word);
  if (!Number.isNaN(offsetMs)) return { from: "midnight", offsetMs };
  throw new RangeError(
    `${quote(word)} is not a time of day; write 00:00 to 23:59, sunrise, sunset, or such as sunset-30min`,
  );
}

function dayIndex(word: string): number {
  const index = DAY_NAMES.findIndex((name) => word.length >= 3 && name.startsWith(word));
  return index < 0 ? WEEKDAYS.indexOf(checkChoice("day", word, WEEKDAYS)) : index;
}

/** `mon-fri,sun`. A range may run over the weekend, as `fri-mon` does. */
export function parseDays(word: string): Weekday[] {
  return word.split(",").flatMap((range) => {
    const dashAt = range.indexOf("-");
    const first = dayIndex(dashAt < 0 ? range : range.slice(0, dashAt));
    const last = dashAt < 0 ? first : dayIndex(range.slice(dashAt + 1));
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, i) => WEEKDAYS[(first + i) % 7]);
  });
}

/** A latitude and a longitude, as two words, or as one that a comma has joined. */
export function parseLocation(words: readonly string[]): [number, number] {
  const parts = words.length === 1 ? words[0].split(",") : words;
  // Without a decimal point, 52,52 is more likely half of a place than the whole of one.
  if (parts.length !== 2 || (words.length === 1 && !words[0].includes(".")))
    throw new RangeError('write the latitude and the longitude in degrees, as in "location 52.52 13.40"');
  return [parseNumber(parts[0]), parseNumber(parts[1])];
}
