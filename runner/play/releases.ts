/** The overrides that `release` has taken off with a fade, while they fade out. */
import { limits } from "../limits.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import type { Fade } from "./fade.js";
import { type CoverageVisitor, Crossfade, type Picture } from "./pictures.js";

/** Overrides, as far as their fading out needs to know them. */
interface Released extends Picture {
  readonly active: boolean;
  readonly dueMs: number;
  advance(nowMs: number): void;
  release(slots: Uint16Array): void;
}

export class Releases implements Picture {
  readonly moving = true;
  /** From the earliest, which lies lowest. */
  #list: { readonly released: Released; readonly crossfade: Crossfade }[] = [];

  get isEmpty(): boolean {
    return this.#list.length === 0;
  }

  get dueMs(): number {
    return this.#list.reduce(
      (dueMs, { released, crossfade }) => Math.min(dueMs, released.dueMs, crossfade.fade.dueMs),
      Infinity,
    );
  }

  /** Returns false if the earliest had to end at once, to make room. */
  add(released: Released, fade: Fade): boolean {
    const hadRoom = this.#list.length < limits["releases that fade"];
    if (!hadRoom) this.#list.shift();
    this.#list.push({ released, crossfade: new Crossfade(released, undefined, fade, 0) });
    return hadRoom;
  }

  /** Ends the fade on those slots at once. */
  cut(slots: Uint16Array): void {
    for (const { released } of this.#list) released.release(slots);
  }

  advance(nowMs: number): void {
    for (const { released } of this.#list) released.advance(nowMs);
    this.#list = this.#list.filter(
      ({ released, crossfade }) => released.active && crossfade.fade.dueMs > nowMs,
    );
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    for (let i = 0, list = this.#list; i < list.length; i++)
      list[i].crossfade.paint(canvas, levels, nowMs, limit);
  }

  visitCoverage(visitor: CoverageVisitor): void {
    for (const { crossfade } of this.#list) crossfade.visitCoverage(visitor);
  }
}
