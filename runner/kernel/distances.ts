/**
 * Loops that say how far along a direction each LED lies. A distance runs from 0 to FULL. LEDs at one distance share a
 * step, and the steps count from 0. They run when a cue is compiled, and not in a frame.
 */
import { FULL, TURN } from "./formats.js";
import { FARTHEST_POINT } from "./points.js";
import { toPolar } from "./polar.js";
import { refuse } from "./refuse.js";

export const ALONG_X = 0;
export const ALONG_Y = 1;
export const ALONG_RADIUS = 2;
export const ALONG_ANGLE = 3;

/** Angles that differ by less than this many 65536ths of a turn differ only by rounding. */
const ANGLE_NOISE = 16;

/** The middle of the box round some points, and the shift to the left that brings their vectors to 28 bits. */
interface Centre {
  readonly x: number;
  readonly y: number;
  readonly shift: number;
}

function centreOf(points: Int32Array, count: number, atOrigin: number): Centre {
  const least = [FARTHEST_POINT, FARTHEST_POINT];
  const most = [-FARTHEST_POINT, -FARTHEST_POINT];
  for (let i = 0; i < 2 * count; i++) {
    if (points[i] < -FARTHEST_POINT || points[i] > FARTHEST_POINT) refuse();
    least[i & 1] = Math.min(least[i & 1], points[i]);
    most[i & 1] = Math.max(most[i & 1], points[i]);
  }
  const x = atOrigin ? 0 : (least[0] + most[0]) >> 1;
  const y = atOrigin ? 0 : (least[1] + most[1]) >> 1;
  const reach = Math.max(1, most[0] - x, x - least[0], most[1] - y, y - least[1]);
  return { x, y, shift: Math.clz32(reach) - 4 };
}

const shifted = (value: number, shift: number): number => (shift < 0 ? value >> -shift : value << shift);

/** How far along an LED lies, in a unit that depends on the direction. */
function measureOf(points: Int32Array, led: number, direction: number, { x, y, shift }: Centre): number {
  if (direction <= ALONG_Y) return points[2 * led + direction];
  const { length, angle } = toPolar(
    shifted(y - points[2 * led + 1], shift),
    shifted(points[2 * led] - x, shift),
  );
  // The margin keeps an LED at the very top from counting as the end of the turn.
  return direction === ALONG_RADIUS ? length : ((angle >> 8) + ANGLE_NOISE / 2) & ((TURN >> 8) - 1);
}

/**
 * Gives each LED its distance: 0 for the first along the direction, or for the centre of a radius, and FULL for the
 * last. The centre is 0,0 if `atOrigin` is 1. Along x or y it returns how far apart those two are.
 */
export function measureAlong(
  distances: Uint16Array,
  points: Int32Array,
  direction: number,
  atOrigin: number,
): number {
  const count = distances.length;
  if (direction < ALONG_X || direction > ALONG_ANGLE || count === 0 || points.length < 2 * count) refuse();
  const centre = centreOf(points, count, atOrigin);
  let least = direction === ALONG_RADIUS ? 0 : FARTHEST_POINT;
  let most = -FARTHEST_POINT;
  for (let led = 0; led < count; led++) {
    const measure = measureOf(points, led, direction, centre);
    least = Math.min(least, measure);
    most = Math.max(most, measure);
  }
  const extent = direction === ALONG_ANGLE && most - least < ANGLE_NOISE ? 0 : most - least;
  // Each product must fit 32 bits.
  const shift = Math.max(0, 16 - Math.clz32(extent));
  for (let led = 0; led < count; led++) {
    const part = (measureOf(points, led, direction, centre) - least) >> shift;
    distances[led] = extent === 0 ? 0 : Math.floor((part * FULL) / (extent >> shift));
  }
  return extent;
}

/**
 * Gives each LED its step, and returns the number of steps. Distances within `tolerance` of a step's first belong to
 * it, and are made equal. `sorted` holds the distances in rising order, and is overwritten.
 */
export function rankDistances(
  steps: Uint16Array,
  distances: Uint16Array,
  sorted: Uint16Array,
  tolerance: number,
): number {
  if (sorted.length === 0 || steps.length < distances.length) refuse();
  const farthest = sorted[sorted.length - 1];
  let count = 1;
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i] - sorted[count - 1] > tolerance) sorted[count++] = sorted[i];
  for (let led = 0; led < distances.length; led++) {
    let step = 0;
    for (let bit = 0x1000; bit > 0; bit >>= 1)
      if (step + bit < count && sorted[step + bit] <= distances[led]) step += bit;
    steps[led] = step;
    distances[led] = step === count - 1 ? farthest : sorted[step];
  }
  return count;
}
