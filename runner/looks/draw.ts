/**
 * The ways to draw a cue. Each turns the time into a shape's progress, and makes one call on the kernel. They run
 * in every frame, so they allocate nothing, and each calls `paint` itself: on XS a shared helper would cost a call.
 */
import { ONE, TURN } from "../kernel/formats.js";
import { shapeIndex, type ShapeName } from "../kernel/shapes.js";
import type { Cue, Draw, EffectCue } from "./cue.js";

const UNIFORM = shapeIndex("uniform");

/** Gives every LED the `high` value. */
export const drawSet: Draw<Cue> = (cue, canvas, levels, slots, _timeMs, opacity) =>
  canvas.kernel.paint(levels, slots, canvas.shares, cue, UNIFORM, ONE, opacity);

/** Gives every LED `high` for the first `duty` of each period, and then `low`. */
export const drawSquareWave: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  const weight = (timeMs % cue.periodMs) / cue.periodMs < cue.duty ? ONE : 0;
  canvas.kernel.paint(levels, slots, canvas.shares, cue, UNIFORM, weight, opacity);
};

/** Imitates a chip's gradation, which ramps up and down in a straight line of current, whatever the curve. */
export const drawCurrentRamp: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  // A period is 255 steps up and 255 down.
  const step = ((timeMs % cue.periodMs) / cue.periodMs) * 510;
  const level = canvas.curve.levels[(step < 255 ? step + 0.5 : 510.5 - step) | 0];
  canvas.kernel.paint(levels, slots, canvas.shares, cue, UNIFORM, (level + 1) >> 1, opacity);
};

/** For a shape whose progress is a phase, which goes round once in each period. */
export function drawByPhase(name: ShapeName): Draw<EffectCue> {
  const shape = shapeIndex(name);
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const phase = (((timeMs % cue.periodMs) / cue.periodMs) * TURN) | 0;
    canvas.kernel.paint(levels, slots, canvas.shares, cue, shape, phase, opacity);
  };
}

/** For a shape whose progress is an LED's index, which goes from the first to the last in each period. */
export function drawByLed(name: ShapeName): Draw<EffectCue> {
  const shape = shapeIndex(name);
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const led = (((timeMs % cue.periodMs) * cue.ledCount) / cue.periodMs) | 0;
    canvas.kernel.paint(levels, slots, canvas.shares, cue, shape, led, opacity);
  };
}

/** For a shape that differs from period to period. Its progress counts them, with 16 bits of fraction. */
export function drawByPeriods(name: ShapeName): Draw<EffectCue> {
  const shape = shapeIndex(name);
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const periods = ((timeMs / cue.periodMs) * 0x10000) & 0x3fffffff;
    canvas.kernel.paint(levels, slots, canvas.shares, cue, shape, periods, opacity);
  };
}

/** Holds `high` on the channels whose light a chip's engine shapes, and has `imitate` draw the others. */
export function drawBesideEngine(imitate: Draw<EffectCue>): Draw<EffectCue> {
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const { handover } = cue;
    imitate(cue, canvas, levels, handover?.inSoftware ?? slots, timeMs, opacity);
    if (handover) drawSet(cue, canvas, levels, handover.inChip, 0, opacity);
  };
}
