/** Splits text at its spaces, and joins the pieces that belong together, as in `fade = 2 s` or `rgb(255, 128, 0)`. */

/** No command has this many. Each word costs memory, and a line could otherwise hold 512. */
export const MOST_WORDS = 96;
/** A line up to this long is split natively. A longer one is read a piece at a time, so that it takes little memory. */
const SHORT_LINE = 128;

/** Words that may stand apart from their number in an option. XS searches one text far faster than a list. */
const UNITS = " ms s sec min h hz khz mhz k kω ω kohm ohm ohms ma a ua µa μa v c °c ";

export function isDigit(character: string | undefined): boolean {
  return character !== undefined && character >= "0" && character <= "9";
}

const isUnit = (piece: string): boolean => UNITS.includes(` ${piece} `);

/** Whether the piece is the K of a colour temperature. A name can be a number or `k`, so the number must fit. */
function isKelvinSign(word: string, piece: string): boolean {
  if (piece !== "k" && !piece.startsWith("k:")) return false;
  const number = Number(word.slice(word.lastIndexOf(",") + 1));
  return number > 100;
}

/** Whether the piece carries on a time such as `sunset - 30 min`. */
function continuesSunTime(word: string, piece: string): boolean {
  if (word === "sunrise" || word === "sunset") return piece[0] === "+" || piece[0] === "-";
  if (!word.startsWith("sunrise") && !word.startsWith("sunset")) return false;
  const end = word[word.length - 1];
  return end === "+" || end === "-" || (isDigit(end) && isUnit(piece));
}

/** Whether `piece` belongs to the last of the words. */
function continues(words: readonly string[], piece: string): boolean {
  const word = words[words.length - 1];
  const end = word[word.length - 1];
  const start = piece[0];
  if (end === "=" || end === "," || end === "/" || start === "=" || start === "," || start === "/")
    return true;
  if (start === "(" || word.lastIndexOf("(") > word.lastIndexOf(")")) return true;
  if (words[words.length - 2] === "at" && continuesSunTime(word, piece)) return true;
  if (!isDigit(end)) return false;
  if (start === "%" || (words.length > 2 && isKelvinSign(word, piece))) return true;
  const value = word.includes("=") ? word[word.indexOf("=") + 1] : "";
  return (isDigit(value) || value === "." || value === "-") && isUnit(piece);
}

/** Usually only options follow the first one. Counting spaces and signs shows that without looking at each piece. */
function hasLoneUnit(text: string, pieces: readonly string[]): boolean {
  const options = text.slice(text.indexOf("=") + 1);
  return options.replaceAll(" ", "").length !== options.replaceAll("=", "").length && pieces.some(isUnit);
}

/** A few native searches tell whether any piece of the line could continue another, or is empty. */
function mayNeedJoining(text: string, pieces: readonly string[]): boolean {
  if (pieces.includes("") || text.includes(" %")) return true;
  if (text.includes(",") && (text.includes(" ,") || text.includes(", "))) return true;
  if (text.includes("/") && (text.includes(" /") || text.includes("/ "))) return true;
  if (text.includes("=") && (text.includes(" =") || text.includes("= ") || hasLoneUnit(text, pieces)))
    return true;
  // A colour or a time of day that has a space in it makes at least four pieces, so a plain `set` skips these.
  return pieces.length > 3 && (text.includes("(") || text.includes(" k") || text.includes("at sun"));
}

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
    if (last >= 0 && continues(words, piece)) words[last] += piece;
    else words[++last] = piece;
  }
  return words;
}
