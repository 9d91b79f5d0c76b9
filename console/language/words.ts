/** Splits a line into words, whatever its case, spacing and typography. */
import { quote } from "../../runner/index.js";
import { findUnprintable, NO_CONTROLS } from "../xs-search.js";
import { commentStart } from "./comments.js";
import { MOST_WORDS, splitAtSpaces } from "./joining.js";

export { isDigit, splitAtSpaces } from "./joining.js";

export const LONGEST_LINE = 1024;

const SPACES =
  "\v\f\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000";
const DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212";
/** Marks that have no width, and Ctrl-Z, which ends old Windows text files. */
const INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\u00ad\u001a";

/** The marks that open a quoted path, and those that close each. */
const OPENING_QUOTES = "\"'\u201c\u2018\u201e";
const CLOSING_QUOTES = "\"'\u201d\u2019\u201c";

/** The verbs whose first word is a new name. */
export const NAMING_VERBS = Object.freeze([
  "bus",
  "chip",
  "light",
  "group",
  "input",
  "scene",
  "show",
  "palette",
  "clip",
]);

/** The line with plain spaces and dashes, and no invisible marks. */
function withPlainTypography(line: string): string {
  if (findUnprintable(line, NO_CONTROLS) < 0) return line;
  const spaced = line.replaceAll("\t", " ");
  if (findUnprintable(spaced, NO_CONTROLS) < 0) return spaced;
  let text = "";
  for (const character of spaced)
    if (!INVISIBLE.includes(character))
      text += SPACES.includes(character) ? " " : DASHES.includes(character) ? "-" : character;
  return text;
}

/** Tells the usual `set TARGET #rrggbb` from a line with a comment, without splitting it a second time. */
function isColorSet(words: readonly string[]): boolean {
  if (words.length !== 3 || words[0] !== "set") return false;
  return words[2].lastIndexOf("#") === 0 && !words[1].includes("#") && !words[1].includes("=");
}

function splitCommand(text: string): string[] {
  const words = splitAtSpaces(text);
  if (!text.includes("#") || isColorSet(words)) return words;
  const commentAt = commentStart(text);
  return commentAt < 0 ? words : splitAtSpaces(text.slice(0, commentAt));
}

/** The words of each command in turn, with each `;` as a word between them. */
function splitCommands(text: string): string[] {
  const words: string[] = [];
  for (let from = 0; ; words.push(";")) {
    const to = text.indexOf(";", from);
    const command = to < 0 ? text.slice(from) : text.slice(from, to);
    const commentAt = commentStart(command);
    for (const word of splitAtSpaces(commentAt < 0 ? command : command.slice(0, commentAt))) words.push(word);
    if (words.length > MOST_WORDS)
      throw new RangeError(`the line has too many words: the limit is ${MOST_WORDS}`);
    if (to < 0 || commentAt >= 0) return words;
    from = to + 1;
  }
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

/** The index just after the `=` of the line's `file=`, or -1 if it has none before its comment. */
function pathStart(line: string): number {
  const commentAt = line.indexOf("#");
  for (let at = line.indexOf("="), from = 0; at >= 0; from = at, at = line.indexOf("=", at + 1)) {
    if (commentAt >= 0 && at > commentAt) break;
    if (withPlainTypography(line.slice(from, at)).toLowerCase().trimEnd().endsWith(" file")) return at + 1;
  }
  return -1;
}

/** The path with which the text starts, without its quotes, and the text after it. */
function takePath(text: string): [path: string, rest: string] {
  const kind = OPENING_QUOTES.indexOf(text[0] ?? " ");
  if (kind < 0) {
    const ends = Array.from(" \t#;", (mark) => text.indexOf(mark)).filter((at) => at >= 0);
    const end = Math.min(text.length, ...ends);
    return [text.slice(0, end), text.slice(end)];
  }
  const end = text.indexOf(CLOSING_QUOTES[kind], 1);
  if (end < 0) throw new RangeError("the path after file= has no closing quote");
  return [text.slice(1, end), text.slice(end + 1)];
}

/** A path is the one word that is kept just as it was typed. */
function splitAroundPath(line: string, pathAt: number): string[] {
  const [path, rest] = takePath(line.slice(pathAt).trimStart());
  const words = splitLine(line.slice(0, pathAt));
  words[words.length - 1] += path;
  return words.concat(splitLine(rest));
}

function splitLine(line: string): string[] {
  const typed = withPlainTypography(line);
  const text = typed.toLowerCase();
  const words = text.includes(";") ? splitCommands(text) : splitCommand(text);
  if (text !== typed) restoreNameCase(words, typed);
  return words;
}

/**
 * The words of a line, in lower case but for a name that it defines and a path. An option is one word, `key=value`,
 * and so is `;`.
 */
export function toWords(line: string): string[] {
  if (line.length > LONGEST_LINE)
    throw new RangeError(`the line is too long: the limit is ${LONGEST_LINE} characters`);
  if (line === "" || line[0] === "#") return [];
  const words = splitLine(line);
  const pathAt = words[0] === "clip" ? pathStart(line) : -1;
  return pathAt < 0 ? words : splitAroundPath(line, pathAt);
}

/** The first words of a line that has failed, in lower case. This never throws, whatever was wrong with the line. */
export function wordsOfFailedLine(line: string): string[] {
  return splitCommand(withPlainTypography(line.slice(0, LONGEST_LINE)).toLowerCase());
}
