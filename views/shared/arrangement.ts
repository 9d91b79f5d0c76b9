/** Where the LEDs of a grid, a ring or a placed light are drawn. */
import type { LedPosition } from "../../runner/rig/layout.js";

/** Positions from 0,0 at the top left, in a unit that is about the distance between neighbours. */
export interface Arrangement {
  readonly positions: readonly LedPosition[];
  /** The largest x and y. */
  readonly width: number;
  readonly height: number;
}

/** Finding every LED's neighbour would take mcsim seconds for a large light, so only this many are tried. */
const SAMPLED_LEDS = 48;
/** A few LEDs that lie far apart are drawn no more than this many units across. */
const LONGEST_SIDE = 64;

function distanceToNeighbour(from: LedPosition, positions: readonly LedPosition[]): number {
  let least = Infinity;
  for (const { x, y } of positions) least = Math.min(least, Math.hypot(x - from.x, y - from.y) || Infinity);
  return least;
}

/** The distance between the closest neighbours, unless a few are much closer than the rest. */
function spacingOf(positions: readonly LedPosition[]): number {
  const stride = Math.ceil(positions.length / SAMPLED_LEDS);
  const distances = positions
    .filter((_, i) => i % stride === 0)
    .map((position) => distanceToNeighbour(position, positions))
    .sort((a, b) => a - b);
  return distances[0] === Infinity ? 1 : Math.max(distances[0], distances[distances.length >> 1] / 2);
}

export function arrangementOf(given: readonly LedPosition[]): Arrangement {
  const least = (axis: "x" | "y"): number => given.reduce((min, at) => Math.min(min, at[axis]), Infinity);
  const [left, top] = [least("x"), least("y")];
  const extent = given.reduce((most, { x, y }) => Math.max(most, x - left, y - top), 0);
  const spacing = Math.max(spacingOf(given), extent / Math.max(LONGEST_SIDE, given.length));
  const positions = given.map(({ x, y }) => ({ x: (x - left) / spacing, y: (y - top) / spacing }));
  const most = (axis: "x" | "y"): number => positions.reduce((max, at) => Math.max(max, at[axis]), 0);
  return { positions, width: most("x"), height: most("y") };
}
