/** Finds the cues that ask for a chip's engine, and the channels on which each shows with nothing mixed in. */
import { CLEAR } from "../kernel/formats.js";
import type { Cue } from "../looks/cue.js";
import type { Canvas } from "../play/canvas.js";
import type { Snapshot } from "../play/pictures.js";
import type { PlaybackClock } from "../play/show-clock.js";
import { channelOf } from "../rig/target.js";
import type { ShowState } from "../show-state.js";
import { slotsWithout } from "./channel-masks.js";
import { MOST_ENGINE_CUES } from "./patterns.js";

/**
 * A channel's mark says what lights it: nothing (DARK), a cue that asks for no engine (COVERED), or a blend of
 * several (MIXED). A channel that only one claim lights has that claim's own mark, which is a higher number.
 */
const DARK = 0;
const COVERED = 1;
export const MIXED = 2;

/** A playing cue that asks for an engine. */
export interface Claim {
  readonly cue: Cue;
  readonly slots: Uint16Array;
  readonly clock: PlaybackClock;
  readonly startMs: number;
  readonly mark: number;
}

export interface Claims {
  /** From the lowest layer up. */
  readonly found: readonly Claim[];
  /** Whether more cues ask for an engine than may have one. */
  readonly overflows: boolean;
  /** By channel. Valid if any claim was found, until the next frame. */
  readonly marks: Uint16Array;
}

/** Equal blinks share a mark, so that one which goes on from step to step stays in the chip. */
function isSameBlink(a: Cue, b: Cue): boolean {
  return a.effect === "blink" && b.effect === "blink" && a.periodMs === b.periodMs && a.duty === b.duty;
}

function markCue(cue: Cue, slots: Uint16Array, mark: number, solid: boolean, canvas: Canvas): void {
  const { kernel } = canvas;
  const marks = canvas.scratch[0];
  const dark = cue.effect === undefined && cue.high === 0;
  if (solid && !(cue.effect && (cue.low === CLEAR || cue.count)))
    return kernel.fillSlots(marks, slots, dark ? DARK : mark);
  // A fade to or from darkness only scales a blink. It stays in the chip, whose phase software cannot know.
  if (dark) return;
  if (mark === COVERED || cue.effect !== "blink") return kernel.fillSlots(marks, slots, MIXED);
  const overOtherLight = slotsWithout(slots, marks, DARK, kernel);
  kernel.disableMarkedSlots(overOtherLight, marks, mark);
  kernel.fillSlots(marks, slots, mark);
  kernel.fillSlots(marks, overOtherLight, MIXED);
}

function markSnapshotChannel(snapshot: Snapshot, solid: boolean, marks: Uint16Array, channel: number): void {
  if (snapshot.isClear(channel)) return;
  const opaque = solid && snapshot.onBlack[channel] === snapshot.onWhite[channel];
  if (snapshot.onBlack[channel] > 0) marks[channel] = opaque ? COVERED : MIXED;
  else if (opaque) marks[channel] = DARK;
}

/** Only the claims' channels matter, and this loop is slow, so it takes those or all channels, whichever are fewer. */
function forClaimedChannels(
  claims: readonly Claim[],
  channelCount: number,
  visit: (channel: number) => void,
): void {
  if (claims.reduce((sum, { slots }) => sum + slots.length, 0) >= channelCount) {
    for (let channel = 0; channel < channelCount; channel++) visit(channel);
    return;
  }
  for (const { slots } of claims) for (let i = 0; i < slots.length; i++) visit(channelOf(slots[i]));
}

/** It visits the cues twice and keeps only the claims, so its memory does not grow with the size of the scenes. */
export function findClaims(showState: ShowState): Claims {
  const { canvas } = showState;
  const marks = canvas.scratch[0];
  const found: Claim[] = [];
  let overflows = false;
  showState.visitCoverage({
    snapshot() {},
    blend() {},
    cue(cue, slots, clock, startMs) {
      if (!cue.engine) return;
      if (found.length === MOST_ENGINE_CUES) return void (overflows = true);
      const mark = found.find((other) => isSameBlink(other.cue, cue))?.mark ?? MIXED + 1 + found.length;
      found.push({ cue, slots, clock, startMs, mark });
    },
  });
  if (found.length === 0) return { found, overflows, marks };

  canvas.kernel.fill(marks, DARK);
  let nextClaim = 0;
  showState.visitCoverage({
    snapshot: (snapshot, solid) =>
      forClaimedChannels(found, marks.length, (channel) =>
        markSnapshotChannel(snapshot, solid, marks, channel),
      ),
    blend: (isOn) =>
      forClaimedChannels(found, marks.length, (channel) => {
        if (isOn(channel)) marks[channel] = MIXED;
      }),
    cue(cue, slots, _clock, _startMs, solid) {
      const mark = cue.engine && nextClaim < found.length ? found[nextClaim++].mark : COVERED;
      markCue(cue, slots, mark, solid, canvas);
    },
  });
  return { found, overflows, marks };
}
