/** Tells the `#` of a comment from that of a colour. */
import { splitAtSpaces } from "./joining.js";
import { commandStart } from "./rule-head.js";

const COLOR_KEYS = Object.freeze(["high=", "low=", "white="]);
const HEX_DIGITS = "0123456789abcdef";
/** What may follow a colour: a space, its position in a palette, the next of a list, or a comment. */
const AFTER_A_COLOR = " :,#";

/** Whether the `#` at that index has 3, 6 or 8 hex digits after it, and no more of a word. */
function isHexColorAt(text: string, at: number): boolean {
  const rest = text.slice(at + 1, at + 10);
  let count = 0;
  while (rest[count] !== undefined && HEX_DIGITS.includes(rest[count])) count++;
  return (count === 3 || count === 6 || count === 8) && AFTER_A_COLOR.includes(rest[count] ?? " ");
}

/** The verb of the command, if the words end with a verb and one word after it. A rule's command counts as its own. */
function verbBeforeTarget(words: readonly string[]): string | undefined {
  const plain = words.slice(commandStart(words)).filter((word) => !word.includes("="));
  return plain.length === 2 ? plain[0] : undefined;
}

function startsColor(text: string, at: number): boolean {
  const before = text.slice(0, at);
  // Where a colour may be left out, only what looks like one is taken for one.
  if (before.trimStart().startsWith("palette "))
    return (before.endsWith(" ") || before.endsWith(",")) && isHexColorAt(text, at);
  const words = splitAtSpaces(before);
  if (COLOR_KEYS.includes(words[words.length - 1])) return true;
  const verb = before.endsWith(" ") ? verbBeforeTarget(words) : undefined;
  return verb === "set" || (verb === "flash" && isHexColorAt(text, at));
}

/** Where the comment starts in the text of one command, which is in lower case, or -1 if it has none. */
export function commentStart(text: string): number {
  let at = text.indexOf("#");
  while (at > 0 && startsColor(text, at)) at = text.indexOf("#", at + 1);
  return at;
}
