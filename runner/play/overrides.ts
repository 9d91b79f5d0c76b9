import { FULL, ONE } from "../kernel/formats.js";
import { checkLimit } from "../limits.js";
import { type Cue, isMoving } from "../looks/cue.js";
import type { Canvas } from "./canvas.js";
import { ShowClock } from "./show-clock.js";
import { Fade } from "./fade.js";
import { type Picture, Snapshot, type CoverageVisitor } from "./pictures.js";

interface Override {
  readonly cue: Cue;
  /** The cue's slots, with blanks where it has been released or replaced. */
  readonly slots: Uint16Array;
  readonly startMs: number;
  readonly endMs: number;
  fade: Fade | undefined;
}

/**
 * What `set` and `effect` lay above everything. Levels that have settled are kept in one sheet, so that any number
 * of them costs one pass. Above it lies the list of those that still fade, move or wait for their end.
 */
export class Overrides implements Picture {
  readonly #canvas: Canvas;
  readonly #clock = new ShowClock(0);
  #snapshot: Snapshot | undefined;
  #live: Override[] = [];

  constructor(canvas: Canvas) {
    this.#canvas = canvas;
  }

  get active(): boolean {
    return this.#snapshot !== undefined || this.#live.length > 0;
  }

  /** The cues that have not settled, each on the channels that it still holds. */
  get cues(): Cue[] {
    return this.#live.map(({ cue, slots }) => ({ ...cue, slots }));
  }

  get fading(): boolean {
    return this.#live.some(({ fade }) => fade);
  }

  get moving(): boolean {
    return this.#live.some(({ cue, fade }) => fade || isMoving(cue));
  }

  get dueMs(): number {
    if (this.#live.length === 0) return Infinity;
    return this.#live.reduce(
      (due, { endMs, fade }) => Math.min(due, endMs, fade?.endMs ?? Infinity),
      Infinity,
    );
  }

  /** `forMs` is Infinity for one that stays until it is released. */
  add(cue: Cue, fadeMs: number, forMs: number, nowMs: number): void {
    const endMs = nowMs + forMs;
    const fade = fadeMs > 0 ? new Fade(this.#clock, nowMs, fadeMs) : undefined;
    // The usual `set` goes straight into the sheet.
    if (this.#live.length === 0 && !fade && forMs === Infinity && !cue.effect && !cue.engine)
      return this.#bake({ cue, slots: cue.slots, startMs: nowMs, endMs, fade }, cue.slots, nowMs);
    // An earlier flash of the same target that would end under this one can never show again.
    const hidden = (old: Override): boolean =>
      !fade && old.endMs <= endMs && old.cue.target === cue.target && old.slots.length === cue.slots.length;
    const kept = this.#live.filter((old) => !hidden(old));
    if (fade || cue.effect || forMs < Infinity)
      checkLimit("fading, timed or moving overrides", kept.length + 1);

    const twin = this.#live.find((old) => old.cue.effect && cue.effect && old.cue.periodMs === cue.periodMs);
    const override = { cue, slots: cue.slots.slice(), startMs: twin?.startMs ?? nowMs, endMs, fade };
    this.#live = kept;
    if (fade && forMs === Infinity) this.#freezeFades(cue.slots, nowMs);
    this.#live.push(override);
    if (!fade) this.#settle(override);
  }

  /** Releases those slots, or everything. */
  release(slots?: Uint16Array): void {
    if (!slots) {
      this.#snapshot = undefined;
      this.#live = [];
      return;
    }
    this.#takeFrom(this.#live.length, slots);
    const snapshot = this.#snapshot;
    snapshot?.clear(this.#canvas, slots);
    if (snapshot && this.#isBlank(snapshot)) this.#snapshot = undefined;
  }

  advance(nowMs: number): void {
    if (this.#live.length === 0) return;
    this.#live = this.#live.filter(({ endMs }) => endMs > nowMs);
    for (const override of this.#live.filter(({ fade }) => fade && fade.endMs <= nowMs)) {
      override.fade = undefined;
      this.#settle(override);
    }
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void {
    this.#snapshot?.paint(canvas, levels);
    for (let i = 0, live = this.#live; i < live.length; i++)
      this.#draw(live[i], levels, live[i].slots, nowMs);
  }

  visitCoverage(visitor: CoverageVisitor): void {
    this.#snapshot?.visitCoverage(visitor, true);
    for (const { cue, slots, startMs, fade } of this.#live)
      visitor.cue(cue, slots, this.#clock, startMs, !fade);
  }

  #draw({ cue, startMs, fade }: Override, levels: Uint16Array, slots: Uint16Array, nowMs: number): void {
    cue.draw(cue, this.#canvas, levels, slots, nowMs - startMs, fade ? fade.amount(nowMs) : ONE);
  }

  #bake(override: Override, slots: Uint16Array, nowMs: number): void {
    if (!this.#snapshot || this.#snapshot.onBlack.length < this.#canvas.levels.length)
      this.#snapshot = new Snapshot(this.#canvas, this.#snapshot);
    // Only `slots` are baked, whichever of the cue's an engine runs. The next frame hands them over anew.
    if (override.cue.effect) override.cue.handover = undefined;
    this.#draw(override, this.#snapshot.onBlack, slots, nowMs);
    this.#draw(override, this.#snapshot.onWhite, slots, nowMs);
  }

  /** One that has faded in, and stays, replaces all that lay under it. */
  #settle(override: Override): void {
    const index = this.#live.indexOf(override);
    if (override.endMs < Infinity || index < 0) return;
    this.#takeFrom(index, override.slots);
    if (override.cue.effect || override.cue.engine)
      return this.#snapshot?.clear(this.#canvas, override.slots);
    this.#bake(override, override.slots, override.startMs);
    this.#live = this.#live.filter((other) => other !== override);
  }

  /** Where a new fade cuts another short, the look of this moment becomes its start. */
  #freezeFades(slots: Uint16Array, nowMs: number): void {
    const { kernel } = this.#canvas;
    const cut = slots.slice();
    if (
      kernel.disableMarkedSlots(
        cut,
        this.#mark(this.#live.filter(({ fade }) => fade).map((old) => old.slots)),
        0,
      ) === 0
    )
      return;
    const marks = this.#mark([cut]);
    for (const old of this.#live) {
      const shared = old.slots.slice();
      if (old.endMs === Infinity && kernel.disableMarkedSlots(shared, marks, 0) > 0)
        this.#bake(old, shared, nowMs);
    }
    this.#live = this.#live.filter(
      (old) => old.endMs < Infinity || kernel.disableMarkedSlots(old.slots, marks, FULL) > 0,
    );
  }

  /** Takes those slots' channels from the first `count` overrides, and drops any that is left with none. */
  #takeFrom(count: number, slots: Uint16Array): void {
    if (count === 0) return;
    const marks = this.#mark([slots]);
    this.#live = this.#live.filter(
      (old, i) => i >= count || this.#canvas.kernel.disableMarkedSlots(old.slots, marks, FULL) > 0,
    );
  }

  #mark(lists: readonly Uint16Array[]): Uint16Array {
    const { kernel, scratch } = this.#canvas;
    kernel.fill(scratch[0], 0);
    for (const slots of lists) kernel.fillSlots(scratch[0], slots, FULL);
    return scratch[0];
  }

  /** A settled level shows on black or on white. */
  #isBlank({ onBlack, onWhite }: Snapshot): boolean {
    const { kernel } = this.#canvas;
    return kernel.isFilled(onBlack, 0) && kernel.isFilled(onWhite, FULL);
  }
}
