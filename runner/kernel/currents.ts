/** Loops that work on the currents of LEDs, and leave the levels that give them. */
import {
  CHANNEL_MASK,
  CURVE_SIZE,
  FULL,
  ONE,
  RGB_WIDTH,
  RUN_CHANNELS,
  RUN_LED_COUNT,
  RUN_SIZE,
  RUN_WIDTH,
  WHOLE,
} from "./formats.js";
import {
  dimmedShare,
  isStraight,
  levelInLed,
  levelOfShare,
  partOfShare,
  partOfTop,
  raiseTop,
  topLevel,
} from "./led-shares.js";
import { refuse } from "./refuse.js";
import { checkRuns } from "./runs.js";
import { CHANNEL_BITS_BYTES } from "./slots.js";

function shareInLed(curve: Int32Array, level: number, top: number, width: number, master: number): number {
  return partOfShare(dimmedShare(curve, top, master), partOfTop(curve, level, top, width, FULL));
}

/** A share on the way from one to another. It is kept within the range of shares, whatever the curve. */
function mixShares(from: number, to: number, amount: number): number {
  return Math.max(0, Math.min(WHOLE, from + partOfShare((to - from) | 0, amount << 5)));
}

function hasSameLevels(
  a: Uint16Array,
  b: Uint16Array,
  runs: Uint16Array,
  row: number,
  offset: number,
): boolean {
  for (let i = 0; i < runs[row + RUN_WIDTH]; i++) {
    const channel = runs[row + RUN_CHANNELS + i] + offset;
    if (a[channel] !== b[channel]) return false;
  }
  return true;
}

/** `mixLight` for the LED that lies `offset` channels on from the first of its run. */
export function mixLed(
  levels: Uint16Array,
  other: Uint16Array,
  runs: Uint16Array,
  row: number,
  offset: number,
  curve: Int32Array,
  amount: number,
  master: number,
): void {
  if (amount === 0 || hasSameLevels(levels, other, runs, row, offset)) return;
  const width = runs[row + RUN_WIDTH];
  const fromTop = topLevel(levels, runs, row, offset);
  const toTop = topLevel(other, runs, row, offset);
  // The first pass finds the LED's top, and the second writes its levels.
  for (let pass = 0, topShare = 0, top = 0; pass < 2; pass++) {
    for (let i = 0; i < width; i++) {
      const channel = runs[row + RUN_CHANNELS + i] + offset;
      const from = shareInLed(curve, levels[channel], fromTop, width, master);
      const share = mixShares(from, shareInLed(curve, other[channel], toTop, width, master), amount);
      if (pass === 0) topShare = raiseTop(topShare, share, width, WHOLE);
      else levels[channel] = amount < ONE ? levelInLed(curve, share, topShare, top, width) : other[channel];
    }
    top = Math.min(FULL, ((levelOfShare(curve, topShare) << 15) / master) | 0);
  }
}

/**
 * Like `mix`, but it moves each channel's current in a straight line, as it will flow under that master. The channels
 * of a fade then sum to a current between those of its ends.
 */
export function mixLight(
  levels: Uint16Array,
  other: Uint16Array,
  runs: Uint16Array,
  curve: Int32Array,
  amount: number,
  master: number,
): void {
  if (curve.length < CURVE_SIZE || amount >>> 0 > ONE || master < 1 || master > ONE) refuse();
  checkRuns(runs, Math.min(levels.length, other.length));
  for (let row = 0; row < runs.length; row += RUN_SIZE) {
    const width = runs[row + RUN_WIDTH];
    for (let offset = 0, end = width * runs[row + RUN_LED_COUNT]; offset < end; offset += width)
      mixLed(levels, other, runs, row, offset, curve, amount, master);
  }
}

/** Gives an LED the levels with which each channel gets the current that its present level would give a plain LED. */
function keepLedCurrents(
  levels: Uint16Array,
  runs: Uint16Array,
  row: number,
  offset: number,
  curve: Int32Array,
): void {
  const width = runs[row + RUN_WIDTH];
  // At full brightness, a colour's channels already get just that.
  if (width >= RGB_WIDTH && topLevel(levels, runs, row, offset) === FULL) return;
  for (let pass = 0, topShare = 0, top = 0; pass < 2; pass++) {
    for (let i = 0; i < width; i++) {
      const channel = runs[row + RUN_CHANNELS + i] + offset;
      const share = Math.max(0, Math.min(WHOLE, dimmedShare(curve, levels[channel], ONE)));
      if (pass === 0) topShare = raiseTop(topShare, share, width, WHOLE);
      else levels[channel] = levelInLed(curve, share, topShare, top, width);
    }
    top = levelOfShare(curve, topShare);
  }
}

function isLedMarked(marks: Uint8Array, runs: Uint16Array, row: number, offset: number): boolean {
  for (let i = 0; i < runs[row + RUN_WIDTH]; i++) {
    const channel = runs[row + RUN_CHANNELS + i] + offset;
    if (!(marks[channel >> 3] & (1 << (channel & 7)))) return false;
  }
  return true;
}

/**
 * Follows `unpackStream`, whose levels each stand for a current of their own. It keeps those currents in every LED whose
 * channels are all among the first `slotCount` slots, and then copies those slots' levels to `copy`, which may be
 * `levels` itself. With `rgbIsColor` 1, the levels of an RGB or RGBW LED are a colour like any other, and stay as they are.
 */
export function keepCurrents(
  levels: Uint16Array,
  copy: Uint16Array,
  slots: Uint16Array,
  runs: Uint16Array,
  curve: Int32Array,
  slotCount: number,
  rgbIsColor: number,
): void {
  if (curve.length < CURVE_SIZE || slotCount < 0 || slotCount > slots.length) refuse();
  const channelCount = Math.min(levels.length, copy.length, CHANNEL_MASK);
  checkRuns(runs, channelCount);
  const written = new Uint8Array(CHANNEL_BITS_BYTES);
  for (let i = 0; i < slotCount; i++) written[(slots[i] & CHANNEL_MASK) >> 3] |= 1 << (slots[i] & 7);
  for (let row = 0; row < runs.length; row += RUN_SIZE) {
    const width = runs[row + RUN_WIDTH];
    if (width === 1 || (width >= RGB_WIDTH && rgbIsColor) || isStraight(curve)) continue;
    for (let offset = 0, end = width * runs[row + RUN_LED_COUNT]; offset < end; offset += width)
      if (isLedMarked(written, runs, row, offset)) keepLedCurrents(levels, runs, row, offset, curve);
  }
  for (let i = 0; i < slotCount; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    if (channel < channelCount) copy[channel] = levels[channel];
  }
}
