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

/** It returns colours. */
export const flag = (phase: number, index: number, count: number): string =>
  index < phase * count ? "#ff8000" : "#0040ff";
