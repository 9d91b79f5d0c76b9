/** The options that the commands which use a look have in common. */
import { type Mix, MIXES, quote } from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { parseNumber, parseTime } from "../values.js";

/** With an `on=` this long, a line still fits in a dump, however its other options are written. */
const LONGEST_ON = 800;

export const fadeOptions = (args: Arguments): { fadeMs?: number; mix?: Mix } => ({
  fadeMs: args.option("fade", parseTime),
  mix: args.choice("mix", MIXES),
});

/** `2`, `2x` or `200%`. */
export function parseSpeed(word: string): number {
  if (word.endsWith("%")) return parseNumber(word.slice(0, -1)) / 100;
  return parseNumber(word.endsWith("x") ? word.slice(0, -1) : word);
}

export function onOption(args: Arguments): string | undefined {
  const on = args.text("on");
  if (on === undefined || on.length <= LONGEST_ON) return on;
  throw new RangeError(`on= ${quote(on)} is longer than ${LONGEST_ON} characters; name it with a group`);
}
