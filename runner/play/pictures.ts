/** Pictures paint themselves over what lies below. A layer is a small tree of them. */
import { FULL, ONE } from "../kernel/formats.js";
import { type Cue, isMoving } from "../looks/cue.js";
import type { Scene } from "../looks/looks.js";
import type { Canvas } from "./canvas.js";
import type { ShowClock } from "./show-clock.js";
import type { Fade } from "./fade.js";

/** Is told what a picture covers, from the bottom up. A cue that is not `solid` is part of a fade. */
export interface CoverageVisitor {
  cue(cue: Cue, slots: Uint16Array, clock: ShowClock, startMs: number, solid: boolean): void;
  snapshot(snapshot: Snapshot, solid: boolean): void;
}

export interface Picture {
  /** Whether it changes with time, and so needs frames. */
  readonly moving: boolean;
  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void;
  visitCoverage(visitor: CoverageVisitor, solid: boolean): void;
}

/** A scene, whose effects started at `startMs` of a clock. */
export class ScenePlayback implements Picture {
  readonly scene: Scene;
  readonly clock: ShowClock;
  readonly startMs: number;

  constructor(scene: Scene, clock: ShowClock, startMs: number) {
    this.scene = scene;
    this.clock = clock;
    this.startMs = startMs;
  }

  get moving(): boolean {
    return !this.clock.paused && this.scene.cues.some(isMoving);
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void {
    const cues = this.scene.cues;
    const timeMs = this.clock.at(nowMs) - this.startMs;
    for (let i = 0, count = cues.length; i < count; i++) {
      const cue = cues[i];
      cue.draw(cue, canvas, levels, cue.slots, timeMs, ONE);
    }
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    for (const cue of this.scene.cues) visitor.cue(cue, cue.slots, this.clock, this.startMs, solid);
  }
}

/** A still picture, kept as it looks on black and on white, so that what lies below it stays live. */
export class Snapshot implements Picture {
  readonly moving = false;
  readonly onBlack: Uint16Array;
  readonly onWhite: Uint16Array;

  /** Starts clear, or as a copy of an earlier sheet that may be shorter. */
  constructor(canvas: Canvas, earlier?: Snapshot) {
    this.onBlack = new Uint16Array(canvas.levels.length);
    this.onWhite = new Uint16Array(canvas.levels.length);
    canvas.kernel.fill(this.onWhite, FULL);
    if (!earlier) return;
    canvas.kernel.copy(this.onBlack, earlier.onBlack);
    canvas.kernel.copy(this.onWhite, earlier.onWhite);
  }

  static freeze(picture: Picture, canvas: Canvas, nowMs: number): Snapshot {
    const snapshot = new Snapshot(canvas);
    picture.paint(canvas, snapshot.onBlack, nowMs);
    picture.paint(canvas, snapshot.onWhite, nowMs);
    return snapshot;
  }

  isClear(channel: number): boolean {
    return channel >= this.onBlack.length || this.onWhite[channel] - this.onBlack[channel] === FULL;
  }

  clear(canvas: Canvas, slots: Uint16Array): void {
    canvas.kernel.fillSlots(this.onBlack, slots, 0);
    canvas.kernel.fillSlots(this.onWhite, slots, FULL);
  }

  paint(canvas: Canvas, levels: Uint16Array): void {
    canvas.kernel.overlay(levels, this.onBlack, this.onWhite, ONE);
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    visitor.snapshot(this, solid);
  }
}

/** A fade between two pictures. A side that is missing shows what lies below. */
export class Crossfade implements Picture {
  readonly from: Picture | undefined;
  readonly to: Picture | undefined;
  readonly fade: Fade;
  /** Which scratch buffer it uses: 0 for a layer's fade, 1 for a step's. */
  readonly #depth: number;

  constructor(from: Picture | undefined, to: Picture | undefined, fade: Fade, depth: 0 | 1) {
    this.from = from;
    this.to = to;
    this.fade = fade;
    this.#depth = depth;
  }

  get moving(): boolean {
    return !this.fade.clock.paused || Boolean(this.from?.moving || this.to?.moving);
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void {
    const other = canvas.scratch[this.#depth];
    canvas.kernel.copy(other, levels);
    this.from?.paint(canvas, levels, nowMs);
    this.to?.paint(canvas, other, nowMs);
    canvas.kernel.mix(levels, other, this.fade.amount(nowMs));
  }

  visitCoverage(visitor: CoverageVisitor): void {
    this.from?.visitCoverage(visitor, false);
    this.to?.visitCoverage(visitor, false);
  }
}
