/** `npm run bench -- [--json] [NAME…]`: measures release images on the emulated Pico (docs/performance.md). */
import { measureGaps } from "./gaps.js";
import { parseArgs } from "node:util";
import { measureCapacity, measureHeap, measureSoak } from "./memory.js";
import { measureSet } from "./set.js";
import {
  measureDeep,
  measureFaults,
  measureOverload,
  measureScale,
  measureStart,
  measureStream,
  measureWall,
} from "./timing.js";

type Figures = Record<string, number | null>;

const measures = new Map<string, [title: string, measure: () => Promise<Figures>]>([
  ["wall", ["640 channels, and the same with the TypeScript kernel as the baseline", measureWall]],
  ["deep", ["the wall with dimming=deep", measureDeep]],
  ["faults", ["the wall with a chip unplugged and two LEDs open", measureFaults]],
  ["set", ["from a set line to its byte on the bus, while the wall plays", measureSet]],
  ["gaps", ["the longest gap between the wall's frames during each command", measureGaps]],
  ["heap", ["the XS heap with the wall", measureHeap]],
  ["start", ["from power-up to the tour's first light", measureStart]],
  ["scale", ["the frame time by the number of channels", measureScale]],
  ["stream", ["512-channel frames at 44 a second, over the playing wall", measureStream]],
  ["overload", ["the wall with its I2C bus at 100 kHz", measureOverload]],
  ["soak", ["the heap through commands, streams and faults", measureSoak]],
  ["capacity", ["the heap with the largest shows; null if one is refused", measureCapacity]],
]);

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { json: { type: "boolean" } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !measures.has(name));
  if (unknown)
    throw new Error(`there is no measure ${JSON.stringify(unknown)}; use ${[...measures.keys()].join(", ")}`);

  const results: Record<string, Figures> = {};
  for (const [name, [title, measure]] of measures) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    if (!values.json) console.log(`${name}: ${title}`);
    const figures = Object.entries(await measure()).map(([key, value]) => [
      key,
      value && Number(value.toFixed(2)),
    ]);
    results[name] = Object.fromEntries(figures);
    if (!values.json) for (const [key, value] of figures) console.log(`  ${String(key).padEnd(18)}${value}`);
  }
  if (values.json) console.log(JSON.stringify(results, undefined, 2));
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
