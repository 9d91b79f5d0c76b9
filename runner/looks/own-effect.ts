/** Effects that users write. */
import { packValue } from "../colors.js";
import { whitesOf } from "../kernel/channel-levels.js";
import { FULL, ONE } from "../kernel/formats.js";
import { shapeIndex } from "../kernel/shapes.js";
import type { Draw, EffectCue } from "./cue.js";
import {
  bounceOption,
  commonOptions,
  dutyOption,
  type EffectOption,
  ownSeedOption,
} from "./effect-options.js";
import type { Effect } from "./effects.js";

/** What an effect may read besides its phase. */
export interface EffectSettings {
  readonly periodMs: number;
  readonly duty: number;
  readonly seed: number;
}

/**
 * Gives LED `index` of `count` its place between `low` (0) and `high` (1), or a colour such as "#ff8000".
 * `phase` runs from 0 to 1 once a period, and `cycle` counts the periods. `x` and `y` run from 0 to 1 across the target.
 */
export type EffectFunction = (
  phase: number,
  index: number,
  count: number,
  cycle: number,
  settings: EffectSettings,
  x: number,
  y: number,
) => number | string;

/** Every user's effect takes these. */
export const ownEffectOptions: readonly EffectOption[] = Object.freeze([
  ...commonOptions,
  dutyOption("passed to your function"),
  ownSeedOption,
  bounceOption,
]);

/** The results take the place of this shape's weights. It is one in which a palette stands for `low` to `high`. */
const ANY_SHAPE = shapeIndex("breathe");

/** Reading a colour's text is slow, so an effect remembers this many of those that it has returned. */
const MOST_KNOWN_COLORS = 8;
type KnownColors = Map<unknown, number>;

function packResult(result: unknown, known: KnownColors): number {
  let cause: unknown;
  try {
    if (typeof result === "string") {
      const packed = packValue(result);
      if (known.size === MOST_KNOWN_COLORS) known.clear();
      known.set(result, packed);
      return packed;
    }
  } catch (error) {
    cause = error;
  }
  throw new TypeError(`it must return a number from 0 to 1, or a colour, not ${String(result)}`, { cause });
}

function storeColor(results: Int32Array, at: number, result: unknown, known: KnownColors): void {
  const packed = known.get(result) ?? packResult(result, known);
  results[at] = packed;
  results[at + 1] = whitesOf(packed);
}

/** Asks the function about each LED. All else is left to the kernel, as XS is slow at it. */
function gatherResults(
  effect: EffectFunction,
  cue: EffectCue,
  results: Int32Array,
  timeMs: number,
  known: KnownColors,
): void {
  const { periodMs, ledCount, places, plane, reverse } = cue;
  const forward = (timeMs % periodMs) / periodMs;
  const phase = cue.bounce ? 1 - Math.abs(1 - 2 * forward) : forward;
  const cycle = Math.floor(timeMs / periodMs);
  const count = results.length >> 1;
  // Multiplying is several times quicker than dividing, on a processor with no FPU.
  const unit = plane ? 1 / FULL : count > 1 ? 1 / (count - 1) : 0;
  for (let led = 0; led < count; led++) {
    const step = places ? places[led] : led;
    const index = reverse ? ledCount - 1 - step : step;
    const result = plane
      ? effect(phase, index, ledCount, cycle, cue, plane[led] * unit, plane[count + led] * unit)
      : effect(phase, index, ledCount, cycle, cue, led * unit, 0);
    // NaN fails every comparison, and is refused like any other wrong result.
    if (typeof result !== "number") storeColor(results, led << 1, result, known);
    else if (result <= 0) results[led << 1] = 0;
    else if (result < 1) results[led << 1] = result * ONE;
    else if (result >= 1) results[led << 1] = ONE;
    else storeColor(results, led << 1, result, known);
  }
}

export function ownEffect(effect: EffectFunction): Effect {
  const known: KnownColors = new Map();
  const draw: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
    if (cue.stopped || !cue.results) return;
    try {
      gatherResults(effect, cue, cue.results, timeMs, known);
    } catch (error) {
      cue.stopped = true;
      return canvas.onEffectError?.(cue.effect, error);
    }
    canvas.kernel.paint(levels, slots, canvas.shares, cue, ANY_SHAPE, 0, opacity);
  };
  return { draw, summary: "your own effect", options: ownEffectOptions };
}
