/**
 * The lines that a game or a script sends by the hundred: `set` or `flash` of a light, chip or group, or of one of its
 * LEDs, in lower case, with single spaces and no options but a flash's times in whole `ms` or `s`. They skip the general
 * reading of a line, which costs a Pico several milliseconds. Any other line, and any of these that is wrong, takes the
 * general way.
 */
import { COLOR, type LedCommand, WHOLE_TARGET } from "../../runner/index.js";
import { isXs } from "../xs-search.js";

const LONGEST_LED_LINE = 64;
const MOST_DIGITS = 4;
const TIME_KEYS = Object.freeze(["rise", "hold", "fade"]);
const DIGITS = "0123456789";
const HEX_DIGITS = `${DIGITS}abcdef`;
const NAME_CHARACTERS = `${HEX_DIGITS}ghijklmnopqrstuvwxyz_-`;

type LedLine = { -readonly [Key in keyof LedCommand]: LedCommand[Key] };

function consistsOf(text: string, characters: string): boolean {
  for (const character of text) if (!characters.includes(character)) return false;
  return text !== "";
}

const numberOf = (text: string): number =>
  consistsOf(text, DIGITS) && text.length <= MOST_DIGITS ? Number(text) : NaN;

/** Reads `#rrggbb`, `N%`, `N/255`, `on`, `off`, or a word that may be a colour's name. */
function valueOf(word: string): LedCommand["value"] | undefined {
  if (word[0] === "#")
    return word.length === 7 && consistsOf(word.slice(1), HEX_DIGITS)
      ? COLOR | parseInt(word.slice(1), 16)
      : undefined;
  if (DIGITS.includes(word[0])) {
    const unit = word.endsWith("%") ? "%" : "/255";
    const level = numberOf(word.slice(0, -unit.length)) / (unit === "%" ? 100 : 255);
    return word.endsWith(unit) && level <= 1 ? level : undefined;
  }
  if (word === "on" || word === "off") return word === "on" ? 1 : 0;
  return consistsOf(word, NAME_CHARACTERS) ? word : undefined;
}

/** Takes the times of a `flash` off the end of its words. Any other word, or a second of one name, stays. */
function takeTimes(words: string[]): LedLine["options"] {
  let times: Record<string, number> | undefined;
  for (;;) {
    const [key, time = "", ...others] = words[words.length - 1].split("=");
    const ms = time.endsWith("ms") ? numberOf(time.slice(0, -2)) : 1000 * numberOf(time.slice(0, -1));
    const isTime = TIME_KEYS.includes(key) && time.endsWith("s") && others.length === 0 && ms >= 0;
    if (!isTime || times?.[`${key}Ms`] !== undefined) return times;
    (times ??= {})[`${key}Ms`] = ms;
    words.pop();
  }
}

function readWords(line: string, into: LedLine): boolean {
  const words = line.length <= LONGEST_LED_LINE ? line.split(" ") : [];
  const isFlash = words[0] === "flash";
  const options = isFlash ? takeTimes(words) : undefined;
  if (isFlash && words.length === 2) words.push("on");
  if (words.length !== 3 || !(isFlash || words[0] === "set")) return false;
  const target = words[1];
  const parts = target.split(".");
  const name = parts[0];
  const index = parts.length === 1 ? WHOLE_TARGET : numberOf(parts[1]);
  const value = valueOf(words[2]);
  if (parts.length > 2 || !consistsOf(name, NAME_CHARACTERS) || Number.isNaN(index) || value === undefined)
    return false;
  Object.assign(into, { isFlash, target, name, index, value, options });
  return true;
}

/** The twin of `glowbus_read_led_line`. */
function readInTypeScript(text: string, from: number, into: LedLine): number {
  const lf = text.indexOf("\n", from);
  const line = text.slice(from, text[lf - 1] === "\r" ? lf - 1 : lf);
  return lf >= 0 && readWords(line, into) ? lf + 1 : from;
}

declare function native(name: string): (...values: unknown[]) => never;

function readInC(this: unknown, text: string, from: number, into: LedLine): number {
  return native("glowbus_read_led_line").call(this, text, from, into);
}

/**
 * If one of those lines begins at `from` and ends in LF or CR LF, it fills `into` and returns where the next begins.
 * Otherwise it returns `from`, which must be 0 or an earlier result for that text.
 */
export const readLedLine: (text: string, from: number, into: LedLine) => number = isXs
  ? readInC
  : readInTypeScript;

export function emptyLedLine(): LedLine {
  return { isFlash: false, target: "", name: "", index: WHOLE_TARGET, value: 0, options: undefined };
}
