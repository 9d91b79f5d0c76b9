/** A light's layout says where its LEDs are: in a grid, in a ring, or each at a position of its own. */
import { checkChoice, checkNumber, quote } from "../checks.js";
import { type Kernel, typescriptKernel } from "../kernel/kernel.js";
import {
  BY_COLUMNS,
  FARTHEST_POINT,
  FROM_BOTTOM,
  FROM_RIGHT,
  NO_POINT,
  POINT_UNIT,
  SERPENTINE,
} from "../kernel/points.js";
import type { ShowMemory } from "../memory.js";
import { ChannelCountError, indexRange, sliceTarget, type Target } from "./target.js";

export const GRID_WIRINGS = Object.freeze(["rows", "columns"] as const);
export const GRID_CORNERS = Object.freeze(["top-left", "top-right", "bottom-left", "bottom-right"] as const);

export interface LayoutOptions {
  /** Its width and height in LEDs, such as "16x8". */
  readonly grid?: string;
  /** Whether a grid's wire runs along its rows, the default, or its columns. */
  readonly wiring?: (typeof GRID_WIRINGS)[number];
  /** Whether every second row or column runs backwards. */
  readonly serpentine?: boolean;
  /** The corner of a grid's first LED: the top left by default. */
  readonly first?: (typeof GRID_CORNERS)[number];
  /** A ring starts at the top and runs clockwise. */
  readonly ring?: boolean;
}

/** x runs right and y runs down, in any unit. */
export interface LedPosition {
  readonly x: number;
  readonly y: number;
}

/** The part of a light that this file works on. */
export interface LaidOutLight extends LayoutOptions, Target {
  readonly name: string;
  /** What `place` has given, as the kernel's points. */
  points?: Int32Array;
  /** The LED at which the next `place` goes on. */
  nextPlace?: number;
}

/** Two coordinates of four bytes. */
export const POINT_BYTES = 8;

function gridSize(grid: string): { width: number; height: number } {
  const sides = grid.split("x");
  const [width, height] = sides.map((side) => parseInt(side, 10));
  if (!(width > 0 && height > 0) || grid !== `${width}x${height}`)
    throw new RangeError(`${quote(grid)} is not a grid's size; write its width and height, as in grid=16x8`);
  return { width, height };
}

function checkGrid(given: string, { slots, ledCount, colored }: Target): string {
  const grid = String(given).toLowerCase().replace("×", "x");
  const { width, height } = gridSize(grid);
  const cells = width * height;
  if (cells === ledCount) return grid;
  const lacksColor = !colored && (ledCount === 3 * cells || ledCount === 4 * cells);
  const hint = lacksColor ? `; for colour LEDs add color=${"rgbw".slice(0, ledCount / cells)}` : "";
  throw new ChannelCountError(
    `grid=${grid} has ${cells} LEDs, but the light's ${slots.length} channels make ${ledCount}${hint}`,
  );
}

/** The options as a light of these LEDs keeps them. One that has its default is undefined. */
export function checkLayout(options: LayoutOptions, leds: Target): LayoutOptions | undefined {
  const { grid, wiring, serpentine, first, ring } = options;
  if (grid === undefined) {
    const stray = wiring ? "wiring" : serpentine ? "serpentine" : first && "first";
    if (stray) throw new RangeError(`${stray}= says how a grid is wired; add grid=, as in grid=8x8`);
    return ring ? { ring: true } : undefined;
  }
  if (ring) throw new RangeError("a light is a grid or a ring, not both");
  return {
    grid: checkGrid(grid, leds),
    wiring: checkChoice("wiring", wiring ?? "rows", GRID_WIRINGS) === "rows" ? undefined : wiring,
    serpentine: serpentine ? true : undefined,
    first: checkChoice("corner", first ?? "top-left", GRID_CORNERS) === "top-left" ? undefined : first,
  };
}

export const hasLayout = ({ grid, ring, points }: LaidOutLight): boolean => Boolean(grid ?? ring ?? points);

function gridFlags({ wiring, serpentine, first = "top-left" }: LayoutOptions): number {
  return (
    (wiring === "columns" ? BY_COLUMNS : 0) |
    (serpentine ? SERPENTINE : 0) |
    (first.endsWith("right") ? FROM_RIGHT : 0) |
    (first.startsWith("bottom") ? FROM_BOTTOM : 0)
  );
}

/** The points of a light that `hasLayout`. Those of a grid or a ring are quick to work out, so no light keeps them. */
export function pointsOfLight(light: LaidOutLight, kernel: Kernel): Int32Array {
  if (light.points) return light.points;
  const points = new Int32Array(2 * light.ledCount);
  if (light.grid === undefined) kernel.layOutRing(points, light.ledCount);
  else {
    const { width, height } = gridSize(light.grid);
    kernel.layOutGrid(points, width, height, gridFlags(light));
  }
  return points;
}

/** The positions in a buffer of points, up to the first LED that has none. */
export function* positionsIn(points: Int32Array): Iterable<LedPosition> {
  for (let at = 0; at < points.length && points[at] !== NO_POINT; at += 2)
    yield { x: points[at] / POINT_UNIT, y: points[at + 1] / POINT_UNIT };
}

/** For the views: each LED's position, in wiring order. A light in which some LED has none is a row. */
export function positionsOf(light: LaidOutLight): LedPosition[] | undefined {
  if (!hasLayout(light)) return undefined;
  const positions = [...positionsIn(pointsOfLight(light, typescriptKernel))];
  return positions.length === light.ledCount ? positions : undefined;
}

function toCoordinate(axis: string, value: number): number {
  const farthest = FARTHEST_POINT / POINT_UNIT;
  return Math.round(checkNumber(`a position's ${axis}`, value, -farthest, farthest) * POINT_UNIT);
}

/** Gives the light's next LEDs these positions. */
export function placeLeds(
  light: LaidOutLight,
  positions: readonly LedPosition[],
  kernel: Kernel,
  memory: ShowMemory,
): void {
  const { name, ledCount, nextPlace = 0 } = light;
  if (light.grid ?? light.ring)
    throw new RangeError(`${name} is a ${light.ring ? "ring" : "grid"}, so its LEDs have their positions`);
  if (nextPlace + positions.length > ledCount)
    throw new RangeError(
      `that makes ${nextPlace + positions.length} positions, and the last LED of ${name} is number ${ledCount}` +
        (nextPlace > 0 ? "; give its light line again to place it from the start" : ""),
    );
  const given = new Int32Array(2 * positions.length);
  positions.forEach(({ x, y }, i) => {
    given[2 * i] = toCoordinate("x", x);
    given[2 * i + 1] = toCoordinate("y", y);
  });
  if (!light.points) {
    memory.checkRoomToDefine(ledCount * POINT_BYTES);
    kernel.clearPoints((light.points = new Int32Array(2 * ledCount)));
  }
  light.points.set(given, 2 * nextPlace);
  light.nextPlace = nextPlace + positions.length;
}

/** The columns `x3` or the rows `y0-2` of a grid. The LEDs keep their wiring order, which a backward range turns round. */
export function sliceGrid(light: LaidOutLight, text: string, kernel: Kernel, memory: ShowMemory): Target {
  const { name, grid, colored } = light;
  const axis = text[0] === "x" ? 0 : 1;
  const unit = axis === 0 ? "columns" : "rows";
  if (grid === undefined)
    throw new RangeError(`${quote(`${name}.${text}`)} means ${unit}, and ${name} has no grid=`);
  const { width, height } = gridSize(grid);
  const count = axis === 0 ? width : height;
  const { from, to } = indexRange(name, text.slice(1), count, unit, text[0]);
  const [least, most] = from < to ? [from, to] : [to, from];
  memory.checkRoomToPlay(light.ledCount * POINT_BYTES);
  const slots = new Uint16Array((light.slots.length / count) * (most - least + 1));
  const points = pointsOfLight(light, kernel);
  kernel.selectLeds(slots, light.slots, points, axis, least * POINT_UNIT, most * POINT_UNIT);
  const slice = { slots, ledCount: (light.ledCount / count) * (most - least + 1), colored };
  return to < from ? sliceTarget(slice, { from: slice.ledCount - 1, to: 0 }) : slice;
}
