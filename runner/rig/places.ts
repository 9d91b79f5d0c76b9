/** Works out where the LEDs of a target lie, as the tables that `paint` reads. */
import { ALONG_ANGLE, ALONG_RADIUS, ALONG_X, ALONG_Y } from "../kernel/distances.js";
import { FULL } from "../kernel/formats.js";
import type { ShowMemory } from "../memory.js";
import type { RigLookup } from "./definitions.js";
import { hasLayout, POINT_BYTES, pointsOfLight } from "./layout.js";
import type { Light } from "./light.js";
import { listParts, nameIn, type Target } from "./target.js";

export const DIRECTIONS = Object.freeze(["index", "x", "y", "radius", "angle", "member"] as const);
export type Direction = (typeof DIRECTIONS)[number];

const KERNEL_DIRECTIONS = Object.freeze({ x: ALONG_X, y: ALONG_Y, radius: ALONG_RADIUS, angle: ALONG_ANGLE });
/** Distances this close count as equal. A radius needs more, as the points of a small ring are rounded. */
const TOLERANCE = 16;
const RADIUS_TOLERANCE = 256;
/** For each LED: the points of the target and of a light, the table, and its sorted copy. */
const WORKING_BYTES_PER_LED = 2 * POINT_BYTES + 6;

/** A target with the text that names it, and what `@` in that text stands for. */
export interface NamedTarget {
  readonly target: Target;
  readonly text: string;
  readonly on: Target | "all";
  readonly rig: RigLookup;
  readonly memory: ShowMemory;
}

export interface Places {
  readonly table: Uint16Array;
  readonly stepCount: number;
}

export interface Plane {
  readonly table: Uint16Array;
  /** In the unit of the points. */
  readonly width: number;
  readonly height: number;
}

/** The lights with a layout that the text names, also through groups. `all` and `@` may hold any light. */
function lightsIn(text: string, { named }: RigLookup): Light[] {
  const lights: Light[] = [];
  // A set's loop also reaches what is added to it on the way.
  const lists = new Set([text]);
  for (const list of lists)
    for (const part of listParts(list)) {
      const isAny = part === "all" || part[0] === "@";
      for (const entry of isAny ? named.values() : [named.get(nameIn(part))])
        if (entry?.kind === "group" && !isAny) lists.add(entry.text);
        else if (entry?.kind === "light" && hasLayout(entry) && !lights.includes(entry)) lights.push(entry);
    }
  return lights;
}

/** The target's points, unless one of its LEDs has none. Rings, and slices of them, keep their own centre. */
function findPoints({
  target,
  text,
  rig,
  memory,
}: NamedTarget): { points: Int32Array; isRound: boolean } | undefined {
  const lights = lightsIn(text, rig);
  if (lights.length === 0) return undefined;
  const mostLeds = lights.reduce((most, { ledCount }) => Math.max(most, ledCount), target.ledCount);
  memory.checkRoomToPlay(mostLeds * WORKING_BYTES_PER_LED + 2 * rig.channelCount);
  const { kernel } = rig;
  const points = new Int32Array(2 * target.ledCount);
  const spare = new Uint16Array(rig.channelCount);
  kernel.clearPoints(points);
  let isRound = true;
  let missing = target.ledCount;
  for (const light of lights) {
    const left = kernel.copyPoints(points, target.slots, pointsOfLight(light, kernel), light.slots, spare);
    if (left < missing && !light.ring) isRound = false;
    if ((missing = left) === 0) return { points, isRound };
  }
  return undefined;
}

function rowPoints({ target: { ledCount }, rig, memory }: NamedTarget): Int32Array {
  memory.checkRoomToPlay(ledCount * WORKING_BYTES_PER_LED);
  const points = new Int32Array(2 * ledCount);
  rig.kernel.layOutGrid(points, ledCount, 1, 0);
  return points;
}

function placesByPosition(named: NamedTarget, direction: keyof typeof KERNEL_DIRECTIONS): Places | undefined {
  const found = findPoints(named);
  if (!found && direction === "x") return undefined;
  const points = found?.points ?? rowPoints(named);
  const { kernel } = named.rig;
  const { ledCount } = named.target;
  const table = new Uint16Array(2 * ledCount);
  const distances = table.subarray(ledCount);
  kernel.measureAlong(distances, points, KERNEL_DIRECTIONS[direction], found?.isRound ? 1 : 0);
  const tolerance = direction === "radius" ? RADIUS_TOLERANCE : TOLERANCE;
  return { table, stepCount: kernel.rankDistances(table, distances, distances.slice().sort(), tolerance) };
}

/** Each entry of a list, or of a group's list, is one step. An entry that has no LED takes none. */
function placesByMember({ target: { ledCount }, text, on, rig, memory }: NamedTarget): Places {
  const group = rig.named.get(text);
  const list = group?.kind === "group" ? group.text : text;
  // A member takes at least two characters of the list.
  memory.checkRoomToPlay(4 * ledCount + list.length);
  const ends = new Uint16Array((list.length >> 1) + 1);
  let stepCount = 0;
  let end = 0;
  for (const part of listParts(list)) {
    const size = rig.resolve(part, on).ledCount;
    if (size > 0) ends[stepCount++] = end += size;
  }
  const table = new Uint16Array(2 * ledCount);
  for (let step = 1; step < stepCount; step++) {
    const distance = Math.round((step * FULL) / (stepCount - 1));
    rig.kernel.fill(table.subarray(ends[step - 1], ends[step]), step);
    rig.kernel.fill(table.subarray(ledCount + ends[step - 1], ledCount + ends[step]), distance);
  }
  return { table, stepCount };
}

/** The cues on one light or group share their tables. Those of ranges and lists would pile up, and are not kept. */
function shared<T>({ text, rig }: NamedTarget, kind: string, make: () => T): T {
  return text === "all" || rig.named.has(text) ? rig.cached(`${kind} ${text}`, make) : make();
}

/** Undefined where the LEDs are evenly spaced in their own order, which needs no table. */
export function placesAlong(named: NamedTarget, direction: Direction): Places | undefined {
  if (direction === "index" || named.target.ledCount === 0) return undefined;
  return shared(named, direction, () =>
    direction === "member" ? placesByMember(named) : placesByPosition(named, direction),
  );
}

/** Each LED's x and y within the box round the target. Undefined for a target without positions. */
export function planeOf(named: NamedTarget): Plane | undefined {
  const { ledCount } = named.target;
  if (ledCount === 0) return undefined;
  return shared(named, "plane", () => {
    const points = findPoints(named)?.points;
    if (!points) return undefined;
    const { kernel } = named.rig;
    const table = new Uint16Array(2 * ledCount);
    const width = kernel.measureAlong(table.subarray(0, ledCount), points, ALONG_X, 0);
    return { table, width, height: kernel.measureAlong(table.subarray(ledCount), points, ALONG_Y, 0) };
  });
}
