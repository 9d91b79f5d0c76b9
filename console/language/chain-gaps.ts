import type { ReadonlyShow } from "../../runner/index.js";

/** Gaps in chains, which can only be judged once every line is in. */
export function chainGapsIn({ rig }: ReadonlyShow): { chip: string; bus: string; message: string }[] {
  return rig.wiring.chipsAfterGaps().map(({ name, bus, position = 0 }) => ({
    chip: name,
    bus,
    message: `the chain on bus ${bus} has a gap: chip ${name} is at position ${position}, and none is at ${position - 1}`,
  }));
}
