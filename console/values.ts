/** Reads the language's values. Each reader throws a RangeError that names the word and offers a valid form. */
import { checkChoice, nearest, quote, type Value } from "../runner/index.js";
import { isDigit } from "./language/words.js";

/** The units of a quantity. The lists are made before a board starts, so that reading a value is one search. */
interface Units {
  readonly names: readonly string[];
  readonly lowerCaseNames: readonly string[];
  readonly factors: readonly number[];
}

function unitsOf(factorsByName: Record<string, number>): Units {
  const names = Object.freeze(Object.keys(factorsByName));
  return Object.freeze({
    names,
    lowerCaseNames: Object.freeze(names.map((name) => name.toLowerCase())),
    factors: Object.freeze(Object.values(factorsByName)),
  });
}

const TIME_UNITS = unitsOf({ ms: 1, s: 1000, sec: 1000, min: 60_000, h: 3_600_000 });
const FREQUENCY_UNITS = unitsOf({ "": 1, Hz: 1, kHz: 1e3, MHz: 1e6, k: 1e3 });
const CURRENT_UNITS = unitsOf({ mA: 1e3, A: 1e6, uA: 1, µA: 1, μA: 1 });
const VOLTAGE_UNITS = unitsOf({ V: 1, mV: 0.001 });
const KELVIN_UNITS = unitsOf({ K: 1 });
const RESISTANCE_UNITS = unitsOf({
  "": 1,
  k: 1e3,
  kΩ: 1e3,
  kohm: 1e3,
  Ω: 1,
  ohm: 1,
  ohms: 1,
  R: 1,
});

/** A word's leading number, NaN if it has none, and the rest. */
function splitNumber(word: string): [number, string] {
  let end = word[0] === "-" || word[0] === "+" ? 1 : 0;
  for (let next; ((next = word[end]) >= "0" && next <= "9") || next === "." || next === ",";) end++;
  return [end > 0 ? Number(word.slice(0, end).replace(",", ".")) : NaN, word.slice(end).trim()];
}

function notAValueError(word: string, kind: string, offer: string): RangeError {
  return new RangeError(`${quote(word)} is not ${kind}; ${offer}`);
}

function parseQuantity(given: string, kind: string, units: Units, examples: string): number {
  const word = given.toLowerCase();
  const [number, unit] = splitNumber(word);
  if (!Number.isFinite(number)) throw notAValueError(given, kind, `write it like ${examples}`);
  if (number > Number.MAX_SAFE_INTEGER) throw notAValueError(given, kind, "it is far too large");
  if (number < 0) throw notAValueError(given, kind, "it cannot be negative");
  const index = units.lowerCaseNames.indexOf(unit);
  if (index < 0 && number === 0 && unit === "") return 0;
  if (index < 0)
    throw notAValueError(given, kind, adviceOnUnit(number, unit, units) ?? `write it like ${examples}`);
  const factor = units.factors[index];
  if (factor === 1 && word.includes(","))
    refuseThousandsComma(given, word.slice(0, word.length - unit.length), units.names[index]);
  // Rounded, so that 1.1s is 1100 and not a hair more.
  return Math.round(number * factor * 1000) / 1000;
}

function adviceOnUnit(number: number, unit: string, { names }: Units): string | undefined {
  // Suggesting a unit would lose the second number of 1m30s or 1:30.
  if (Array.from(unit).some(isDigit)) return undefined;
  const begun = names.filter((known) => known.toLowerCase().startsWith(unit));
  const offers = begun.length > 0 ? begun.slice(0, 2) : [nearest(unit, names.filter(Boolean))];
  if (offers[0] === undefined) return undefined;
  return `did you mean ${offers.map((offer) => `${number}${offer}`).join(" or ")}?`;
}

/** The comma of 1,000 may part the thousands, or be a decimal point. */
function refuseThousandsComma(given: string, digits: string, unit: string): void {
  const [whole, decimals] = digits.trim().split(",");
  if (decimals?.length === 3 && Number(whole) > 0)
    throw new RangeError(
      `${quote(given)} is ambiguous; write ${whole}${decimals}${unit} or ${whole}.${decimals}${unit}`,
    );
}

/** In milliseconds. */
export const parseTime = (word: string): number =>
  parseQuantity(word, "a time", TIME_UNITS, "250ms, 1.5s or 2min");

export const parseTimeOrForever = (word: string): number =>
  word === "forever" ? Infinity : parseQuantity(word, "a time", TIME_UNITS, "250ms, 1.5s, 2min or forever");

export function parseRepeat(word: string): number {
  if (word === "forever") return Infinity;
  if (!isDigit(word[0])) throw notAValueError(word, "a count", "write it like 3, or forever");
  return parseWhole(word);
}

export const parseFrequency = (word: string): number =>
  parseQuantity(word, "a frequency", FREQUENCY_UNITS, "400kHz or 1MHz");

/** In microamps. */
export const parseCurrent = (word: string): number =>
  parseQuantity(word, "a current", CURRENT_UNITS, "20mA or 0.5A");

export const parseVolts = (word: string): number =>
  parseQuantity(word, "a voltage", VOLTAGE_UNITS, "5V or 3.3V");

export const parseKelvin = (word: string): number =>
  parseQuantity(word, "a colour temperature", KELVIN_UNITS, "2700K");

export function parseResistance(word: string): number {
  // In 4k7 the letter stands for the decimal point.
  const at = word.indexOf("k");
  if (at < 0 || !isDigit(word[at + 1]))
    return parseQuantity(word, "a resistance", RESISTANCE_UNITS, "1k, 4k7 or 1000");
  const [ohms, unit] = splitNumber(word.replace("k", "."));
  if (ohms > 0 && ["", "ω", "ohm"].includes(unit)) return Math.round(ohms * 1000);
  throw notAValueError(word, "a resistance", "write it like 1k, 4k7 or 1000");
}

export function parseCelsius(word: string): number {
  const [number, unit] = splitNumber(word);
  if (!Number.isFinite(number) || !["", "c", "°c"].includes(unit))
    throw notAValueError(word, "a temperature", "write it like 25C");
  return number;
}

export function parseNumber(word: string): number {
  const [number, rest] = splitNumber(word);
  if (!Number.isFinite(number) || rest !== "")
    throw notAValueError(word, "a number", "write it like 2 or 0.5");
  return number;
}

export function parseWhole(word: string): number {
  if (!Array.from(word).every(isDigit) || word === "")
    throw notAValueError(word, "a whole number", "write it like 3");
  if (!Number.isSafeInteger(Number(word)))
    throw notAValueError(word, "a whole number", "it is far too large");
  return Number(word);
}

/** `0x15`, `15h` or `21`. */
export function parseByte(word: string, kind = "a number"): number {
  const digits = word.startsWith("0x") ? word.slice(2) : word.endsWith("h") ? word.slice(0, -1) : undefined;
  const number =
    digits !== undefined ? Number(`0x${digits}`) : Array.from(word).every(isDigit) ? Number(word) : NaN;
  if (!Number.isSafeInteger(number)) throw notAValueError(word, kind, "write it like 0x15, 15h or 21");
  return number;
}

export const parseAddress = (word: string): number => parseByte(word, "an address");

/** `4`, `GP4` or `GPIO4`. */
export function parsePin(word: string): number {
  const digits = word.slice(word.startsWith("gpio") ? 4 : word.startsWith("gp") ? 2 : 0);
  if (digits === "" || !Array.from(digits).every(isDigit))
    throw notAValueError(word, "a pin", "give its GPIO number, as in 15");
  return Number(digits);
}

export const parseSwitch = (word: string): boolean => checkChoice("setting", word, ["on", "off"]) === "on";

function ambiguousLevelError(word: string, number: number): RangeError {
  if (number > 255) return notAValueError(word, "a level", "levels run from 0% to 100%");
  const offers = [
    ...(number <= 100 ? [`${number}%`] : []),
    ...(Number.isInteger(number) ? [`${number}/255`] : []),
    ...(number <= 1 ? [`${Number((number * 100).toPrecision(12))}%`] : []),
  ];
  return new RangeError(
    `${quote(word)} is ambiguous as a level; write ${offers.join(" or ") || "it like 50%"}`,
  );
}

const LEVEL_FORMS = "write it like 40%, 128/255, on or off";

/** Whether the unit looks like a try at a percent sign, as in `50pc` or `50%%`. */
const meansPercent = (number: number, unit: string): boolean =>
  number <= 100 && (unit[0] === "p" || unit.includes("%"));

/** The least level above 0. It is far below any step of light, but a dump still prints it as more than 0. */
const FAINTEST_LEVEL = 1e-8;

/** From 0 to 1. */
export function parseLevel(word: string): number {
  if (word === "on") return 1;
  if (word === "off") return 0;
  const { 0: number, 1: unit } = splitNumber(word);
  if (Number.isNaN(number)) throw notAValueError(word, "a level", LEVEL_FORMS);
  if (number < 0 || word[0] === "+")
    throw notAValueError(word, "a level", "levels run from 0% to 100%, with no sign");
  if (unit === "" && number > 0) throw ambiguousLevelError(word, number);
  const whole = unit === "%" || unit === "" ? 100 : unit[0] === "/" ? splitNumber(unit.slice(1)) : undefined;
  const full = typeof whole === "number" ? whole : whole?.[1] === "" ? whole[0] : NaN;
  if (!(full > 0 && full < Infinity))
    throw notAValueError(
      word,
      "a level",
      meansPercent(number, unit) ? `did you mean ${number}%?` : LEVEL_FORMS,
    );
  if (number > full)
    throw notAValueError(word, "a level", `the most is ${unit === "%" ? "100%" : `${full}/${full}`}`);
  return number > 0 ? Math.max(number / full, FAINTEST_LEVEL) : 0;
}

/** A level, or a colour, which the runner reads. */
export function parseValue(word: string): Value {
  // The two usual forms are tried first, because the general path takes a board a third of a millisecond.
  if (word[0] === "#") return word;
  const percent = parseInt(word);
  if (percent >= 0 && percent <= 100 && word === `${percent}%`) return percent / 100;
  const digits = word.startsWith("0x") ? word.slice(2) : word;
  if (digits.length === 6 && Number(`0x${digits}`) >= 0)
    throw notAValueError(word, "a level or colour", `did you mean #${digits}?`);
  if (word.endsWith("k")) return word;
  return word === "on" || word === "off" || isDigit(word[0]) || ".,+-".includes(word[0])
    ? parseLevel(word)
    : word;
}
