/** The target `all`. */
import type { RigLookup } from "./definitions.js";
import { channelOf, plainSlot, type Target } from "./target.js";

/**
 * Every channel that is not skipped, in the order of the chips. A colour LED stands whole at the first of its
 * channels; where colour lights overlap, the earlier one counts.
 */
export function everything({ wiring: { chips }, named, skipped }: RigLookup): Target {
  const colorLights: Target[] = [];
  for (const entry of named.values()) if (entry.kind === "light" && entry.colored) colorLights.push(entry);
  const lightOf = new Uint16Array(skipped.length);
  const startOf = new Uint16Array(skipped.length);
  colorLights.forEach(({ slots, ledCount }, index) => {
    const width = slots.length / ledCount;
    for (let start = 0; start < slots.length; start += width) {
      let free = true;
      for (let i = start; i < start + width; i++) if (lightOf[channelOf(slots[i])]) free = false;
      for (let i = start; free && i < start + width; i++) {
        lightOf[channelOf(slots[i])] = index + 1;
        startOf[channelOf(slots[i])] = start;
      }
    }
  });

  const all = new Uint16Array(skipped.length);
  const done = new Uint8Array(skipped);
  let length = 0;
  let ledCount = 0;
  for (const { first, partTable } of chips) {
    for (let channel = first, end = first + partTable.channels; channel < end; channel++) {
      if (done[channel]) continue;
      ledCount++;
      const light = lightOf[channel] ? colorLights[lightOf[channel] - 1] : undefined;
      if (!light) {
        all[length++] = plainSlot(channel);
        continue;
      }
      for (let i = startOf[channel], last = i + light.slots.length / light.ledCount; i < last; i++) {
        all[length++] = light.slots[i];
        done[channelOf(light.slots[i])] = 1;
      }
    }
  }
  return { slots: all.slice(0, length), ledCount, colored: true };
}
