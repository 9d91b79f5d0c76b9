/** Points a cue at a target, and gives it all that follows from the target's LEDs and their positions. */
import type { ShowMemory } from "../memory.js";
import type { RigLookup } from "../rig/definitions.js";
import { type NamedTarget, placesAlong, type Plane, planeOf } from "../rig/places.js";
import { channelOf, type Target } from "../rig/target.js";
import { type Cue, SEED_OF_TARGET } from "./cue.js";

/** What `@` stands for: a target, and the text that named it. */
export interface OnTarget {
  readonly on: Target | "all";
  readonly onText: string;
  /** What `@` stands for within that text, if it has one. */
  readonly outerOn?: Target | "all";
}

const ON_ALL: OnTarget = Object.freeze({ on: "all", onText: "all" });

const aspectOf = ({ width, height }: Plane): number =>
  Math.min(0xffff, Math.max(1, Math.round((256 * width) / height)));

/** Whatever may throw for want of memory comes first, so that the cue is changed wholly or not at all. */
function aimTables(cue: Cue, named: NamedTarget): void {
  const { ledCount } = named.target;
  const coversPlane = cue.coversPlane === true && cue.along === undefined;
  const plane = coversPlane || cue.results ? planeOf(named) : undefined;
  // A plane with no height is a row, which runs along x.
  const isFlat = coversPlane && plane?.height === 0;
  const places = placesAlong(named, isFlat ? "x" : (cue.along ?? "index"));
  if (cue.results && cue.results.length !== 2 * ledCount) {
    named.memory.checkRoomToPlay(2 * ledCount * Int32Array.BYTES_PER_ELEMENT);
    cue.results = new Int32Array(2 * ledCount);
  }
  // A table that the cue does not need is left out, which is how the C kernel knows.
  if (places) cue.places = places.table;
  else delete cue.places;
  if (plane && !isFlat) cue.plane = plane.table;
  else delete cue.plane;
  if (plane && !isFlat && coversPlane) cue.aspect = aspectOf(plane);
  else delete cue.aspect;
  cue.ledCount = places?.stepCount ?? ledCount;
}

/** `target` is what the cue's own text means now. It throws a MemoryError if there is no room for the cue's tables. */
export function aimCue(
  cue: Cue,
  target: Target,
  { rig, memory }: { readonly rig: RigLookup; readonly memory: ShowMemory },
  { on, onText, outerOn = "all" }: OnTarget = ON_ALL,
): void {
  const { slots, ledCount } = target;
  if (!cue.along && !cue.coversPlane && !cue.results) cue.ledCount = ledCount;
  else if (cue.target === "@") aimTables(cue, { target, text: onText, on: outerOn, rig, memory });
  else aimTables(cue, { target, text: cue.target, on, rig, memory });
  cue.slots = slots;
  if (cue.fill !== undefined) cue.filled = Math.round(cue.fill * cue.ledCount * 256);
  // Channels take 12 bits, so targets that begin on different channels never share a seed.
  if (cue.effect !== undefined && cue.seed >= SEED_OF_TARGET)
    cue.seed = SEED_OF_TARGET | ((ledCount & 0xf) << 12) | channelOf(slots[0] ?? 0);
}
