/**
 * `npm run bench -- [--json] [--profile] [--peer IMAGE.uf2] [NAME…]`: measures release images on the emulated Pico
 * (docs/performance.md).
 */
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import type { Figures, Measure } from "./measure.js";
import { Probe } from "./probe.js";
import { Profile } from "./profile/profile.js";

const NAMES = readdirSync(new URL("measures", import.meta.url)).map((file) => basename(file, ".ts"));
const UF2_MAGIC = "UF2\n";

function readPeer(path: string): Uint8Array {
  const image = readFileSync(path);
  if (image.toString("latin1", 0, 4) !== UF2_MAGIC || image.length % 512 !== 0)
    throw new Error(`${path} is not a UF2 image`);
  return image;
}

function rounded(figures: Figures): Figures {
  return Object.fromEntries(
    Object.entries(figures).map(([key, value]) => [key, value && Number(value.toFixed(2))]),
  );
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { json: { type: "boolean" }, profile: { type: "boolean" }, peer: { type: "string" } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !NAMES.includes(name));
  if (unknown) throw new Error(`there is no measure ${JSON.stringify(unknown)}; use ${NAMES.join(", ")}`);
  const names = positionals.length > 0 ? positionals : NAMES;
  const peer = values.peer === undefined ? undefined : readPeer(values.peer);
  if (peer && !names.includes("rainbow"))
    throw new Error("a peer is timed in the measure rainbow, so name that too");
  // With --json, standard output holds nothing else.
  const print = values.json ? console.error : console.log;

  const results: Record<string, Figures> = {};
  for (const name of names) {
    const measure: Measure = (await import(`./measures/${name}.js`)).default;
    Probe.profile = values.profile ? new Profile() : undefined;
    print(`${name}: ${measure.title}`);
    results[name] = rounded(await measure.run({ peer }));
    for (const [key, value] of Object.entries(results[name])) print(`  ${key.padEnd(25)} ${value}`);
    if (Probe.profile) print(Probe.profile.report());
  }
  if (values.json) console.log(JSON.stringify(results, undefined, 2));
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
