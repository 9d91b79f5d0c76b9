/** Finds the cues that ask for a chip's engine, and the channels on which each shows with nothing mixed in. */
import { CLEAR } from "../kernel/formats.js";
import type { Cue } from "../looks/cue.js";
import type { Canvas } from "../play/canvas.js";
import type { ShowClock } from "../play/show-clock.js";
import { Snapshot, type CoverageVisitor } from "../play/pictures.js";
import { channelOf } from "../rig/target.js";
import type { ShowState } from "../show-state.js";

/** A channel's mark is one of these, or that of the claims that alone light it. */
const DARK = 0;
const COVERED = 1;
export const MIXED = 2;

export interface Claim {
  readonly cue: Cue;
  readonly slots: Uint16Array;
  readonly clock: ShowClock;
  readonly startMs: number;
  mark: number;
}

export interface Claims {
  readonly found: readonly Claim[];
  /** By channel. Valid if any claim was found, until the next frame. */
  readonly marks: Uint16Array;
}

type Cover = { readonly what: Claim | Snapshot; readonly solid: boolean };

/** Equal blinks share a mark, so that one which goes on from step to step stays in the chip. */
function sameBlink({ cue: a }: Claim, { cue: b }: Claim): boolean {
  return a.effect === "blink" && b.effect === "blink" && a.periodMs === b.periodMs && a.duty === b.duty;
}

function markCue({ cue, slots, mark }: Claim, solid: boolean, marks: Uint16Array, canvas: Canvas): void {
  const dark = cue.effect === undefined && cue.high === 0;
  if (solid && !(cue.effect && cue.low === CLEAR))
    return canvas.kernel.fillSlots(marks, slots, dark ? DARK : mark);
  // A fade to or from darkness only scales a blink. It stays in the chip, whose phase software cannot know.
  if (dark) return;
  if (!cue.engine || cue.effect !== "blink") return canvas.kernel.fillSlots(marks, slots, MIXED);
  for (let i = 0; i < slots.length; i++) {
    const channel = channelOf(slots[i]);
    marks[channel] = marks[channel] === DARK || marks[channel] === mark ? mark : MIXED;
  }
}

function markSnapshot(snapshot: Snapshot, solid: boolean, marks: Uint16Array, found: readonly Claim[]): void {
  for (const { slots } of found) {
    for (let i = 0; i < slots.length; i++) {
      const channel = channelOf(slots[i]);
      if (snapshot.isClear(channel)) continue;
      const opaque = solid && snapshot.onBlack[channel] === snapshot.onWhite[channel];
      if (snapshot.onBlack[channel] > 0) marks[channel] = opaque ? COVERED : MIXED;
      else if (opaque) marks[channel] = DARK;
    }
  }
}

export function findClaims(showState: ShowState): Claims {
  const { canvas } = showState;
  const marks = canvas.scratch[0];
  const found: Claim[] = [];
  const covers: Cover[] = [];
  const visitor: CoverageVisitor = {
    snapshot: (snapshot, solid) => covers.push({ what: snapshot, solid }),
    cue(cue, slots, clock, startMs, solid) {
      const claim = { cue, slots, clock, startMs, mark: COVERED };
      covers.push({ what: claim, solid });
      if (!cue.engine) return;
      claim.mark = found.find((other) => sameBlink(other, claim))?.mark ?? MIXED + 1 + found.length;
      found.push(claim);
    },
  };
  showState.visitCoverage(visitor);
  if (found.length === 0) return { found, marks };

  canvas.kernel.fill(marks, DARK);
  for (const { what, solid } of covers) {
    if (what instanceof Snapshot) markSnapshot(what, solid, marks, found);
    else markCue(what, solid, marks, canvas);
  }
  return { found, marks };
}
