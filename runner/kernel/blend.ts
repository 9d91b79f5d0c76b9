/** Loops that combine buffers of levels. Where lengths differ, the shortest counts. */
import {
  CHANNEL_MASK,
  COLOR,
  CURVE_SIZE,
  FULL,
  NO_CHANNEL,
  RGBW_RED,
  RGBW_WHITE,
  ROLE_MASK,
  ROLE_SHIFT,
} from "./formats.js";
import { levelForRole, subtractWhite } from "./channel-levels.js";
import { refuse } from "./refuse.js";

export function fill(levels: Uint16Array, level: number): void {
  levels.fill(level);
}

export function isFilled(levels: Uint16Array, level: number): boolean {
  for (let i = 0; i < levels.length; i++) if (levels[i] !== level) return false;
  return true;
}

export function copy(levels: Uint16Array, from: Uint16Array): void {
  levels.set(from.length > levels.length ? from.subarray(0, levels.length) : from);
}

/** Gives each slot's channel the same level, whatever its role. */
export function fillSlots(levels: Uint16Array, slots: Uint16Array, level: number): void {
  for (let i = 0; i < slots.length; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    if (channel < levels.length) levels[channel] = level;
  }
}

/** Moves each level towards the same channel's level in `other`, by `amount` from 0 to ONE. */
export function mix(levels: Uint16Array, other: Uint16Array, amount: number): void {
  const count = Math.min(levels.length, other.length);
  for (let i = 0; i < count; i++) {
    const level = levels[i];
    levels[i] = level + (((other[i] - level) * amount) >> 15);
  }
}

/**
 * Blends a partly transparent picture over the levels. The picture is given as it looks over black and over
 * white, and the difference is its transparency. What shows through is rounded up, so that dim light stays lit.
 */
export function overlay(
  levels: Uint16Array,
  onBlack: Uint16Array,
  onWhite: Uint16Array,
  opacity: number,
): void {
  const count = Math.min(levels.length, onBlack.length, onWhite.length);
  for (let i = 0; i < count; i++) {
    const below = levels[i];
    const black = onBlack[i];
    const transparency = onWhite[i] - black;
    const level = transparency > 0 ? black + ((Math.imul(transparency, below) + FULL) >>> 16) : black;
    levels[i] = below + (((level - below) * opacity) >> 15);
  }
}

/**
 * Gives each slot the next byte of `bytes[from..to)`, as a level from `table`, which has 256. An RGBW LED takes
 * three bytes, and shows their grey part on its white channel; with `rgbIsColor` 1 it shows them as it would a cue's
 * colour. Returns how many slots it has filled.
 */
export function unpackStream(
  levels: Uint16Array,
  slots: Uint16Array,
  bytes: Uint8Array,
  from: number,
  to: number,
  table: Uint16Array,
  curve: Int32Array,
  rgbIsColor: number,
): number {
  if (from < 0 || to < 0 || to > bytes.length || table.length < 256 || curve.length < CURVE_SIZE) refuse();
  let white = 0;
  let color = COLOR;
  for (let i = 0, at = from; i < slots.length; i++) {
    const role = (slots[i] >> ROLE_SHIFT) & ROLE_MASK;
    let level = white;
    if (role !== RGBW_WHITE) {
      if (at + (role === RGBW_RED ? 3 : 1) > to) return i;
      if (role === RGBW_RED) {
        white = table[Math.min(bytes[at], bytes[at + 1], bytes[at + 2])];
        color = COLOR | (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      }
      level = table[bytes[at++]];
      if (role >= RGBW_RED && !rgbIsColor) level = subtractWhite(level, white, curve);
    }
    if (role >= RGBW_RED && rgbIsColor) level = levelForRole(color, role, curve);
    const channel = slots[i] & CHANNEL_MASK;
    if (channel < levels.length) levels[channel] = level;
  }
  return slots.length;
}

/** Disables each slot whose channel has `mark` in `marks`, and returns how many slots are still enabled. */
export function disableMarkedSlots(slots: Uint16Array, marks: Uint16Array, mark: number): number {
  let left = 0;
  for (let i = 0; i < slots.length; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    if (channel >= marks.length) continue;
    if (marks[channel] === mark) slots[i] |= NO_CHANNEL;
    else left++;
  }
  return left;
}
