/** Where a look plays, and how brightly: what `on=` and `level=` make of it. */
import type { Cue } from "../looks/cue.js";
import type { Scene, UseOptions } from "../looks/look.js";
import type { Target } from "../rig/target.js";
import type { PlayContext } from "./play-context.js";

export interface Placement {
  /** What `@` stands for. */
  readonly on: Target | "all";
  readonly level: number;
}

/** That of a look with neither option, whose scenes play just as they are defined. */
export const AS_DEFINED: Placement = Object.freeze({ on: "all", level: 1 });

/** What a copy of a cue takes on a board, apart from its slots. */
const CUE_BYTES = 400;

/** The placement that a command or a step gives, within that of the show around it. */
export function placeWithin(outer: Placement, { on, level }: UseOptions, { rig }: PlayContext): Placement {
  if (on === undefined && level === undefined) return outer;
  return { on: on === undefined ? outer.on : rig.resolve(on, outer.on), level: outer.level * (level ?? 1) };
}

/** The scene's cues as they play in that place. They are made for each step and not kept, which saves memory. */
export function placeCues({ cues }: Scene, { on }: Placement, { rig, memory }: PlayContext): Cue[] {
  return cues.map((cue) => {
    if (on === "all" || !cue.target.includes("@")) return cue;
    memory.checkRoomToPlay(CUE_BYTES);
    const { slots, ledCount } = cue.target === "@" ? on : rig.resolve(cue.target, on);
    const copy = { ...cue, slots, ledCount };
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
