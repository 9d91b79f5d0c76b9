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
  indexRange("@", part.slice(2), MOST_LEDS, "LEDs");
  return rangeOf(part, on, kernel);
}

/** The same for a range that is known to be well written. It is read at every step, so it does no checks. */
export function rangeOf(
  part: string,
  { slots: all, ledCount: count, colored }: Target,
  kernel: Kernel,
): Target {
  const dash = part.indexOf("-");
  const from = parseInt(part.slice(2));
  const to = dash < 0 ? from : parseInt(part.slice(dash + 1));
  const first = from < to ? from : to;
  const last = from < to ? to : from;
  const ledCount = first >= count ? 0 : (last < count ? last + 1 : count) - first;
  // Only where some LEDs have several channels must the slots be counted first.
  const slots = new Uint16Array(
    all.length === count ? ledCount : kernel.sliceLeds(new Uint16Array(0), all, from, to),
  );
  kernel.sliceLeds(slots, all, from, to);
  return { slots, ledCount, colored };
}
