/**
 * The SDK's linker keeps every name that it has ever seen in a build folder, so that compiled C stays valid, and each
 * takes flash in every later image. After a new release or another app, they can add up to tens of kilobytes.
 */
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const NAMES = "modules/mc.xsi";
/** Holds the size that the list of names had when it was last started afresh. */
const FRESH_SIZE = "fresh-names-size";
/** About 300 names. Starting afresh compiles the firmware's C again, which is not worth it for fewer. */
const MOST_GROWTH_BYTES = 3000;

/** Calls `link`, which makes `mc.xs.c` in `folder`, and again from nothing if too many names may be stale. */
export async function linkWithFewNames(folder: string, link: () => Promise<void>): Promise<void> {
  const [names, record] = [join(folder, NAMES), join(folder, FRESH_SIZE)];
  if (existsSync(names)) {
    await link();
    const freshSize = existsSync(record) ? Number(readFileSync(record, "utf8")) : 0;
    if (statSync(names).size <= freshSize + MOST_GROWTH_BYTES) return;
  }
  // The names get new numbers, and the makefile does not know that the C depends on those.
  for (const name of readdirSync(folder))
    if (name.endsWith(".o") || name === "mc.xs.c") rmSync(join(folder, name));
  rmSync(names, { force: true });
  await link();
  writeFileSync(record, String(statSync(names).size));
}
