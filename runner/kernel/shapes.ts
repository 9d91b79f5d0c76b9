/** The weight that each shape gives an LED, in integers alone. */
import { EVEN, FLICKER, ONE, SPAN, TURN, TWINKLE, WAVE } from "./formats.js";

/** Eases a weight in and out. */
function smooth(weight: number): number {
  return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

/** From 0 up to ONE and back, as `phase` goes from 0 to 65535. */
export function breath(phase: number): number {
  return smooth(phase < ONE ? phase : 0x10000 - phase);
}

/** 16 well-mixed bits. */
export function hash(a: number, b: number): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return bits >>> 16;
}

// Time wraps after this many periods, and so do the random choices, so the wrap is not seen.
const CYCLE_MASK = 0x3fff;

function twinkle(key: number, time: number, chance: number): number {
  const own = time + hash(key, -1);
  return hash(key, (own >> 16) & CYCLE_MASK) >> 8 < chance ? breath(own & 0xffff) : 0;
}

/** A weight that wanders, with 2 ** `pace` turns a period. */
function noise(key: number, time: number, pace: number): number {
  const knot = time >> (16 - pace);
  const from = hash(key + pace, knot) >> 1;
  const to = hash(key + pace, (knot + 1) & (((CYCLE_MASK + 1) << pace) - 1)) >> 1;
  return from + (((to - from) * smooth(((time << pace) & 0xffff) >> 1)) >> 15);
}

/** Quick dips, deeper while a slow draught blows. */
function flicker(key: number, time: number): number {
  return ONE - ((noise(key, time, 1) * noise(key, time, 3)) >> 15);
}

/** For RAINBOW the result is the LED's hue, from 0 to 65535. */
export function weigh(shape: number, led: number, a: number, b: number): number {
  if (shape === EVEN) return a;
  if (shape === SPAN) return led >= a && led < b ? ONE : 0;
  if (shape === TWINKLE || shape === FLICKER) {
    const key = ((b & 0xffff) << 14) | ((led & 0xfff) << 2);
    return shape === TWINKLE ? twinkle(key, a, b >> 16) : flicker(key, a);
  }
  const phase = ((a - Math.imul(led, b)) & (TURN - 1)) >> 8;
  return shape === WAVE ? breath(phase) : phase;
}

/** How much of a primary (0 red, 1 green, 2 blue) a hue holds. */
export function primaryWeight(hue: number, primary: number): number {
  let sixths = hue * 3 - primary * 2 * ONE;
  if (sixths < 0) sixths += 6 * ONE;
  const weight = sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE;
  return weight < 0 ? 0 : weight > ONE ? ONE : weight;
}
