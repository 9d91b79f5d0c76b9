/** Effects that users write. */
import { CHANNEL_MASK, CLEAR, ONE, ROLE_MASK, ROLE_SHIFT, STARTS_LED } from "../kernel/formats.js";
import { levelForRole } from "../kernel/channel-levels.js";
import type { Draw, EffectCue } from "./cue.js";
import { commonOptions, dutyOption, type EffectOption, seedOption } from "./effect-options.js";
import type { Effect } from "./effects.js";

/** What an effect may read besides its phase. */
export interface EffectSettings {
  readonly periodMs: number;
  readonly duty: number;
  readonly seed: number;
}

/**
 * Gives LED `index` of `count` its place between `low` (0) and `high` (1).
 * `phase` runs from 0 to 1 once a period, and `cycle` counts the periods.
 */
export type EffectFunction = (
  phase: number,
  index: number,
  count: number,
  cycle: number,
  settings: EffectSettings,
) => number;

/** Every user's effect takes these. */
export const ownEffectOptions: readonly EffectOption[] = Object.freeze([
  ...commonOptions,
  dutyOption("passed to your function"),
  seedOption,
]);

function weightOf(result: number): number {
  if (typeof result !== "number" || Number.isNaN(result))
    throw new TypeError(`it must return a number from 0 to 1, not ${String(result)}`);
  return result <= 0 ? 0 : result >= 1 ? ONE : (result * ONE) | 0;
}

export function ownEffect(effect: EffectFunction): Effect {
  const draw: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
    if (cue.stopped) return;
    const phase = (timeMs % cue.periodMs) / cue.periodMs;
    const cycle = Math.floor(timeMs / cue.periodMs);
    try {
      for (let i = 0, led = 0, weight = 0; i < slots.length; i++) {
        const slot = slots[i];
        if (slot & STARTS_LED) weight = weightOf(effect(phase, led++, cue.ledCount, cycle, cue));
        const channel = slot & CHANNEL_MASK;
        if (channel >= levels.length) continue;
        const role = (slot >> ROLE_SHIFT) & ROLE_MASK;
        const below = levels[channel];
        const low = cue.low === CLEAR ? below : levelForRole(cue.low, role, canvas.shares);
        const level = low + (((levelForRole(cue.high, role, canvas.shares) - low) * weight) >> 15);
        levels[channel] = below + (((level - below) * opacity) >> 15);
      }
    } catch (error) {
      cue.stopped = true;
      canvas.onEffectError?.(cue.effect, error);
    }
  };
  return { draw, summary: "your own effect", options: ownEffectOptions };
}
