/**
 * A shape gives each LED of a target a weight, from 0 for the `low` value to ONE for the `high` one. Shapes use
 * integers alone, so that their twins in native/loops_paint.c give the very same bits.
 */
import { ONE, TURN } from "./formats.js";

/**
 * The parameters of `paint` that do not change with time. A cue is passed as it is, so each is named after its
 * option's `field`. One that is missing counts as 0.
 */
export interface PaintParameters {
  /** Packed values. */
  readonly high: number;
  readonly low?: number;
  readonly ledCount: number;
  /** From 0 to 1. The C twin gets it as a whole number from 0 to ONE, rounded down. */
  readonly duty?: number;
  readonly seed?: number;
}

export interface Shape {
  /** `progress` is all that changes with time. Each shape says what it means. */
  readonly weight: (led: number, progress: number, parameters: PaintParameters) => number;
  /** Whether `weight` gives a hue, from 0 to 65535, from which each primary takes its own weight. */
  readonly givesHue?: true;
}

/** Eases a weight in and out. */
function smoothstep(weight: number): number {
  return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

/** From 0 up to ONE and back, as `angle` goes from 0 to 65535. */
function riseAndFall(angle: number): number {
  return smoothstep(angle < ONE ? angle : 0x10000 - angle);
}

/** An LED's angle from 0 to 65535, where the first LED is at `phase` and one turn is spread along the target. */
function angleAt(led: number, phase: number, ledCount: number): number {
  const lagPerLed = (TURN / ledCount) | 0;
  return ((phase - Math.imul(led, lagPerLed)) & (TURN - 1)) >> 8;
}

/** 16 well-mixed bits. */
export function hash(a: number, b: number): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return bits >>> 16;
}

/** The count of periods wraps at this mask, and so do the random choices, so the wrap is not seen. */
const PERIOD_MASK = 0x3fff;

/** Selects an LED's own random numbers. Its two lowest bits are left for `valueNoise` to add its octave. */
function randomKey(led: number, seed: number): number {
  return ((seed & 0xffff) << 14) | ((led & 0xfff) << 2);
}

/** A weight that glides between random values, 2 ** `octave` of them in each period. */
function valueNoise(key: number, periods: number, octave: number): number {
  const knot = periods >> (16 - octave);
  const from = hash(key + octave, knot) >> 1;
  const to = hash(key + octave, (knot + 1) & (((PERIOD_MASK + 1) << octave) - 1)) >> 1;
  return from + (((to - from) * smoothstep(((periods << octave) & 0xffff) >> 1)) >> 15);
}

const shapesByName = Object.freeze({
  /** Progress is the weight of every LED. */
  uniform: { weight: (_led, weight) => weight },

  /** Progress is the index of the LED that has been reached. */
  chase: { weight: (led, reached) => (led === reached ? ONE : 0) },
  wipe: { weight: (led, reached) => (led <= reached ? ONE : 0) },

  /** Progress is a phase. */
  breathe: { weight: (_led, phase) => riseAndFall((phase & (TURN - 1)) >> 8) },
  wave: { weight: (led, phase, { ledCount }) => riseAndFall(angleAt(led, phase, ledCount)) },
  rainbow: { weight: (led, phase, { ledCount }) => angleAt(led, phase, ledCount), givesHue: true },

  /** Progress is the count of periods, with 16 bits of fraction. */
  twinkle: {
    weight(led, periods, { duty = 0, seed = 0 }) {
      const key = randomKey(led, seed);
      // Each LED starts its periods at a random time of its own.
      const ownPeriods = periods + hash(key, -1);
      const roll = hash(key, (ownPeriods >> 16) & PERIOD_MASK) >> 8;
      return roll < (duty * ONE) >> 7 ? riseAndFall(ownPeriods & 0xffff) : 0;
    },
  },
  flicker: {
    weight(led, periods, { seed = 0 }) {
      const key = randomKey(led, seed);
      // The fast noise makes the dips, and the slow noise sets their depth.
      return ONE - ((valueNoise(key, periods, 1) * valueNoise(key, periods, 3)) >> 15);
    },
  },
} satisfies Record<string, Shape>);

export type ShapeName = keyof typeof shapesByName;

/** `paint` knows a shape by its index in these lists. SHAPES in native/loops_paint.c has the same order. */
export const shapeNames = Object.freeze(Object.keys(shapesByName) as ShapeName[]);
export const shapes: readonly Shape[] = Object.freeze(
  shapeNames.map((name) => Object.freeze(shapesByName[name])),
);

export const shapeIndex = (name: ShapeName): number => shapeNames.indexOf(name);

/** How much of a primary (0 red, 1 green, 2 blue) a hue holds. */
export function primaryWeight(hue: number, primary: number): number {
  let sixths = hue * 3 - primary * 2 * ONE;
  if (sixths < 0) sixths += 6 * ONE;
  const weight = sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE;
  return weight < 0 ? 0 : weight > ONE ? ONE : weight;
}
