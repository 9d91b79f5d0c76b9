/** Turns lists of slots into a mask of channels for each chip. */
import { CHANNEL_MASK } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import { allChannelsOf } from "../output/device.js";
import type { Chip } from "../rig/chip.js";
import type { Rig } from "../rig/rig.js";

/** Up to this many slots, a loop over them is quicker than a pass over every chip. */
const FEW_SLOTS = 96;

/** The channels of each chip that are among the slots, unused ones included. */
export function masksOfSlots(slots: Uint16Array, { wiring, skipped }: Rig): Map<Chip, number> {
  const masks = new Map<Chip, number>();
  for (let i = 0, count = slots.length, channelCount = skipped.length; i < count;) {
    const channel = slots[i] & CHANNEL_MASK;
    const chip = channel < channelCount ? wiring.chipAt(channel) : undefined;
    if (!chip) {
      i++;
      continue;
    }
    const { first, partTable } = chip;
    const { channels } = partTable;
    let mask = masks.get(chip) ?? 0;
    for (let bit; i < count && (bit = (slots[i] & CHANNEL_MASK) - first) >= 0 && bit < channels; i++)
      mask |= 1 << bit;
    masks.set(chip, mask);
  }
  return masks;
}

/** The same for slots of any number, with the kernel's help. It overwrites `scratch`. */
export function masksByKernel(
  slots: Uint16Array,
  rig: Rig,
  kernel: Kernel,
  scratch: Uint16Array,
): Map<Chip, number> {
  if (slots.length <= FEW_SLOTS) return masksOfSlots(slots, rig);
  kernel.fill(scratch, 0);
  kernel.fillSlots(scratch, slots, 1);
  const masks = new Map<Chip, number>();
  for (const chip of rig.wiring.chips) {
    const own = scratch.subarray(chip.first, chip.first + chip.partTable.channels);
    if (kernel.isFilled(own, 1)) masks.set(chip, allChannelsOf(chip));
    else if (!kernel.isFilled(own, 0))
      masks.set(
        chip,
        own.reduce((mask, bit, index) => mask | (bit << index), 0),
      );
  }
  return masks;
}

/** Sets the entries of the chip's channels in `mask` to 1. */
export function markChannels(buffer: Uint16Array, chip: Chip, mask: number, kernel: Kernel): void {
  const { first, partTable } = chip;
  if (mask === allChannelsOf(chip)) kernel.fill(buffer.subarray(first, first + partTable.channels), 1);
  else for (let channel = first; mask; channel++, mask >>= 1) if (mask & 1) buffer[channel] = 1;
}

/** A copy of the slots in which those whose channel has `mark` are disabled. */
export function slotsWithout(
  slots: Uint16Array,
  marks: Uint16Array,
  mark: number,
  kernel: Kernel,
): Uint16Array {
  const copy = slots.slice();
  kernel.disableMarkedSlots(copy, marks, mark);
  return copy;
}
