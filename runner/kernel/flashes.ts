/** The loops of `flash`. They work on a table with one row for each channel, so that flashes never pile up. */
import { mixLed } from "./currents.js";
import {
  CHANNEL_MASK,
  CURVE_SIZE,
  ONE,
  RUN_CHANNELS,
  RUN_LED_COUNT,
  RUN_SIZE,
  RUN_WIDTH,
} from "./formats.js";
import { refuse } from "./refuse.js";
import { checkRuns } from "./runs.js";

/** The columns of a row. Times are in milliseconds, and a row whose three lengths are 0 has no flash. */
const LEVEL = 0;
const RISE = 1;
const HOLD = 2;
const FADE = 3;
/** When it began, as the two parts of a 31-bit time that wraps. The bit above them is set for `mix=light`. */
const START_LOW = 4;
const START_HIGH = 5;
const MIXES_LIGHT = 0x8000;
export const FLASH_ROW_SIZE = 6;

/** Begins a flash on each slot's channel, up to the level that the channel has in `peaks`. `mixesLight` is 0 or 1. */
export function startFlashes(
  flashes: Uint16Array,
  slots: Uint16Array,
  peaks: Uint16Array,
  startMs: number,
  riseMs: number,
  holdMs: number,
  fadeMs: number,
  mixesLight: number,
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
    flashes[row + START_HIGH] = ((startMs >> 16) & ~MIXES_LIGHT) | (mixesLight ? MIXES_LIGHT : 0);
  }
}

export const hasFlash = (flashes: Uint16Array, channel: number): boolean => {
  const row = channel * FLASH_ROW_SIZE;
  return (flashes[row + RISE] | flashes[row + HOLD] | flashes[row + FADE]) !== 0;
};

/** How much of its level a row's flash shows, from 0 to ONE, or -1 if it is over. */
function weightOf(flashes: Uint16Array, row: number, nowMs: number): number {
  const riseMs = flashes[row + RISE];
  const fadeMs = flashes[row + FADE];
  const startMs = flashes[row + START_LOW] | (flashes[row + START_HIGH] << 16);
  // A frame's time can lie a little before that of a command which it shows.
  const ageMs = Math.max(0, ((nowMs - startMs) << 1) >> 1);
  const leftMs = riseMs + flashes[row + HOLD] + fadeMs - ageMs;
  if (leftMs <= 0) return -1;
  return ageMs < riseMs
    ? ((ageMs * ONE) / riseMs) | 0
    : leftMs < fadeMs
      ? ((leftMs * ONE) / fadeMs) | 0
      : ONE;
}

/** Blends each flash that mixes levels over its channel's level, and clears the rows of all that are over. */
export function paintFlashes(levels: Uint16Array, flashes: Uint16Array, nowMs: number): void {
  const count = Math.min(levels.length, Math.floor(flashes.length / FLASH_ROW_SIZE));
  for (let channel = 0, row = 0; channel < count; channel++, row += FLASH_ROW_SIZE) {
    if (!hasFlash(flashes, channel)) continue;
    const weight = weightOf(flashes, row, nowMs);
    const below = levels[channel];
    if (weight < 0) flashes.fill(0, row, row + FLASH_ROW_SIZE);
    else if (!(flashes[row + START_HIGH] & MIXES_LIGHT))
      levels[channel] = below + (((flashes[row + LEVEL] - below) * weight) >> 15);
  }
}

/**
 * Blends the flashes that mix light, as `mixLight` does. That works on whole LEDs, so where several flashes share one,
 * the strongest sets the pace. `spare` is overwritten.
 */
export function paintLightFlashes(
  levels: Uint16Array,
  spare: Uint16Array,
  flashes: Uint16Array,
  runs: Uint16Array,
  curve: Int32Array,
  nowMs: number,
  master: number,
): void {
  if (curve.length < CURVE_SIZE || master < 1 || master > ONE) refuse();
  checkRuns(runs, Math.min(levels.length, spare.length));
  for (let run = 0; run < runs.length; run += RUN_SIZE) {
    const width = runs[run + RUN_WIDTH];
    for (let offset = 0, end = width * runs[run + RUN_LED_COUNT]; offset < end; offset += width) {
      let strongest = 0;
      for (let i = 0; i < width; i++) {
        const channel = runs[run + RUN_CHANNELS + i] + offset;
        const row = channel * FLASH_ROW_SIZE;
        const mixesLight = row + FLASH_ROW_SIZE <= flashes.length && flashes[row + START_HIGH] & MIXES_LIGHT;
        const weight = mixesLight ? weightOf(flashes, row, nowMs) : 0;
        spare[channel] = weight > 0 ? flashes[row + LEVEL] : levels[channel];
        strongest = Math.max(strongest, weight);
      }
      if (strongest > 0) mixLed(levels, spare, runs, run, offset, curve, strongest, master);
    }
  }
}
