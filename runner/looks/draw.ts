/**
 * The ways to draw a cue. Each turns the time into a shape's progress, and makes one call on the kernel. They run
 * in every frame, so they allocate nothing, and each calls `paint` itself: on XS a shared helper would cost a call.
 */
import { ONE, TURN } from "../kernel/formats.js";
import { shapeIndex, type ShapeName } from "../kernel/shapes.js";
import type { Cue, Draw, EffectCue } from "./cue.js";

export const UNIFORM = shapeIndex("uniform");
const COMET = shapeIndex("comet");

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

/** Like `drawByPhase`, but the phase goes round in half a period, and back in the other half. */
export function drawByPhaseAndBack(name: ShapeName): Draw<EffectCue> {
  const shape = shapeIndex(name);
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const twice = (((timeMs % cue.periodMs) / cue.periodMs) * 2 * TURN) | 0;
    canvas.kernel.paint(
      levels,
      slots,
      canvas.shares,
      cue,
      shape,
      twice < TURN ? twice : 2 * TURN - twice,
      opacity,
    );
  };
}

/** Like `drawByLed`, but there and back in each period. It stays no longer at the ends than anywhere else. */
export function drawByLedAndBack(name: ShapeName): Draw<EffectCue> {
  const shape = shapeIndex(name);
  return (cue, canvas, levels, slots, timeMs, opacity) => {
    const last = Math.max(0, cue.ledCount - (cue.width ?? 1));
    const moves = (((timeMs % cue.periodMs) * 2 * last) / cue.periodMs) | 0;
    canvas.kernel.paint(
      levels,
      slots,
      canvas.shares,
      cue,
      shape,
      moves < last ? moves : 2 * last - moves,
      opacity,
    );
  };
}

/** A comet does one lap in each period. Its shape says what the progress means. */
export const drawComet: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  const { periodMs, ledCount } = cue;
  const lap = cue.bounce ? (ledCount - 1) << 9 : ledCount << 8;
  const head = ((((timeMs % periodMs) * lap) / periodMs) | 0) + (timeMs < periodMs ? 0 : lap);
  canvas.kernel.paint(levels, slots, canvas.shares, cue, COMET, head, opacity);
};

/** Draws an effect that has a `count` until that is over. */
export const drawCounted: Draw<EffectCue> = (cue, canvas, levels, slots, timeMs, opacity) => {
  if (timeMs < (cue.count ?? 0) * cue.periodMs)
    cue.drawEachPeriod?.(cue, canvas, levels, slots, timeMs, opacity);
};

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
