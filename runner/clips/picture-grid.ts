/** Where the LEDs of a target lie in a picture that is stretched over them. */
import type { Kernel } from "../kernel/kernel.js";
import { FARTHEST_POINT, NO_POINT } from "../kernel/points.js";
import type { RigLookup } from "../rig/definitions.js";
import { hasLayout, pointsOfLight } from "../rig/layout.js";
import type { Target } from "../rig/target.js";

export interface PictureGrid {
  readonly slots: Uint16Array;
  /** As the kernel's `findCells` gives them: the columns and rows, and then each LED's column and row. */
  readonly cells: Uint16Array;
}

/** For each channel of the rig, at most: two buffers of points, the slots and the cells. */
export const GRID_BYTES_PER_CHANNEL = 24;

/** Gives the LEDs of `slots` their points, and returns how many have none. */
function takePointsOfLights(points: Int32Array, slots: Uint16Array, rig: RigLookup, kernel: Kernel): number {
  const spare = new Uint16Array(rig.channelCount);
  let missing = points.length >> 1;
  kernel.clearPoints(points);
  for (const light of rig.named.values())
    if (missing > 0 && light.kind === "light" && hasLayout(light))
      missing = kernel.copyPoints(points, slots, pointsOfLight(light, kernel), light.slots, spare);
  return missing;
}

/**
 * A target with no positions is a row. If only some of its LEDs have one, as when `all` takes in a grid and a few spare
 * channels, the picture covers just those.
 */
export function pictureGridOf({ slots, ledCount }: Target, rig: RigLookup, kernel: Kernel): PictureGrid {
  const points = new Int32Array(2 * ledCount);
  const missing = takePointsOfLights(points, slots, rig, kernel);
  if (missing === ledCount) kernel.layOutGrid(points, ledCount, 1, 0);
  else if (missing > 0) {
    const placed = new Uint16Array(slots.length);
    const count = kernel.selectLeds(placed, slots, points, 0, NO_POINT + 1, FARTHEST_POINT);
    return pictureGridOf(
      { slots: placed.slice(0, count), ledCount: ledCount - missing, colored: true },
      rig,
      kernel,
    );
  }
  const cells = new Uint16Array(2 + points.length);
  kernel.findCells(cells, points);
  return { slots, cells };
}
