/** Tells the kernel which channels make an LED, and what their white balance is. */
import { FULL, RUN_SIZE } from "../kernel/formats.js";
import { linkColorLeds } from "./all-target.js";
import type { RigLookup } from "./definitions.js";
import { writeWhiteBalance } from "./light.js";

/** Gives each channel its white balance. Where lights overlap, the later one counts. */
export function gatherWhiteBalances({ named, kernel }: RigLookup, balances: Uint16Array): void {
  kernel.fill(balances, FULL);
  for (const entry of named.values())
    if (entry.kind === "light" && entry.white !== undefined) writeWhiteBalance(entry, balances, kernel);
}

/** The table of runs that kernel/formats.ts describes. It overwrites two buffers that have an entry for each channel. */
export function ledRunsOf(rig: RigLookup, links: Uint16Array, balances: Uint16Array): Uint16Array {
  const { kernel } = rig;
  kernel.fill(links, 0);
  linkColorLeds(rig, links);
  gatherWhiteBalances(rig, balances);
  const runs = new Uint16Array(RUN_SIZE * kernel.listRuns(new Uint16Array(0), links, balances));
  kernel.listRuns(runs, links, balances);
  return runs;
}
