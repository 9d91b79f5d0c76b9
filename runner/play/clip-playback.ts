import { FULL } from "../kernel/formats.js";
import type { Cue } from "../looks/cue.js";
import { drawSet } from "../looks/draw.js";
import type { Clip, ClipPainter } from "../looks/look.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import { type CoverageVisitor, PaintTimeout, type Picture } from "./pictures.js";
import type { Placement } from "./placement.js";
import type { PlayContext } from "./play-context.js";
import type { PlaybackClock } from "./show-clock.js";

/** A clip on a target, which started at `startMs` of a clock. Past its end it shows its last moment. */
export class ClipPlayback implements Picture {
  readonly clip: Clip;
  readonly clock: PlaybackClock;
  readonly startMs: number;
  readonly #painter: ClipPainter;
  /** Stands for the clip when the chips' engines are dealt out. */
  readonly #coverage: Cue;
  #lastMs: number;
  #halted = false;

  /** `before` is the cycle before this one, whose painter serves again. */
  constructor(
    clip: Clip,
    clock: PlaybackClock,
    startMs: number,
    { on, level }: Placement,
    { rig }: PlayContext,
    before?: ClipPlayback,
  ) {
    const target = on === "all" ? rig.resolve(on) : on;
    this.clip = clip;
    this.clock = clock;
    this.startMs = startMs;
    this.#painter = before ? before.#painter : clip.painterFor(target, level);
    this.#coverage = {
      target: "@",
      slots: target.slots,
      ledCount: target.ledCount,
      draw: drawSet,
      high: FULL,
    };
    this.#lastMs = clip.lengthMs - 1;
  }

  get clocks(): PlaybackClock[] {
    return [this.clock];
  }

  get moving(): boolean {
    return !this.#halted && !this.clock.paused;
  }

  /** Keeps the picture of that position of its clock. */
  halt(positionMs: number): void {
    this.#lastMs = Math.max(0, Math.min(this.#lastMs, positionMs - this.startMs));
    this.#halted = true;
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    if (limit?.isOver) throw new PaintTimeout();
    const timeMs = this.clock.at(nowMs) - this.startMs;
    this.#painter(canvas, levels, timeMs > this.#lastMs ? this.#lastMs : timeMs > 0 ? timeMs : 0);
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    visitor.cue(this.#coverage, this.#coverage.slots, this.clock, this.startMs, solid);
  }
}
