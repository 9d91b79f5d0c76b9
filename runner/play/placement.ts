/** Where a look plays, and how brightly: what `on=` and `level=` make of it. */
import { aimCue, type OnTarget } from "../looks/aim.js";
import type { Cue } from "../looks/cue.js";
import type { Scene, UseOptions } from "../looks/look.js";
import type { RigLookup } from "../rig/definitions.js";
import { rangeOf } from "../rig/relative-target.js";
import type { Target } from "../rig/target.js";
import type { PlayContext } from "./play-context.js";

export interface Placement extends OnTarget {
  readonly level: number;
}

/** That of a look with neither option, whose scenes play just as they are defined. */
export const AS_DEFINED: Placement = Object.freeze({ on: "all", onText: "all", level: 1 });

/** What a copy of a cue takes on a board, apart from its slots, with its share of the step's other objects. */
const CUE_BYTES = 400;

/** The placement that a command or a step gives, within that of the show around it. */
export function placeWithin(outer: Placement, { on, level }: UseOptions, { rig }: PlayContext): Placement {
  if (on === undefined && level === undefined) return outer;
  const combined = outer.level * (level ?? 1);
  if (on === undefined || on === "@") return { ...outer, level: combined };
  const place = { on: rig.resolve(on, outer.on), onText: on, level: combined };
  return outer.on === "all" ? place : { ...place, outerOn: outer.on };
}

/** The scene's cues as they play in that place. They are made for each step and not kept, which saves memory. */
export function placeCues({ cues }: Scene, placement: Placement, context: PlayContext): Cue[] {
  const { on, level } = placement;
  const placed = cues.slice();
  for (let i = 0, count = cues.length; i < count; i++) {
    const cue = cues[i];
    const target =
      on === "all" ? undefined : cue.target === "@" ? on : targetWithin(on, cue.target, context.rig);
    if (!target && level === 1) continue;
    context.memory.takeSmall(target && target !== on ? CUE_BYTES + target.slots.byteLength : CUE_BYTES);
    const copy = (placed[i] = level === 1 ? { ...cue } : { ...cue, level: (cue.level ?? 1) * level });
    if (target) aimCue(copy, target, context, placement);
    if (copy.effect !== undefined && copy.handover) copy.handover = undefined;
  }
  return placed;
}

/** What a cue's target means there, or undefined if it has no `@`. */
function targetWithin(on: Target, text: string, rig: RigLookup): Target | undefined {
  if (text.startsWith("@") && !text.includes(",")) return rangeOf(text, on, rig.kernel);
  return text.includes("@") ? rig.resolve(text, on) : undefined;
}

/** A user's effect that has thrown in a copy stays stopped in the scene, so that it is reported only once. */
export function noteStoppedEffects(copies: readonly Cue[], { cues }: Scene): void {
  copies.forEach((copy, i) => {
    const cue = cues[i];
    if (copy.effect !== undefined && copy.stopped && cue?.effect === copy.effect) cue.stopped = true;
  });
}
