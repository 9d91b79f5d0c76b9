/** The loops of `flash`. They work on a table with one row for each channel, so that flashes never pile up. */
import { CHANNEL_MASK, ONE } from "./formats.js";

/** The columns of a row. Times are in milliseconds, and a row whose three lengths are 0 has no flash. */
const LEVEL = 0;
const RISE = 1;
const HOLD = 2;
const FADE = 3;
/** When it began, as the two halves of a 32-bit time that wraps. */
const START_LOW = 4;
const START_HIGH = 5;
export const FLASH_ROW_SIZE = 6;

/** Begins a flash on each slot's channel, up to the level that the channel has in `peaks`. */
export function startFlashes(
  flashes: Uint16Array,
  slots: Uint16Array,
  peaks: Uint16Array,
  startMs: number,
  riseMs: number,
  holdMs: number,
  fadeMs: number,
): void {
  for (let i = 0; i < slots.length; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    const row = channel * FLASH_ROW_SIZE;
    if (channel >= peaks.length || row + FLASH_ROW_SIZE > flashes.length) continue;
    flashes[row + LEVEL] = peaks[channel];
    flashes[row + RISE] = riseMs;
    flashes[row + HOLD] = holdMs;
    flashes[row + FADE] = fadeMs;
    flashes[row + START_LOW] = startMs;
    flashes[row + START_HIGH] = startMs >> 16;
  }
}

export const hasFlash = (flashes: Uint16Array, channel: number): boolean => {
  const row = channel * FLASH_ROW_SIZE;
  return (flashes[row + RISE] | flashes[row + HOLD] | flashes[row + FADE]) !== 0;
};

/** Blends each flash over its channel's level, and clears the rows of those that are over. */
export function paintFlashes(levels: Uint16Array, flashes: Uint16Array, nowMs: number): void {
  const count = Math.min(levels.length, Math.floor(flashes.length / FLASH_ROW_SIZE));
  for (let channel = 0, row = 0; channel < count; channel++, row += FLASH_ROW_SIZE) {
    if (!hasFlash(flashes, channel)) continue;
    const riseMs = flashes[row + RISE];
    const fadeMs = flashes[row + FADE];
    // A frame's time can lie a little before that of a command which it shows.
    const ageMs = Math.max(0, (nowMs - (flashes[row + START_LOW] | (flashes[row + START_HIGH] << 16))) | 0);
    const leftMs = riseMs + flashes[row + HOLD] + fadeMs - ageMs;
    if (leftMs <= 0) {
      flashes.fill(0, row, row + FLASH_ROW_SIZE);
      continue;
    }
    let weight = ONE;
    if (ageMs < riseMs) weight = ((ageMs * ONE) / riseMs) | 0;
    else if (leftMs < fadeMs) weight = ((leftMs * ONE) / fadeMs) | 0;
    const below = levels[channel];
    levels[channel] = below + (((flashes[row + LEVEL] - below) * weight) >> 15);
  }
}
