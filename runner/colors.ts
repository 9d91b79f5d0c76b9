/** Levels and colours as users give them, and as the packed values that the kernel takes. */
import { checkNumber, quote, UnknownWord } from "./checks.js";
import { COLOR, FULL } from "./kernel/formats.js";

/** A level from 0 to 1, or a colour such as "#ff8000", "#f80" or "red". */
export type Value = number | string;

/** These are CSS's colours, except that green is at full brightness, as users expect. The two whites and amber are ours. */
export const colors: Readonly<Record<string, number>> = Object.freeze({
  black: 0x000000,
  white: 0xffffff,
  warmwhite: 0xffd6aa,
  coolwhite: 0xe0ecff,
  grey: 0x808080,
  gray: 0x808080,
  red: 0xff0000,
  green: 0x00ff00,
  blue: 0x0000ff,
  yellow: 0xffff00,
  cyan: 0x00ffff,
  magenta: 0xff00ff,
  orange: 0xffa500,
  amber: 0xffbf00,
  gold: 0xffd700,
  lime: 0x00ff00,
  aqua: 0x00ffff,
  teal: 0x008080,
  turquoise: 0x40e0d0,
  navy: 0x000080,
  indigo: 0x4b0082,
  purple: 0x800080,
  violet: 0xee82ee,
  pink: 0xffc0cb,
  brown: 0xa52a2a,
});

function hexColor(text: string): number {
  const digits = text.slice(1);
  const bits = Number(`0x${digits}`);
  if (digits.trim() === digits && bits >= 0) {
    if (digits.length === 6) return bits;
    if (digits.length === 3) return (((bits & 0xf00) << 8) | ((bits & 0xf0) << 4) | (bits & 0xf)) * 0x11;
  }
  throw new RangeError(
    `${quote(text)} is not a colour; write three or six hex digits, as in #f80 or #ff8000`,
  );
}

/** A fraction as a whole number up to `full`. Anything above 0 stays above 0. */
export function quantize(name: string, fraction: number, full: number): number {
  checkNumber(name, fraction, 0, 1);
  return fraction > 0 ? Math.max(1, Math.round(fraction * full)) : 0;
}

/** Packs a value into one number: a 16-bit level, or COLOR | 0xRRGGBB. */
export function packValue(value: Value): number {
  if (typeof value !== "string") return quantize("a level", value, FULL);
  const text = value.toLowerCase();
  if (text.startsWith("#")) return COLOR | hexColor(text);
  if (!Object.hasOwn(colors, text))
    throw new UnknownWord("level or colour", text, ["on", "off", ...Object.keys(colors)]);
  return COLOR | colors[text];
}

export function unpackValue(packed: number): Value {
  return packed < COLOR ? packed / FULL : `#${packed.toString(16).slice(1)}`;
}
