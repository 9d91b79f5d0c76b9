/** Finds the cues that ask for a chip's engine, and the channels on which each shows with nothing mixed in. */
import { CLEAR } from "../kernel/formats.js";
import type { Cue } from "../looks/cue.js";
import type { Canvas } from "../play/canvas.js";
import type { Clock } from "../play/clock.js";
import type { Sheet, Surveyor } from "../play/pictures.js";
import { channelOf } from "../rig/target.js";

/** A channel's mark is 0, one of these, or that of the claim that alone shows there. */
export const COVERED = 1;
export const MIXED = 2;

export interface Claim {
  readonly cue: Cue;
  readonly slots: Uint16Array;
  readonly clock: Clock;
  readonly startMs: number;
  readonly mark: number;
}

export class Claims implements Surveyor {
  readonly found: Claim[] = [];
  /** Valid if any claim was found, until the next frame. */
  readonly marks: Uint16Array;
  readonly #canvas: Canvas;

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
    this.marks = canvas.scratch[0];
  }

  cue(cue: Cue, slots: Uint16Array, clock: Clock, startMs: number, solid: boolean): void {
    const { found, marks } = this;
    const { kernel } = this.#canvas;
    const mark = cue.engine ? MIXED + 1 + found.length : COVERED;
    if (cue.engine && found.length === 0) kernel.fill(marks, 0);
    if (cue.engine) found.push({ cue, slots, clock, startMs, mark });
    if (found.length > 0)
      kernel.stamp(marks, slots, solid && !(cue.effect && cue.low === CLEAR) ? mark : MIXED);
  }

  sheet(sheet: Sheet, solid: boolean): void {
    for (const { slots } of this.found) {
      for (let i = 0; i < slots.length; i++) {
        const channel = channelOf(slots[i]);
        if (sheet.isClear(channel)) continue;
        this.marks[channel] = solid && sheet.onBlack[channel] === sheet.onWhite[channel] ? COVERED : MIXED;
      }
    }
  }
}
