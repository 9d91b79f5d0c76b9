/** Checks on arguments. Each throws an error that names the argument and says what would do. */
import { checkLimit, LONGEST_MS } from "./limits.js";
import { findOffer } from "./nearest.js";

/** A user's word, in quotes, and cut short if it is long. */
export function quote(word: string): string {
  return `"${word.length > 48 ? `${Array.from(word.slice(0, 90)).slice(0, 45).join("")}...` : word}"`;
}

/** A word that names nothing. */
export class UnknownWord extends RangeError {
  readonly word: string;
  /** The known word of which this is likely a slip, if there is one. */
  readonly meant: string | undefined;

  /** `advice` is given when no known word is close enough to offer. */
  constructor(kind: string, word: string, known: Iterable<string>, advice = "") {
    const { offer, anyKnown } = findOffer(word, known);
    const reply = offer ? `did you mean "${offer}"?` : anyKnown ? advice : "none is defined yet";
    super(`unknown ${kind} ${quote(word)}${reply && `; ${reply}`}`);
    this.word = word;
    this.meant = offer;
  }
}

/** The advice for a name that is not defined. */
export const SEE_LIST = '"list" shows what is defined';

const MOST_LISTED = 16;

export function checkChoice<T extends string>(kind: string, word: string, choices: readonly T[]): T {
  if (choices.includes(word as T)) return word as T;
  const few = choices.length > 1 && choices.length <= MOST_LISTED;
  throw new UnknownWord(kind, String(word), choices, few ? `the choices are ${choices.join(", ")}` : "");
}

export function checkNumber(name: string, value: number, least: number, most: number, unit = ""): number {
  if (typeof value !== "number" || !(value >= least && value <= most))
    throw new RangeError(`${name} must be from ${least}${unit} to ${most}${unit}, not ${value}${unit}`);
  return value;
}

export function checkWhole(name: string, value: number, least: number, most: number): number {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
  return value;
}

/** Rounds a time to whole milliseconds. */
export function checkTime(name: string, ms: number, leastMs = 0): number {
  if (typeof ms !== "number" || !(ms >= leastMs && ms <= LONGEST_MS))
    throw new RangeError(`${name} must be from ${leastMs}ms to 24 days, not ${ms}ms`);
  return Math.round(ms);
}

function isNameCharacter(code: number): boolean {
  if (code < 0xc0)
    return (code >= 97 && code <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 45;
  // Beyond ASCII, all but punctuation, spaces, lone surrogates and specials, so that every script serves.
  const punctuation = code >= 0x2000 && code <= 0x206f && code !== 0x200c && code !== 0x200d;
  const special = (code >= 0xd800 && code <= 0xdfff) || (code >= 0xfff0 && code <= 0xffff) || code === 0xfeff;
  return !(punctuation || special || code === 0x2212 || code === 0x3000);
}

/** The name in lower case, as it is kept. */
export function checkName(kind: string, given: string, reserved: readonly string[] = []): string {
  if (typeof given !== "string" || given === "") throw new TypeError(`a ${kind} needs a name`);
  const name = given.toLowerCase();
  checkLimit("characters in a name", name.length);
  for (const character of name)
    if (!isNameCharacter(character.codePointAt(0) ?? 0))
      throw new RangeError(`${quote(name)} cannot name a ${kind}: use letters, digits, "_" and "-"`);
  if (reserved.includes(name))
    throw new RangeError(`"${name}" is a reserved word, and cannot name a ${kind}`);
  return name;
}

/** Looks a name up, in any letter case. */
export function findByName<T>(kind: string, name: string, among: ReadonlyMap<string, T>): T {
  const key = String(name).toLowerCase();
  const found = among.get(key);
  if (found === undefined) throw new UnknownWord(kind, key, among.keys(), SEE_LIST);
  return found;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
