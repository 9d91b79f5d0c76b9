/**
 * The exponential curve of gradation. It maps a group's IREF value to the one that the outputs get, and is
 * not scaled to the top of the ramp. So the register must be set higher than the current that is wanted.
 */

/** Read off figure 5 of the PCA9955B's data sheet, whose curve is nearly straight between these points. */
const INPUTS: readonly number[] = Object.freeze([0, 50, 100, 128, 192, 255]);
const OUTPUTS: readonly number[] = Object.freeze([0, 4, 12, 17, 68, 237]);

/** The figure draws its linear trace 3 % low, and can be read to about two steps. A limit allows for both. */
const SCALE_ERROR = 1.04;
const READING_ERROR = 2;

function interpolate(value: number, from: readonly number[], to: readonly number[]): number {
  const end = from.findIndex((point, index) => index > 0 && point >= value);
  if (end < 0) return to[to.length - 1];
  return to[end - 1] + ((value - from[end - 1]) * (to[end] - to[end - 1])) / (from[end] - from[end - 1]);
}

/** The IREF value that the outputs get from a group's. */
export function outputIref(groupIref: number, exponential: boolean): number {
  return exponential ? Math.round(interpolate(groupIref, INPUTS, OUTPUTS)) : groupIref;
}

/** The highest value of a group's IREF that is sure to give no more than `maxIref`. */
export function maxGroupIref(maxIref: number, exponential: boolean): number {
  if (!exponential) return maxIref;
  // The curve lies under the linear one, so `maxIref` itself is always safe.
  return Math.max(maxIref, Math.floor(interpolate((maxIref - READING_ERROR) / SCALE_ERROR, OUTPUTS, INPUTS)));
}

/** The value of a group's IREF that comes nearest to giving `iref`, within the limit. */
export function groupIrefFor(iref: number, maxIref: number, exponential: boolean): number {
  const wanted = exponential ? Math.round(interpolate(iref, OUTPUTS, INPUTS)) : iref;
  return Math.min(wanted, maxGroupIref(maxIref, exponential));
}
