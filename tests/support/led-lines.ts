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
const times = fc.oneof(
  fc.constant(""),
  fc.constantFrom(
    ...["fade=150ms", "hold=30ms fade=200ms", "fade=0s hold=100ms rise=40ms", "rise=0ms", "fade=0ms"],
    ...["fade=99s", "fade=1ms fade=2ms", "fade=0.2s", "fade=150", "fade=ms", "fade=1=2ms", "for=20ms"],
  ),
);

export function ledLines(count, seed) {
  const line = fc.tuple(fc.constantFrom("set", "set", "flash"), targets, values);
  const options = fc.sample(times, { seed, numRuns: count });
  return fc
    .sample(line, { seed, numRuns: count })
    .map((words, index) => [...words, words[0] === "flash" && options[index]].filter(Boolean).join(" "));
}
