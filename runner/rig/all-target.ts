/** The target `all`. */
import type { RigLookup } from "./definitions.js";
import type { Target } from "./target.js";

/** Records in `links`, which starts as zeros, the channels that make each colour LED. */
export function linkColorLeds({ named, kernel }: RigLookup, links: Uint16Array): void {
  for (const entry of named.values())
    if (entry.kind === "light" && entry.colored)
      kernel.linkLeds(links, entry.slots, entry.slots.length / entry.ledCount);
}

/**
 * Every channel that is not skipped, in the order of the chips. A colour LED stands whole at the first of its
 * channels; where colour lights overlap, the earlier one counts.
 */
export function allTarget(rig: RigLookup): Target {
  const { wiring, skipped, channelCount, kernel } = rig;
  const links = new Uint16Array(channelCount);
  linkColorLeds(rig, links);

  const buffer = new Uint16Array(channelCount);
  const listed = new Uint8Array(skipped);
  let length = 0;
  for (const { first, partTable } of wiring.chips)
    length = kernel.listLeds(buffer, links, listed, length, first, first + partTable.channels);
  const slots = length < channelCount ? buffer.slice(0, length) : buffer;
  return { slots, ledCount: kernel.countLeds(slots), colored: true };
}
