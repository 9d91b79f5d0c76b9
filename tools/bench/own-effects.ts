/** Effects as users write them. They are built into an image, so this runs on the board. */

/** The manual's example. */
export const trail = (phase: number, index: number, count: number): number =>
  1 - 4 * ((phase - index / count + 1) % 1);

/** Diagonal bands, which need each LED's position. */
export const bands = (
  phase: number,
  _index: number,
  _count: number,
  _cycle: number,
  _settings: unknown,
  x: number,
  y: number,
): number => (x + y + phase) % 1;

const COLORS = Object.freeze(["#ff8000", "#0040ff", "white"]);

/** It returns colours, which move on by an LED 200 times in each period. */
export const flag = (phase: number, index: number): string => COLORS[((index + phase * 200) | 0) % 3];
