/** `set` and `flash` lines for the tour's rig, on both sides of the edge of the console's short cut. */
import fc from "fast-check";

const targets = fc.constantFrom(
  ..."lamps lamps.0 lamps.7 lamps.8 lamps.007 lamps.00001 lamps. lamps.1.2 lamps.1-2 stars stars.31".split(
    " ",
  ),
  ..."sign sign.0 sign.23 sign.24 near both both.0 all nobody .3".split(" "),
);
const values = fc.oneof(
  fc.integer({ min: 0, max: 101 }).map((number) => `${number}%`),
  fc.integer({ min: 0, max: 256 }).map((number) => `${number}/255`),
  fc.integer({ min: 0, max: 0xffffff }).map((number) => `#${number.toString(16).padStart(6, "0")}`),
  fc.constantFrom(
    ..."on off red crimson fire constructor 2700k #f80 #ff80001 #ff800g 5 5%% 1/256 0.5% %".split(" "),
    "",
  ),
);

export function ledLines(count, seed) {
  const line = fc.tuple(fc.constantFrom("set", "set", "flash"), targets, values);
  return fc.sample(line, { seed, numRuns: count }).map((words) => words.join(" ").trim());
}
