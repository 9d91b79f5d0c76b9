/** The text of `place` lines. */
import { type LedPosition, positionsIn, quote } from "../../runner/index.js";

/** A line's words are limited, as each takes memory. */
export const MOST_POSITIONS_IN_A_LINE = 90;
/** A dump writes this many in each line. */
const POSITIONS_IN_A_DUMPED_LINE = 12;

const isPlainNumber = (text: string): boolean =>
  Array.from(text).every((character) => "0123456789.+-".includes(character)) &&
  text !== "" &&
  !Number.isNaN(Number(text));

/** The comma parts x from y, so only a point can start the decimals. */
export function parsePosition(word: string): LedPosition {
  const parts = word.split(",");
  if (parts.length !== 2 || !parts.every(isPlainNumber))
    throw new RangeError(`${quote(word)} is not a position; write x and y with decimal points, as in 3,-1.5`);
  return { x: Number(parts[0]), y: Number(parts[1]) };
}

export function* placeLines(name: string, points: Int32Array): Iterable<string> {
  let text = "";
  let count = 0;
  for (const { x, y } of positionsIn(points)) {
    text += ` ${x},${y}`;
    if (++count % POSITIONS_IN_A_DUMPED_LINE > 0) continue;
    yield `place ${name}${text}`;
    text = "";
  }
  if (text) yield `place ${name}${text}`;
}
