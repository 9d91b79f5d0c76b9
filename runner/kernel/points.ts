/**
 * Loops that give LEDs their positions. A buffer of points holds an x and a y for each LED, in thousandths of a unit.
 * x runs right and y runs down. Like the loops of slots.ts, they run when something is defined and not in a frame.
 */
import { CHANNEL_MASK, STARTS_LED } from "./formats.js";
import { rotate } from "./polar.js";
import { refuse } from "./refuse.js";

/** Neighbours in a grid or a ring are one unit apart. */
export const POINT_UNIT = 1000;
/** No coordinate is farther from 0, so the difference of two fits 32 bits. */
export const FARTHEST_POINT = 1_000_000 * POINT_UNIT;
/** The x of an LED that has no position. */
export const NO_POINT = -0x80000000;

/** The flags that say how a grid is wired. With none, each row runs from the left, and the top row is first. */
export const BY_COLUMNS = 1;
export const SERPENTINE = 2;
export const FROM_RIGHT = 4;
export const FROM_BOTTOM = 8;

/** No target has more LEDs. */
const MOST_LEDS = CHANNEL_MASK + 1;

export function layOutGrid(points: Int32Array, width: number, height: number, flags: number): void {
  if (width < 1 || width > MOST_LEDS || height < 1 || height > MOST_LEDS) refuse();
  if (points.length < 2 * width * height) refuse();
  const runLength = flags & BY_COLUMNS ? height : width;
  for (let led = 0; led < width * height; led++) {
    const run = (led / runLength) | 0;
    const inRun = flags & SERPENTINE && run & 1 ? runLength - 1 - (led % runLength) : led % runLength;
    const x = flags & BY_COLUMNS ? run : inRun;
    const y = flags & BY_COLUMNS ? inRun : run;
    points[2 * led] = (flags & FROM_RIGHT ? width - 1 - x : x) * POINT_UNIT;
    points[2 * led + 1] = (flags & FROM_BOTTOM ? height - 1 - y : y) * POINT_UNIT;
  }
}

/** What each LED adds to a ring's radius, with 9 bits of fraction, and less what `rotate` will add. */
const RADIUS_PER_LED = 49483;

/** A ring round 0,0, which starts at the top and runs clockwise. */
export function layOutRing(points: Int32Array, count: number): void {
  if (count < 1 || count > MOST_LEDS || points.length < 2 * count) refuse();
  for (let led = 0; led < count; led++) {
    // Each LED is mirrored into the top right quarter, so that LEDs which face each other get the very same x or y.
    const isLeft = 2 * led > count;
    const halves = 2 * (isLeft ? count - led : led);
    const isLow = 2 * halves > count;
    const angle = ((isLow ? count - halves : halves) * ((0x7fffffff / count) | 0)) >> 8;
    const { up, right } = rotate(count * RADIUS_PER_LED, angle);
    points[2 * led] = ((right + 256) >> 9) * (isLeft ? -1 : 1);
    points[2 * led + 1] = ((up + 256) >> 9) * (isLow ? 1 : -1);
  }
}

/**
 * Copies to `chosen` the slots of each LED whose x (`axis` 0) or y (`axis` 1) is from `least` to `most`. Returns how
 * many slots that is.
 */
export function selectLeds(
  chosen: Uint16Array,
  slots: Uint16Array,
  points: Int32Array,
  axis: number,
  least: number,
  most: number,
): number {
  let count = 0;
  for (let i = 0, at = axis & 1, isChosen = false; i < slots.length; i++) {
    if (slots[i] & STARTS_LED) {
      if (at >= points.length) refuse();
      isChosen = points[at] >= least && points[at] <= most;
      at += 2;
    }
    if (!isChosen) continue;
    if (count >= chosen.length) refuse();
    chosen[count++] = slots[i];
  }
  return count;
}

/**
 * Gives each LED of `slots` that has no point yet the point that a light has for its first channel. Returns how many
 * still have none. `spare` has an entry for each channel, and is overwritten.
 */
export function copyPoints(
  points: Int32Array,
  slots: Uint16Array,
  lightPoints: Int32Array,
  lightSlots: Uint16Array,
  spare: Uint16Array,
): number {
  // Each channel's entry becomes the number of its LED in the light, counted from 1.
  spare.fill(0);
  for (let i = 0, number = 0; i < lightSlots.length; i++) {
    if (lightSlots[i] & STARTS_LED) number++;
    const channel = lightSlots[i] & CHANNEL_MASK;
    if (2 * number > lightPoints.length) refuse();
    if (channel < spare.length) spare[channel] = number;
  }
  let missing = 0;
  for (let i = 0, at = 0; i < slots.length; i++) {
    if (!(slots[i] & STARTS_LED)) continue;
    if (at + 2 > points.length) refuse();
    const channel = slots[i] & CHANNEL_MASK;
    if (points[at] === NO_POINT && channel < spare.length && spare[channel] > 0) {
      points[at] = lightPoints[2 * spare[channel] - 2];
      points[at + 1] = lightPoints[2 * spare[channel] - 1];
    }
    if (points[at] === NO_POINT) missing++;
    at += 2;
  }
  return missing;
}

/** Takes every LED's point away. */
export function clearPoints(points: Int32Array): void {
  points.fill(NO_POINT);
}
