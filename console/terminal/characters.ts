/** What characters do on a screen: which are controls, and how many columns the others take. */
import { isAscii } from "../encoding.js";
import { findUnprintable, NO_CONTROLS } from "../xs-search.js";

// Pairs of first and last code point: the common blocks, not all of Unicode's tables.
const COMBINING = Object.freeze([
  0x300, 0x36f, 0x483, 0x489, 0x591, 0x5bd, 0x64b, 0x65f, 0xe31, 0xe31, 0xe34, 0xe3a, 0xe47, 0xe4e, 0x200b,
  0x200f, 0x20d0, 0x20f0, 0x3099, 0x309a, 0xfe00, 0xfe0f, 0xfeff, 0xfeff,
]);
const WIDE = Object.freeze([
  0x1100, 0x115f, 0x2e80, 0xa4cf, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe30, 0xfe6f, 0xff00, 0xff60, 0x1f300,
  0x1faff, 0x20000, 0x3fffd,
]);

/** Whether a terminal would act on the character rather than show it. */
export function isControl(character: string): boolean {
  const code = character.charCodeAt(0);
  return code < 0x20 || (code >= 0x7f && code < 0xa0);
}

/** Whether the text is free of control characters. */
export function isPrintable(text: string): boolean {
  const at = findUnprintable(text, NO_CONTROLS);
  if (at < 0 || isControl(text[at])) return at < 0;
  for (const character of text) if (isControl(character)) return false;
  return true;
}

/** The text with a space for each tab and U+FFFD for any other control character, which is also valid in JSON. */
export function replaceControls(text: string): string {
  if (isPrintable(text)) return text;
  let result = "";
  for (const character of text) {
    result += !isControl(character) ? character : character === "\t" ? " " : "\ufffd";
  }
  return result;
}

/** The columns that printable text takes. */
export function columns(text: string): number {
  if (isAscii(text)) return text.length;
  let total = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    total += code < 0x300 ? 1 : inRanges(COMBINING, code) ? 0 : inRanges(WIDE, code) ? 2 : 1;
  }
  return total;
}

/** The number of code points. */
export function countCharacters(text: string): number {
  if (isAscii(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at++) if (!isLowSurrogate(text, at)) count++;
  return count;
}

/** The next place for a cursor from `at`, towards the end (1) or the start (-1). Accents stay with their letter. */
export function stepCursor(text: string, at: number, direction: 1 | -1): number {
  do at += direction;
  while (
    at > 0 &&
    at < text.length &&
    (isLowSurrogate(text, at) || inRanges(COMBINING, text.charCodeAt(at)))
  );
  return Math.max(0, Math.min(text.length, at));
}

function isLowSurrogate(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code >= 0xdc00 && code <= 0xdfff;
}

function inRanges(ranges: readonly number[], code: number): boolean {
  for (let index = 0; index < ranges.length && code >= ranges[index]; index += 2) {
    if (code <= ranges[index + 1]) return true;
  }
  return false;
}
