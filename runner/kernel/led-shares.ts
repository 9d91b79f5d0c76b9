/**
 * How the levels of an LED become shares of current, and back.
 *
 * A curve bends small levels more than large ones, so a colour whose channels each went through it would change as it
 * dimmed. Only the LED's top level goes through the curve to give its brightness. Each channel then gets a part of
 * that, which depends on the ratio of its level to the top alone. So scaling all levels alike keeps the colour.
 *
 * A tunable-white LED's top is the sum of its two levels, and its parts are the plain ratios. So its summed current
 * stays the same as light moves from one channel to the other.
 */
import { FULL, ONE, RUN_CHANNELS, RUN_WIDTH, TUNABLE_WHITE_WIDTH, WHOLE } from "./formats.js";

/** A position in the curve runs from 0 to this, which is the entry for full current. */
const LAST_POSITION = 0x10000;

function shareAtPosition(curve: Int32Array, position: number): number {
  const base = curve[position >> 8];
  return (base + (Math.imul(curve[(position >> 8) + 1] - base, position & 0xff) >> 8)) | 0;
}

/** Interpolates in the curve. Adding the level's top bit makes FULL land on the entry for full current. */
export function shareAt(curve: Int32Array, level: number): number {
  return shareAtPosition(curve, level + (level >> 15));
}

/** A straight curve keeps the ratios of levels by itself, and so is spared the rounding that keeping them takes. */
export const isStraight = (curve: Int32Array): boolean => curve[128] === WHOLE >> 1;

/** The share of a level under the master. Any level above 0 gets some, unless the master is 0. */
export function dimmedShare(curve: Int32Array, level: number, master: number): number {
  const dimmed = (level * master + ONE - 1) >> 15;
  return shareAt(curve, dimmed) || (dimmed > 0 ? 1 : 0);
}

/** The first position at which the curve reaches a share. */
function positionOfShare(curve: Int32Array, share: number): number {
  if (share <= 0) return 0;
  let entry = 0;
  for (let step = 128; step > 0; step >>= 1) if (curve[entry + step] < share) entry += step;
  const rest = (share - curve[entry]) | 0;
  const rise = (curve[entry + 1] - curve[entry]) | 0;
  const isBetweenEntries = rest > 0 && rest < rise && rise <= WHOLE;
  return (entry << 8) + (isBetweenEntries ? (((rest << 8) + rise - 1) / rise) | 0 : 0x100);
}

/** The lowest level that gives a share. */
export function levelOfShare(curve: Int32Array, share: number): number {
  const position = positionOfShare(curve, share);
  return position > ONE ? position - 1 : position;
}

/** 2³¹ / `level`, a little under it. Two steps of Newton's method are quicker than dividing on a Cortex-M0+. */
function reciprocalOf(level: number): number {
  let shift = 0;
  while (level << shift < ONE) shift++;
  const scaled = level << shift;
  // The straight line that is nearest to the reciprocal over this octave.
  let estimate = 92521 - (Math.imul(scaled, 61681) >>> 16);
  for (let step = 0; step < 2; step++)
    estimate += (estimate * ((0x80000000 - Math.imul(scaled, estimate)) >> 15)) >> 16;
  return estimate << shift;
}

/** `share × part / WHOLE`, in two halves so that it stays within 32 bits. */
export function partOfShare(share: number, part: number): number {
  return (Math.imul(share >> 10, part) + (Math.imul(share & 0x3ff, part) >> 10)) >> 10;
}

/** Takes one more channel into an LED's top level or share, of which `most` is the largest that there is. */
export function raiseTop(top: number, next: number, width: number, most: number): number {
  return width === TUNABLE_WHITE_WIDTH ? Math.min(top + next, most) : Math.max(top, next);
}

/** The top level of the LED that lies `offset` channels on from the first of its run. */
export function topLevel(levels: Uint16Array, runs: Uint16Array, row: number, offset: number): number {
  const width = runs[row + RUN_WIDTH];
  let top = 0;
  for (let i = 0; i < width; i++)
    top = raiseTop(top, levels[runs[row + RUN_CHANNELS + i] + offset], width, FULL);
  return top;
}

/** The part, up to WHOLE, that a channel gets of the share of its LED's top level. `balance` is its white balance. */
export function partOfTop(
  curve: Int32Array,
  level: number,
  top: number,
  width: number,
  balance: number,
): number {
  if (level === 0) return 0;
  let ratio = level < top ? Math.imul(level, reciprocalOf(top)) >>> 15 : LAST_POSITION;
  if (balance < FULL) ratio = Math.imul(ratio, balance) >>> 16;
  return width === TUNABLE_WHITE_WIDTH ? ratio << 4 : shareAtPosition(curve, ratio);
}

/** The reverse: the level that gives a channel its share, in an LED whose top level gives `topShare`, at most WHOLE. */
export function levelInLed(
  curve: Int32Array,
  share: number,
  topShare: number,
  top: number,
  width: number,
): number {
  if (share <= 0) return 0;
  if (share >= topShare) return top;
  let shift = 0;
  while (topShare << shift < WHOLE) shift++;
  const part = partOfShare(share << shift, reciprocalOf((topShare << shift) >> 5) << 4);
  const ratio = width === TUNABLE_WHITE_WIDTH ? part >> 4 : positionOfShare(curve, part);
  return (Math.imul(top, ratio) + ONE) >>> 16 || 1;
}
