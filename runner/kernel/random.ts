/** Random numbers and noise that are pure functions of their arguments, and the easing that makes them smooth. */
import { ONE } from "./formats.js";

/** Eases a weight in and out. */
export function smoothstep(weight: number): number {
  return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

/** From 0 up to ONE and back, as `angle` goes from 0 to 65535. */
export function riseAndFall(angle: number): number {
  return smoothstep(angle < ONE ? angle : 0x10000 - angle);
}

/** 16 well-mixed bits. */
export function hash(a: number, b: number): number {
  let bits = Math.imul(a + 1, 0x9e3779b1) ^ Math.imul(b + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return bits >>> 16;
}

/** The count of periods wraps at this mask, and so do the random choices, so the wrap is not seen. */
export const PERIOD_MASK = 0x3fff;

/** Selects an LED's own random numbers. Its two lowest bits are left for an octave. */
export function randomKey(led: number, seed: number): number {
  return ((seed & 0xffff) << 14) | ((led & 0xfff) << 2);
}

const glide = (from: number, to: number, weight: number): number => from + (((to - from) * weight) >> 15);

/** A weight that glides between random values, 2 ** `octave` of them in each period. */
export function valueNoise(key: number, periods: number, octave: number): number {
  const knot = periods >> (16 - octave);
  const from = hash(key + octave, knot) >> 1;
  const to = hash(key + octave, (knot + 1) & (((PERIOD_MASK + 1) << octave) - 1)) >> 1;
  return glide(from, to, smoothstep(((periods << octave) & 0xffff) >> 1));
}

/** Each knot of a lattice rises and falls at a rate of its own, so the whole never comes to rest at once. */
function knotWeight(key: number, column: number, row: number, periods: number): number {
  const bits = hash(key + (column << 2), row & PERIOD_MASK);
  const turnsIn64Periods = 16 + (bits & 31);
  return riseAndFall((bits + (Math.imul(periods, turnsIn64Periods) >>> 6)) & 0xffff);
}

/** A weight that is smooth in space and time. `x` and `y` count a lattice's cells, with 16 bits of fraction. */
export function planeNoise(key: number, x: number, y: number, periods: number): number {
  const column = x >> 16;
  const row = y >> 16;
  const across = smoothstep((x & 0xffff) >> 1);
  const near = glide(
    knotWeight(key, column, row, periods),
    knotWeight(key, column + 1, row, periods),
    across,
  );
  const far = glide(
    knotWeight(key, column, row + 1, periods),
    knotWeight(key, column + 1, row + 1, periods),
    across,
  );
  return glide(near, far, smoothstep((y & 0xffff) >> 1));
}
