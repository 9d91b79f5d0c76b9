/** `@`, which stands for the target that a look is played on. */
import { limits } from "../limits.js";
import { STARTS_LED } from "../kernel/formats.js";
import { indexRange, sliceTarget, type Target } from "./target.js";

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
export function relativeTarget(part: string, on: Target): Target {
  if (part === "@") return on;
  const { from, to } = indexRange("@", part.slice(2), MOST_LEDS, "LEDs");
  const last = on.ledCount - 1;
  if (from > last && to > last) return { slots: new Uint16Array(0), ledCount: 0, colored: on.colored };
  const range = { from: from > last ? last : from, to: to > last ? last : to };
  if ("kind" in on || on.slots.length === on.ledCount) return sliceTarget(on, range);
  const leds: number[][] = [];
  for (const slot of on.slots)
    if (slot & STARTS_LED) leds.push([slot]);
    else leds[leds.length - 1].push(slot);
  const chosen = leds.slice(Math.min(range.from, range.to), Math.max(range.from, range.to) + 1);
  if (to < from) chosen.reverse();
  return { slots: Uint16Array.from(chosen.flat()), ledCount: chosen.length, colored: on.colored };
}
