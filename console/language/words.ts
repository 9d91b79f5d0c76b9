/** Splits a line into words, whatever its case, spacing and typography. */
import { quote } from "../../runner/index.js";

export const LONGEST_LINE = 1024;

const SPACES =
  "\v\f\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
const DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212";
// With them Ctrl-Z, which ends old Windows text files.
const INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad\u001a";

/** Words that may stand apart from their number in an option. */
const UNITS = Object.freeze("ms s sec min h hz khz mhz k kω ω kohm ohm ohms ma a ua µa μa v c °c".split(" "));
const COLOR_KEYS = Object.freeze(["high=", "low=", "white="]);

function plain(line: string): string {
  const bare = line.toLowerCase().replaceAll("\t", " ");
  if (!hasOddCharacter(bare)) return bare;
  let text = "";
  for (const character of bare)
    if (!INVISIBLE.includes(character))
      text += SPACES.includes(character) ? " " : DASHES.includes(character) ? "-" : character;
  return text;
}

/** Escaping leaves only ASCII alone, which tells the usual line without a slow loop over its characters. */
function hasOddCharacter(text: string): boolean {
  try {
    return encodeURI(text.replaceAll(" ", "").replaceAll("%", "")).includes("%");
  } catch {
    return true;
  }
}

export function isDigit(character: string | undefined): boolean {
  return character !== undefined && character >= "0" && character <= "9";
}

function continues(last: string, piece: string): boolean {
  const end = last[last.length - 1];
  const start = piece[0];
  if (end === "=" || end === "," || end === "/" || start === "=" || start === "," || start === "/")
    return true;
  if (!isDigit(end)) return false;
  const value = last.includes("=") ? last[last.indexOf("=") + 1] : "";
  return start === "%" || ((isDigit(value) || value === "." || value === "-") && UNITS.includes(piece));
}

/** A few native searches tell that no piece of the line can continue another. */
function hasLooseJoint(text: string): boolean {
  return text.includes("=") || text.includes(",") || text.includes("/") || text.includes(" %");
}

function split(text: string): string[] {
  const pieces = text.split(" ");
  const mayJoin = hasLooseJoint(text);
  if (!mayJoin && !pieces.includes("")) return pieces;
  const words: string[] = [];
  for (let i = 0, count = pieces.length, last = -1; i < count; i++) {
    const piece = pieces[i];
    if (piece === "") continue;
    if (mayJoin && last >= 0 && continues(words[last], piece)) words[last] += piece;
    else words[++last] = piece;
  }
  return words;
}

/** Whether a `#` after this text starts a colour, and not a comment. */
function isColorDue(before: string): boolean {
  const words = split(before);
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

/** Refuses a definition whose dump could not be read back. */
export function checkDumpable(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  throw new RangeError(
    `saved, ${quote(line)} would be longer than ${LONGEST_LINE} characters; name its target with a group`,
  );
}

/** The words of a line in lower case. An option is one word, `key=value`. */
export function toWords(line: string): string[] {
  if (line.length > LONGEST_LINE)
    throw new RangeError(`the line is too long: the limit is ${LONGEST_LINE} characters`);
  if (line === "" || line[0] === "#") return [];
  const text = plain(line);
  const words = split(text);
  return !text.includes("#") || isColorSet(words) ? words : split(withoutComment(text));
}
