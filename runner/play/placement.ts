/** Where a look plays, and how brightly: what `on=` and `level=` make of it. */
import { aimCue, type OnTarget } from "../looks/aim.js";
import type { Cue } from "../looks/cue.js";
import type { Scene, UseOptions } from "../looks/look.js";
import type { PlayContext } from "./play-context.js";

export interface Placement extends OnTarget {
  readonly level: number;
}

/** That of a look with neither option, whose scenes play just as they are defined. */
export const AS_DEFINED: Placement = Object.freeze({ on: "all", onText: "all", level: 1 });

/** What a copy of a cue takes on a board, apart from its slots. */
const CUE_BYTES = 400;

/** The placement that a command or a step gives, within that of the show around it. */
export function placeWithin(outer: Placement, { on, level }: UseOptions, { rig }: PlayContext): Placement {
  if (on === undefined && level === undefined) return outer;
  const place = on === undefined || on === "@" ? outer : { on: rig.resolve(on, outer.on), onText: on };
  return { on: place.on, onText: place.onText, level: outer.level * (level ?? 1) };
}

/** The scene's cues as they play in that place. They are made for each step and not kept, which saves memory. */
export function placeCues({ cues }: Scene, placement: Placement, context: PlayContext): Cue[] {
  const { on, level } = placement;
  const { rig, memory } = context;
  return cues.map((cue) => {
    const isRelative = on !== "all" && cue.target.includes("@");
    if (!isRelative && level === 1) return cue;
    memory.checkRoomToPlay(CUE_BYTES);
    const copy = level === 1 ? { ...cue } : { ...cue, level: (cue.level ?? 1) * level };
    if (isRelative) aimCue(copy, cue.target === "@" ? on : rig.resolve(cue.target, on), context, placement);
    if (copy.effect !== undefined && copy.handover) copy.handover = undefined;
    return copy;
  });
}

/** A user's effect that has thrown in a copy stays stopped in the scene, so that it is reported only once. */
export function noteStoppedEffects(copies: readonly Cue[], { cues }: Scene): void {
  copies.forEach((copy, i) => {
    const cue = cues[i];
    if (copy.effect !== undefined && copy.stopped && cue?.effect === copy.effect) cue.stopped = true;
  });
}
