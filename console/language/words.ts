/** Splits a line into words, whatever its case, spacing and typography. */
import { quote } from "../../runner/index.js";
import { isSimpleAscii } from "../xs-search.js";

export const LONGEST_LINE = 1024;
/** No command has this many. Each word costs memory, and a line could otherwise hold 512. */
const MOST_WORDS = 96;
/** A line up to this long is split natively. A longer one is read a piece at a time, so that it takes little memory. */
const SHORT_LINE = 128;

const SPACES =
  "\v\f\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
const DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212";
/** Marks that have no width, and Ctrl-Z, which ends old Windows text files. */
const INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad\u001a";

/** Words that may stand apart from their number in an option. */
const UNITS = Object.freeze("ms s sec min h hz khz mhz k kω ω kohm ohm ohms ma a ua µa μa v c °c".split(" "));
const COLOR_KEYS = Object.freeze(["high=", "low=", "white="]);

/** The verbs whose first word is a new name. */
export const NAMING_VERBS = Object.freeze(["bus", "chip", "light", "group", "input", "scene", "show"]);

/** The line with plain spaces and dashes, and no invisible marks. */
function withPlainTypography(line: string): string {
  const spaced = line.replaceAll("\t", " ");
  if (isSimpleAscii(spaced)) return spaced;
  let text = "";
  for (const character of spaced)
    if (!INVISIBLE.includes(character))
      text += SPACES.includes(character) ? " " : DASHES.includes(character) ? "-" : character;
  return text;
}

export function isDigit(character: string | undefined): boolean {
  return character !== undefined && character >= "0" && character <= "9";
}

/** Whether `piece` belongs to the word before it, as in `fade = 2 s` or `a, b`. */
function continues(word: string, piece: string): boolean {
  const end = word[word.length - 1];
  const start = piece[0];
  if (end === "=" || end === "," || end === "/" || start === "=" || start === "," || start === "/")
    return true;
  if (!isDigit(end)) return false;
  const value = word.includes("=") ? word[word.indexOf("=") + 1] : "";
  return start === "%" || ((isDigit(value) || value === "." || value === "-") && isUnit(piece));
}

/** A few native searches tell whether any piece of the line could continue another, or is empty. */
function mayNeedJoining(text: string, pieces: readonly string[]): boolean {
  if (pieces.includes("") || text.includes(" %")) return true;
  if (text.includes(",") && (text.includes(" ,") || text.includes(", "))) return true;
  if (text.includes("/") && (text.includes(" /") || text.includes("/ "))) return true;
  return text.includes("=") && (text.includes(" =") || text.includes("= ") || pieces.some(isUnit));
}

const isUnit = (piece: string): boolean => UNITS.includes(piece);

/** The words between the spaces, with those joined that belong together. It stops one beyond `MOST_WORDS`. */
export function splitAtSpaces(text: string): string[] {
  const { length } = text;
  const pieces = length > SHORT_LINE ? undefined : text.split(" ");
  if (pieces && !mayNeedJoining(text, pieces)) return pieces;
  const words: string[] = [];
  for (let from = 0, last = -1, to; from < length && last < MOST_WORDS; from = to + 1) {
    to = text.indexOf(" ", from);
    if (to < 0) to = length;
    if (to === from) continue;
    const piece = text.slice(from, to);
    if (last >= 0 && continues(words[last], piece)) words[last] += piece;
    else words[++last] = piece;
  }
  return words;
}

/** Whether a `#` after this text starts a colour, and not a comment. */
function isColorDue(before: string): boolean {
  const words = splitAtSpaces(before);
  if (COLOR_KEYS.includes(words[words.length - 1])) return true;
  const at = words[0] === "when" ? 3 : 0;
  const count = words.filter((word) => !word.includes("=")).length;
  return words[at] === "set" && count === at + 2 && before.endsWith(" ");
}

/** Tells the usual `set TARGET #rrggbb` from a line with a comment, without splitting it a second time. */
function isColorSet(words: readonly string[]): boolean {
  if (words.length !== 3 || words[0] !== "set") return false;
  return words[2].lastIndexOf("#") === 0 && !words[1].includes("#") && !words[1].includes("=");
}

function withoutComment(text: string): string {
  let at = text.indexOf("#");
  while (at > 0 && isColorDue(text.slice(0, at))) at = text.indexOf("#", at + 1);
  return at < 0 ? text : text.slice(0, at);
}

/** Gives the name that a line defines the capitals with which it was typed. */
function restoreNameCase(words: string[], typed: string): void {
  if (words.length < 2 || !NAMING_VERBS.includes(words[0]) || words[1].includes("=")) return;
  const name = splitAtSpaces(typed.split("#", 1)[0])[1];
  if (name?.toLowerCase() === words[1]) words[1] = name;
}

/** Refuses a definition whose dump could not be read back. */
export function checkDumpable(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  throw new RangeError(
    `saved, ${quote(line)} would be longer than ${LONGEST_LINE} characters; name its target with a group`,
  );
}

/** The words of a line, in lower case but for a name that it defines. An option is one word, `key=value`. */
export function toWords(line: string): string[] {
  if (line.length > LONGEST_LINE)
    throw new RangeError(`the line is too long: the limit is ${LONGEST_LINE} characters`);
  if (line === "" || line[0] === "#") return [];
  const typed = withPlainTypography(line);
  const text = typed.toLowerCase();
  let words = splitAtSpaces(text);
  if (text.includes("#") && !isColorSet(words)) words = splitAtSpaces(withoutComment(text));
  if (text !== typed) restoreNameCase(words, typed);
  return words;
}
