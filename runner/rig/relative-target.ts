/** `@`, which stands for the target that a look is played on. */
import type { Kernel } from "../kernel/kernel.js";
import { limits } from "../limits.js";
import { indexRange, type Target } from "./target.js";

/** No target has more LEDs, so no index of `@` can be higher. */
const MOST_LEDS = limits["channels in a target"];
const MOST_CHANNELS_IN_AN_LED = 4;

export const isRelative = (part: string): boolean => part === "@" || part.startsWith("@.");

/** How many channels `@` or a range of it can come to have. */
export function mostRelativeChannels(part: string): number {
  if (part === "@") return limits.channels;
  const { from, to } = indexRange("@", part.slice(2), MOST_LEDS, "LEDs");
  return Math.min(limits.channels, (Math.abs(to - from) + 1) * MOST_CHANNELS_IN_AN_LED);
}

/** The LEDs of `on` that `@`, `@.3` or `@.0-7` means. Those that it lacks are skipped. */
export function relativeTarget(part: string, on: Target, kernel: Kernel): Target {
  if (part === "@") return on;
  const { from, to } = indexRange("@", part.slice(2), MOST_LEDS, "LEDs");
  const first = from < to ? from : to;
  const last = Math.min(from < to ? to : from, on.ledCount - 1);
  const ledCount = last < first ? 0 : last - first + 1;
  // Only where some LEDs have several channels must the slots be counted first.
  const length =
    on.slots.length === on.ledCount ? ledCount : kernel.sliceLeds(new Uint16Array(0), on.slots, from, to);
  const slots = new Uint16Array(length);
  kernel.sliceLeds(slots, on.slots, from, to);
  return { slots, ledCount, colored: on.colored };
}
