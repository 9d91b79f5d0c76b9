/** Pictures paint themselves over what lies below. A track is a small tree of them. */
import { FULL, ONE } from "../kernel/formats.js";
import { type Cue, isMoving } from "../looks/cue.js";
import { drawSet, UNIFORM } from "../looks/draw.js";
import type { Scene } from "../looks/look.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import type { PlaybackClock } from "./show-clock.js";
import type { Fade } from "./fade.js";

/** Is told what a picture covers, from the bottom up. A cue that is not `solid` is part of a fade. */
export interface CoverageVisitor {
  cue(cue: Cue, slots: Uint16Array, clock: PlaybackClock, startMs: number, solid: boolean): void;
  snapshot(snapshot: Snapshot, solid: boolean): void;
  /** Something changing is blended over those channels. */
  blend(isOn: (channel: number) => boolean): void;
}

/** Painting has taken so long that it is given up. */
export class PaintTimeout extends Error {}

export interface Picture {
  /** Whether it changes with time, and so needs frames. */
  readonly moving: boolean;
  /** For a picture that a fade can start from: the clocks by which it moves, so that `pause` can halt them. */
  readonly clocks?: readonly PlaybackClock[];
  /** With a `limit`, it throws a PaintTimeout once that is over. */
  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void;
  visitCoverage(visitor: CoverageVisitor, solid: boolean): void;
}

const UNTIMED_CUES = 4;

/** A scene, whose effects started at `startMs` of a clock. */
export class ScenePlayback implements Picture {
  /** The scene itself, or the copy of it that `on=` or `level=` has made. */
  readonly scene: Pick<Scene, "name" | "cues" | "restsAfterMs">;
  readonly clock: PlaybackClock;
  readonly startMs: number;
  /** The scene's `restsAfterMs`, once that has passed. A new definition of the scene may move again. */
  declare private restedAfterMs: number | undefined;

  constructor(scene: ScenePlayback["scene"], clock: PlaybackClock, startMs: number) {
    this.scene = scene;
    this.clock = clock;
    this.startMs = startMs;
  }

  get clocks(): PlaybackClock[] {
    return [this.clock];
  }

  get moving(): boolean {
    const { cues, restsAfterMs } = this.scene;
    return (
      (restsAfterMs === undefined ? cues.some(isMoving) : restsAfterMs !== this.restedAfterMs) &&
      !this.clock.paused
    );
  }

  /** When it comes to rest, if that is still to come. It is a little late, so that the last frame is past the end. */
  get dueMs(): number | undefined {
    const { restsAfterMs } = this.scene;
    return restsAfterMs === undefined || restsAfterMs === this.restedAfterMs
      ? undefined
      : this.clock.when(this.startMs + restsAfterMs + 1);
  }

  restIfDue(nowMs: number): void {
    const { dueMs } = this;
    if (dueMs !== undefined && dueMs <= nowMs) this.restedAfterMs = this.scene.restsAfterMs;
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    const { cues } = this.scene;
    let timeMs: number | undefined;
    for (let i = 0, count = cues.length; i < count; i++) {
      const cue = cues[i];
      // A few lines of `set` need neither clock, and reading those would take longer than painting them.
      if (cue.draw === drawSet && i < UNTIMED_CUES) {
        canvas.kernel.paint(levels, cue.slots, canvas.shares, cue, UNIFORM, ONE, ONE);
        continue;
      }
      if (limit?.isOver) throw new PaintTimeout();
      cue.draw(cue, canvas, levels, cue.slots, (timeMs ??= this.clock.at(nowMs) - this.startMs), ONE);
    }
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    for (const cue of this.scene.cues) visitor.cue(cue, cue.slots, this.clock, this.startMs, solid);
  }
}

/**
 * A still picture with its transparency, so that the layers below it keep animating. It is kept as it looks on black
 * and on white: where the two agree it is opaque, and where they are 0 and FULL it is transparent.
 */
export class Snapshot implements Picture {
  readonly moving = false;
  readonly onBlack: Uint16Array;
  readonly onWhite: Uint16Array;

  /** Starts transparent, or as a copy of an earlier snapshot that may be shorter. */
  constructor(canvas: Canvas, earlier?: Snapshot) {
    this.onBlack = new Uint16Array(canvas.levels.length);
    this.onWhite = new Uint16Array(canvas.levels.length);
    canvas.kernel.fill(this.onWhite, FULL);
    if (!earlier) return;
    canvas.kernel.copy(this.onBlack, earlier.onBlack);
    canvas.kernel.copy(this.onWhite, earlier.onWhite);
  }

  static bytesFor(canvas: Canvas): number {
    return 2 * canvas.levels.byteLength;
  }

  /** The picture as it is at that time. */
  static of(picture: Picture, canvas: Canvas, nowMs: number, limit: TimeSlice): Snapshot {
    const snapshot = new Snapshot(canvas);
    picture.paint(canvas, snapshot.onBlack, nowMs, limit);
    picture.paint(canvas, snapshot.onWhite, nowMs, limit);
    return snapshot;
  }

  /** Whether every channel is transparent. */
  isBlank({ kernel }: Canvas): boolean {
    return kernel.isFilled(this.onBlack, 0) && kernel.isFilled(this.onWhite, FULL);
  }

  isClear(channel: number): boolean {
    return channel >= this.onBlack.length || this.onWhite[channel] - this.onBlack[channel] === FULL;
  }

  makeTransparent(canvas: Canvas, slots: Uint16Array): void {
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

/** Pictures that lie on each other, from the bottom up. */
export class Stack implements Picture {
  readonly #pictures: readonly Picture[];

  constructor(pictures: readonly Picture[]) {
    this.#pictures = pictures;
  }

  get clocks(): PlaybackClock[] {
    return this.#pictures.flatMap(({ clocks = [] }) => clocks);
  }

  get moving(): boolean {
    return this.#pictures.some(({ moving }) => moving);
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    for (let i = 0, pictures = this.#pictures; i < pictures.length; i++)
      pictures[i].paint(canvas, levels, nowMs, limit);
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    for (const picture of this.#pictures) picture.visitCoverage(visitor, solid);
  }
}

/** A fade between two pictures. A side that is missing shows what lies below. */
export class Crossfade implements Picture {
  readonly from: Picture | undefined;
  readonly to: Picture | undefined;
  readonly fade: Fade;
  /** Fades can run within each other, as a step's does within its track's. Each depth has its own scratch buffer. */
  readonly #depth: number;

  constructor(from: Picture | undefined, to: Picture | undefined, fade: Fade, depth: number) {
    this.from = from;
    this.to = to;
    this.fade = fade;
    this.#depth = depth;
  }

  get moving(): boolean {
    return !this.fade.clock.paused || Boolean(this.from?.moving || this.to?.moving);
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    const other = canvas.scratch[this.#depth];
    canvas.kernel.copy(other, levels);
    this.from?.paint(canvas, levels, nowMs, limit);
    this.to?.paint(canvas, other, nowMs, limit);
    const { fade } = this;
    if (fade.mixesLight) canvas.mixLight(levels, other, fade.amount(nowMs), nowMs);
    else canvas.kernel.mix(levels, other, fade.amount(nowMs));
  }

  visitCoverage(visitor: CoverageVisitor): void {
    this.from?.visitCoverage(visitor, false);
    this.to?.visitCoverage(visitor, false);
  }
}
