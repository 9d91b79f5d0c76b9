/** Finds the colour at a position of a palette. */
import { levelForRole } from "./channel-levels.js";
import { ONE, WHITES_UNIT } from "./formats.js";
import { STOP_SIZE } from "./paint-parameters.js";
import { tunableLevel } from "./tunable-white.js";

/** A blend of two packed values, by an amount from 0 to ONE. */
export interface ColorBlend {
  from: number;
  to: number;
  amount: number;
}

/** Joins the two numbers in which the kernel's tables hold a packed value. */
export const packedAt = (table: Int32Array, at: number): number =>
  (table[at + 1] & 0xffff) * WHITES_UNIT + (table[at] & 0x1ffffff);

const positionAt = (stops: Int32Array, at: number): number => stops[at + 2] & 0xffff;

/** The length of a palette that scrolls. Unless its ends are alike, a further stretch leads back to its first colour. */
export function loopLength(stops: Int32Array): number {
  const last = stops.length - STOP_SIZE;
  return packedAt(stops, 0) === packedAt(stops, last) ? ONE : ONE + (((ONE * STOP_SIZE) / last) | 0);
}

/** `position` runs from 0 to ONE, or on to the `loopLength`. */
export function findBlend(blend: ColorBlend, stops: Int32Array, position: number): void {
  const last = stops.length - STOP_SIZE;
  let next = 0;
  while (next <= last && positionAt(stops, next) <= position) next += STOP_SIZE;
  if (position > ONE) return setBlend(blend, stops, last, 0, position - ONE, loopLength(stops) - ONE);
  if (next === 0 || next > last) return setBlend(blend, stops, Math.min(next, last), 0, 0, 1);
  const start = positionAt(stops, next - STOP_SIZE);
  setBlend(blend, stops, next - STOP_SIZE, next, position - start, positionAt(stops, next) - start);
}

function setBlend(
  blend: ColorBlend,
  stops: Int32Array,
  from: number,
  to: number,
  part: number,
  whole: number,
): void {
  blend.from = packedAt(stops, from);
  blend.to = packedAt(stops, to);
  // It is rounded to 1024ths, so that an LED which is a hair off a stop does not glow with the next colour.
  blend.amount = (((part << 10) + (whole >> 1)) / whole) << 5;
}

export function blendedLevel({ from, to, amount }: ColorBlend, role: number, curve: Int32Array): number {
  const level = levelForRole(from, role, curve);
  return amount === 0 ? level : level + (((levelForRole(to, role, curve) - level) * amount) >> 15);
}

/** The same for a slot of a tunable-white LED that has that white range. */
export function blendedTunableLevel({ from, to, amount }: ColorBlend, range: number, slot: number): number {
  const level = tunableLevel(from, range, slot);
  return amount === 0 ? level : level + (((tunableLevel(to, range, slot) - level) * amount) >> 15);
}
