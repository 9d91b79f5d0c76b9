/** Levels and colours as users give them, and as the packed values that the kernel takes. */
import { checkNumber, quote, UnknownWord } from "./checks.js";
import { rgbOfFractions, rgbOfHsv, rgbOfKelvin } from "./color-models.js";
import { colorNames, namedColor } from "./color-names.js";
import { whitesOf } from "./kernel/channel-levels.js";
import { COLOR, FULL, LEAST_KELVIN, MOST_KELVIN, OWN_WHITE, WHITES_UNIT } from "./kernel/formats.js";

export { colorNames, colors, isColorName } from "./color-names.js";

/** A level from 0 to 1, or a colour such as "#ff8000", "#ff800040", "red", "rgb(255,128,0)", "hsv(30,100%,50%)" or "2700K". */
export type Value = number | string;

function packHex(text: string): number {
  const digits = text.slice(1);
  const bits = Number(`0x${digits}`);
  if (digits.trim() === digits && bits >= 0) {
    const { length } = digits;
    if (length === 6) return COLOR | bits;
    if (length === 3) return COLOR | ((((bits & 0xf00) << 8) | ((bits & 0xf0) << 4) | (bits & 0xf)) * 0x11);
    if (length === 8) return (OWN_WHITE | (bits & 0xff)) * WHITES_UNIT + (COLOR | (bits >>> 8));
  }
  throw new RangeError(
    `${quote(text)} is not a colour; write three or six hex digits, as in #f80 or #ff8000, or eight with white`,
  );
}

/** The value of digits with perhaps a decimal point, or NaN for any other text. */
function decimalOf(text: string): number {
  for (const character of text) if (character !== "." && (character < "0" || character > "9")) return NaN;
  return text === "" ? NaN : Number(text);
}

/** A part such as `50%` as a fraction, or NaN. A bare number counts in `wholeOfBare`, which is 0 where it needs its sign. */
function fractionOf(part: string, wholeOfBare: number): number {
  if (part.endsWith("%")) return decimalOf(part.slice(0, -1)) / 100;
  const number = decimalOf(part);
  return number === 0 ? 0 : number / wholeOfBare;
}

/** Reads `rgb(…)` or `hsv(…)`. */
function rgbOfFunction(text: string): number {
  const isRgb = text.startsWith("rgb");
  const parts = text.slice(4, -1).split(",", 4);
  const [first, second, third] = parts.map((part, i) => fractionOf(part, isRgb ? 255 : i === 0 ? 360 : 0));
  if (text.endsWith(")") && parts.length === 3 && first <= 1 && second <= 1 && third <= 1)
    return isRgb ? rgbOfFractions(first, second, third) : rgbOfHsv(first * 360, second, third);
  const form = isRgb
    ? "three numbers from 0 to 255, as in rgb(255,128,0)"
    : "a hue from 0 to 360 and two percentages, as in hsv(30,100%,50%)";
  throw new RangeError(`${quote(text)} is not a colour; give ${form}`);
}

/** A colour temperature, rounded to whole kelvins. */
export function checkKelvin(name: string, kelvin: number): number {
  return Math.round(checkNumber(name, kelvin, LEAST_KELVIN, MOST_KELVIN, "K"));
}

/** Packs a colour that is given neither in hex nor by its name. */
function packComputed(given: string): number {
  const text = given.replaceAll(" ", "");
  if (text.startsWith("rgb(") || text.startsWith("hsv(")) return COLOR | rgbOfFunction(text);
  const number = text.endsWith("k") ? decimalOf(text.slice(0, -1)) : NaN;
  if (Number.isNaN(number)) {
    const advice = text.includes("(") ? "write it like rgb(255,128,0) or hsv(30,100%,50%)" : "";
    throw new UnknownWord("level or colour", given, valueNames(text[0]), advice);
  }
  const kelvin = checkKelvin("a colour temperature", number);
  return kelvin * WHITES_UNIT + (COLOR | rgbOfKelvin(kelvin));
}

/** The words that are values. Of the rarer colours it gives only those that begin with `start`. */
export function* valueNames(start = ""): Iterable<string> {
  yield "on";
  yield "off";
  yield* colorNames(start);
}

/** A fraction as a whole number up to `full`. Anything above 0 stays above 0. */
export function quantize(name: string, fraction: number, full: number): number {
  checkNumber(name, fraction, 0, 1);
  return fraction > 0 ? Math.max(1, Math.round(fraction * full)) : 0;
}

/** Packs a value into one number, as kernel/formats.ts describes. */
export function packValue(value: Value): number {
  if (typeof value !== "string") return quantize("a level", value, FULL);
  const text = value.toLowerCase();
  if (text.startsWith("#")) return packHex(text);
  const named = namedColor(text);
  return named === undefined ? packComputed(text) : COLOR | named;
}

export function unpackValue(packed: number): Value {
  if (packed < COLOR) return packed / FULL;
  const whites = whitesOf(packed);
  if (whites >= LEAST_KELVIN) return `${whites}K`;
  // COLOR and OWN_WHITE each put a 1 in front of the digits, which keeps their leading zeros.
  return `#${(packed | 0).toString(16).slice(1)}${whites.toString(16).slice(1)}`;
}
