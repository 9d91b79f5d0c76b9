import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import type { CoverageVisitor, Picture } from "./pictures.js";
import type { Track } from "./track.js";

const AN_INSTANT_MS = 0.001;

/**
 * The tracks, for a frame that comes before all their due steps are taken. A track whose step waits shows the last
 * moment of the one before, so that an effect which ends with its step does not begin again.
 */
export class WaitingTracks implements Picture {
  readonly moving = true;
  readonly #tracks: readonly Track[];

  constructor(tracks: readonly Track[]) {
    this.#tracks = tracks;
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    for (let i = 0, tracks = this.#tracks, { length } = tracks; i < length; i++) {
      const { picture, dueMs } = tracks[i];
      picture?.paint(canvas, levels, nowMs < dueMs ? nowMs : dueMs - AN_INSTANT_MS, limit);
    }
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    for (const { picture } of this.#tracks) picture?.visitCoverage(visitor, solid);
  }
}
