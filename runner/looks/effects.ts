/** The built-in effects. Each is a function of time, and one call on the kernel. */
import { EVEN, FLICKER, ONE, RAINBOW, SPAN, TURN, TWINKLE, WAVE } from "../kernel/formats.js";
import type { Cue, Draw, EffectCue } from "./cue.js";

export interface Effect {
  readonly draw: Draw<EffectCue>;
  /** The options that it takes besides the period, `high` and `low`. */
  readonly takes: readonly ("duty" | "seed")[];
}

export const drawSet: Draw<Cue> = (cue, canvas, levels, slots, _timeMs, opacity) =>
  canvas.kernel.paint(levels, slots, canvas.shares, cue.high, cue.high, opacity, EVEN, ONE, 0);

const blink: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  const weight = (timeMs % cue.periodMs) / cue.periodMs < cue.duty ? ONE : 0;
  canvas.kernel.paint(levels, slots, canvas.shares, cue.high, cue.low, opacity, EVEN, weight, 0);
};

/** A shape that goes round once a period, with its phase spread along the target or not. */
function turning(shape: number, spread: boolean): Draw<EffectCue> {
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const phase = (((timeMs % cue.periodMs) / cue.periodMs) * TURN) | 0;
    const lag = spread ? (TURN / cue.ledCount) | 0 : 0;
    canvas.kernel.paint(levels, slots, canvas.shares, cue.high, cue.low, opacity, shape, phase, lag);
  };
}

/** A shape that reaches each LED in turn, and leaves a trail or not. */
function running(trail: boolean): Draw<EffectCue> {
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const led = (((timeMs % cue.periodMs) * cue.ledCount) / cue.periodMs) | 0;
    canvas.kernel.paint(
      levels,
      slots,
      canvas.shares,
      cue.high,
      cue.low,
      opacity,
      SPAN,
      trail ? 0 : led,
      led + 1,
    );
  };
}

function random(shape: number): Draw<EffectCue> {
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const time = ((timeMs / cue.periodMs) * 0x10000) & 0x3fffffff;
    canvas.kernel.paint(
      levels,
      slots,
      canvas.shares,
      cue.high,
      cue.low,
      opacity,
      shape,
      time,
      ((cue.duty * 256) << 16) | cue.seed,
    );
  };
}

/** Stands in for a chip's gradation, which ramps in a straight line of current, whatever the curve. */
const gradation: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  const rise = ((timeMs % cue.periodMs) / cue.periodMs) * 510;
  const level = canvas.curve.levels[(rise < 255 ? rise + 0.5 : 510.5 - rise) | 0];
  canvas.kernel.paint(levels, slots, canvas.shares, cue.high, cue.low, opacity, EVEN, (level + 1) >> 1, 0);
};

/** Where a chip's engine shapes the light, the frame holds `high`. Elsewhere software stands in. */
export const drawWithEngine: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  const { handover } = cue;
  const standIn = cue.effect === "breathe" ? gradation : blink;
  standIn(cue, canvas, levels, handover?.inSoftware ?? slots, timeMs, opacity);
  if (handover) drawSet(cue, canvas, levels, handover.inChip, 0, opacity);
};

export const builtInEffects: Readonly<Record<string, Effect>> = Object.freeze({
  blink: { draw: blink, takes: ["duty"] },
  breathe: { draw: turning(WAVE, false), takes: [] },
  chase: { draw: running(false), takes: [] },
  wave: { draw: turning(WAVE, true), takes: [] },
  wipe: { draw: running(true), takes: [] },
  rainbow: { draw: turning(RAINBOW, true), takes: [] },
  twinkle: { draw: random(TWINKLE), takes: ["duty", "seed"] },
  flicker: { draw: random(FLICKER), takes: ["seed"] },
});
