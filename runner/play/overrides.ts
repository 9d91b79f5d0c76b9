/** What `set` and `effect` lay above everything else. */
import { FULL, ONE } from "../kernel/formats.js";
import { checkLimit, limits } from "../limits.js";
import { type Cue, isMoving, isUniform } from "../looks/cue.js";
import { UNIFORM } from "../looks/draw.js";
import type { Mix } from "../looks/easing.js";
import { MemoryError } from "../memory.js";
import { channelTarget } from "../rig/target.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import { Fade } from "./fade.js";
import { type CoverageVisitor, PaintTimeout, type Picture, Snapshot } from "./pictures.js";
import type { PlayContext } from "./play-context.js";
import { Releases } from "./releases.js";
import { ShowClock } from "./show-clock.js";

interface Override {
  readonly cue: Cue;
  /** The cue's slots, disabled where it has been released or replaced. */
  readonly slots: Uint16Array;
  readonly startMs: number;
  readonly endMs: number;
  fade: Fade | undefined;
}

const LIMIT = "fading, timed or moving overrides";

/** What a live override takes on a board, apart from its slots. */
const OVERRIDE_BYTES = 256;

const hasSameTarget = (a: Cue, b: Cue): boolean => a.target === b.target && a.slots.length === b.slots.length;
export const isPlainLevel = (cue: Cue): boolean => !cue.effect && !cue.engine;

/**
 * A plain level that has faded in and has no end is merged into one snapshot, so that any number of them costs one pass.
 * Above that lies the list of live overrides, which still fade, move or wait for their end.
 */
export class Overrides implements Picture {
  /** What `release` has taken off with a fade, which lies under the rest. */
  declare private releases: Releases | undefined;
  readonly #context: PlayContext;
  readonly #canvas: Canvas;
  readonly #clock = new ShowClock(0);
  #merged: Snapshot | undefined;
  #live: Override[] = [];

  constructor(context: PlayContext) {
    this.#context = context;
    this.#canvas = context.canvas;
  }

  get active(): boolean {
    return this.#merged !== undefined || this.#live.length > 0 || this.releases !== undefined;
  }

  get fading(): boolean {
    return this.releases !== undefined || this.#live.some(({ fade }) => fade);
  }

  get moving(): boolean {
    if (this.releases) return true;
    return this.#live.length > 0 && this.#live.some(({ cue, fade }) => fade || isMoving(cue));
  }

  get dueMs(): number {
    const releasesMs = this.releases?.dueMs ?? Infinity;
    if (this.#live.length === 0) return releasesMs;
    return this.#live.reduce(
      (due, { endMs, fade }) => Math.min(due, endMs, fade?.endMs ?? Infinity),
      releasesMs,
    );
  }

  /** The live cues that ask for a chip's engine, each on the channels that it still holds. */
  *engineCues(): Iterable<Cue> {
    for (const { cue, slots } of this.#live) if (cue.engine) yield { ...cue, slots };
  }

  /** `forMs` is Infinity for an override that stays until it is released. */
  add(cue: Cue, fadeMs: number, forMs: number, nowMs: number, mix?: Mix): void {
    const endMs = nowMs + forMs;
    const fade = fadeMs > 0 ? new Fade(this.#clock, nowMs, fadeMs, "linear", mix) : undefined;
    const mergesAtOnce = !fade && forMs === Infinity && isPlainLevel(cue);
    // The reserve of memory includes the snapshot, so it is enough that the reserve is whole.
    if (mergesAtOnce && !this.#merged) this.#context.memory.checkRoomToPlay(0);
    // The usual `set` needs no list.
    if (mergesAtOnce && this.#live.length === 0)
      return this.#merge({ cue, slots: cue.slots, startMs: nowMs, endMs, fade }, cue.slots, nowMs);
    if (!fade && this.#alreadyShows(cue, endMs)) return;

    // An earlier override of the same target that would end under this one can never show again.
    const kept = this.#live.filter((old) => fade || old.endMs > endMs || !hasSameTarget(old.cue, cue));
    if (!mergesAtOnce) this.#makeRoom(kept, cue);
    // An effect that counts its periods starts at the beginning of one.
    const inStep =
      cue.effect &&
      !cue.count &&
      this.#live.find((old) => old.cue.effect && old.cue.periodMs === cue.periodMs);
    const override = { cue, slots: cue.slots.slice(), startMs: inStep ? inStep.startMs : nowMs, endMs, fade };
    this.#live = kept;
    if (fade && forMs === Infinity) this.#freezeInterruptedFades(cue.slots, nowMs);
    this.#live.push(override);
    if (!fade) this.#replaceCovered(override);
  }

  /** Paints a plain level among those that are merged already, if there is nothing else. Returns whether it did. */
  addToMerged(cue: Cue): boolean {
    const merged = this.#merged;
    const canvas = this.#canvas;
    if (!merged || this.#live.length > 0 || merged.onBlack.length < canvas.levels.length) return false;
    const { kernel, shares } = canvas;
    kernel.paint(merged.onBlack, cue.slots, shares, cue, UNIFORM, ONE, ONE);
    kernel.paint(merged.onWhite, cue.slots, shares, cue, UNIFORM, ONE, ONE);
    return true;
  }

  /** Throws unless the cue could be added as a live override, after `count` others. */
  checkRoomAfter(count: number, cue: Cue): void {
    const total = this.#live.length + count + 1;
    if (total > limits[LIMIT] && findHidden(this.#live, cue) < 0) checkLimit(LIMIT, total);
  }

  /** Releases those slots, or everything, at once. */
  release(slots?: Uint16Array): void {
    if (slots) this.releases?.cut(slots);
    else if (this.releases) this.releases = undefined;
    this.drop(slots);
  }

  /** Releases those slots, or everything, and lets them fade out. Their effects run on meanwhile. */
  fadeOut(slots: Uint16Array | undefined, fade: Fade): void {
    const released = this.copyOn(slots);
    this.drop(slots);
    if (released && (!released.active || (this.releases ??= new Releases()).add(released, fade))) return;
    this.#context.reportOverload("the fade of a release jumps to its end, as there is no room for it");
  }

  /** A copy that holds only those slots, or everything, if there is memory for it. */
  private copyOn(slots: Uint16Array | undefined): Overrides | undefined {
    const canvas = this.#canvas;
    const liveBytes = this.#live.reduce((sum, { slots }) => sum + OVERRIDE_BYTES + slots.byteLength, 0);
    if (!this.#context.memory.hasRoomToPlay(Snapshot.bytesFor(canvas) + liveBytes)) return undefined;
    const copy = new Overrides(this.#context);
    copy.#merged = this.#merged && new Snapshot(canvas, this.#merged);
    // An engine's cue says which of its channels a chip runs, so the two parts cannot share one.
    copy.#live = this.#live.map((old) => ({
      ...old,
      cue: old.cue.engine ? { ...old.cue } : old.cue,
      slots: old.slots.slice(),
    }));
    for (const { cue } of copy.#live) if (cue.effect && cue.handover) cue.handover = undefined;
    if (!slots || !copy.active) return copy;
    const others = channelTarget(0, { from: 0, to: canvas.levels.length - 1 }).slots;
    canvas.kernel.disableMarkedSlots(others, this.#markChannels([slots]), FULL);
    copy.drop(others);
    return copy;
  }

  private drop(slots: Uint16Array | undefined): void {
    if (!slots) {
      this.#merged = undefined;
      this.#live = [];
      return;
    }
    this.#takeChannelsFrom(this.#live.length, slots);
    const merged = this.#merged;
    merged?.makeTransparent(this.#canvas, slots);
    if (merged?.isBlank(this.#canvas)) this.#merged = undefined;
  }

  advance(nowMs: number): void {
    this.releases?.advance(nowMs);
    if (this.releases?.isEmpty) this.releases = undefined;
    if (this.#live.length === 0) return;
    this.#live = this.#live.filter(({ endMs }) => endMs > nowMs);
    for (const override of this.#live.filter(({ fade }) => fade && fade.endMs <= nowMs)) {
      override.fade = undefined;
      this.#replaceCovered(override);
      // A fade that has ended looks the same whether or not it has been merged, so the rest can wait.
      if (this.#context.catchUp.isOver) return;
    }
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    this.releases?.paint(canvas, levels, nowMs, limit);
    this.#merged?.paint(canvas, levels);
    for (let i = 0, live = this.#live; i < live.length; i++) {
      if (limit?.isOver) throw new PaintTimeout();
      this.#draw(live[i], levels, live[i].slots, nowMs);
    }
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    this.releases?.visitCoverage(visitor);
    this.#merged?.visitCoverage(visitor, solid);
    for (const { cue, slots, startMs, fade } of this.#live)
      visitor.cue(cue, slots, this.#clock, startMs, solid && !fade);
  }

  /** Whether the topmost override gives the same level to all of the same target, for at least as long. */
  #alreadyShows(cue: Cue, endMs: number): boolean {
    const top = this.#live[this.#live.length - 1];
    if (!top || top.fade || top.endMs < endMs || !isPlainLevel(cue) || !isPlainLevel(top.cue)) return false;
    if (!isUniform(cue) || !isUniform(top.cue)) return false;
    if (top.cue.high !== cue.high || !hasSameTarget(top.cue, cue)) return false;
    return top.slots.every((slot, i) => slot === cue.slots[i]);
  }

  /** Throws unless one more fits beside `kept`. When it is tight, one that is hidden at present gives up its place. */
  #makeRoom(kept: Override[], cue: Cue): void {
    const hasMemory = this.#context.memory.hasRoomToPlay(2 * cue.slots.byteLength);
    if (hasMemory && kept.length < limits[LIMIT]) return;
    const hidden = findHidden(kept, cue);
    if (hidden < 0) {
      checkLimit(LIMIT, kept.length + 1);
      throw new MemoryError();
    }
    const [dropped] = kept.splice(hidden, 1);
    this.#context.reportOverload(
      `an override of ${dropped.cue.target} that lay under a later one is dropped, to make room`,
    );
  }

  #draw({ cue, startMs, fade }: Override, levels: Uint16Array, slots: Uint16Array, nowMs: number): void {
    const canvas = this.#canvas;
    if (!fade?.mixesLight)
      return cue.draw(cue, canvas, levels, slots, nowMs - startMs, fade ? fade.amount(nowMs) : ONE);
    const other = canvas.spareCopyOf(levels);
    cue.draw(cue, canvas, other, slots, nowMs - startMs, ONE);
    canvas.mixLight(levels, other, fade.amount(nowMs), nowMs);
  }

  /** Paints those slots of an override into the snapshot, as they look at that time. */
  #merge(override: Override, slots: Uint16Array, nowMs: number): void {
    if (!this.#merged || this.#merged.onBlack.length < this.#canvas.levels.length)
      this.#merged = new Snapshot(this.#canvas, this.#merged);
    // Only `slots` may be painted, whichever of the cue's an engine runs. The next update hands them over anew.
    if (override.cue.effect) override.cue.handover = undefined;
    this.#draw(override, this.#merged.onBlack, slots, nowMs);
    this.#draw(override, this.#merged.onWhite, slots, nowMs);
  }

  /** An override that has faded in and has no end replaces all that lay under it. */
  #replaceCovered(override: Override): void {
    const index = this.#live.indexOf(override);
    if (override.endMs < Infinity || index < 0) return;
    this.#takeChannelsFrom(index, override.slots);
    if (!isPlainLevel(override.cue)) return this.#merged?.makeTransparent(this.#canvas, override.slots);
    this.#merge(override, override.slots, override.startMs);
    this.#live = this.#live.filter((other) => other !== override);
  }

  /** Where a new fade interrupts another, the light of this moment becomes its start. */
  #freezeInterruptedFades(slots: Uint16Array, nowMs: number): void {
    const { kernel } = this.#canvas;
    const fading = this.#live.filter(({ fade }) => fade).map((old) => old.slots);
    const interrupted = slots.slice();
    if (kernel.disableMarkedSlots(interrupted, this.#markChannels(fading), 0) === 0) return;
    const marks = this.#markChannels([interrupted]);
    for (const old of this.#live) {
      const shared = old.slots.slice();
      if (old.endMs === Infinity && kernel.disableMarkedSlots(shared, marks, 0) > 0)
        this.#merge(old, shared, nowMs);
    }
    this.#live = this.#live.filter(
      (old) => old.endMs < Infinity || kernel.disableMarkedSlots(old.slots, marks, FULL) > 0,
    );
  }

  /** Takes those slots' channels from the lowest `count` overrides, and drops any that is left with none. */
  #takeChannelsFrom(count: number, slots: Uint16Array): void {
    if (count === 0) return;
    const marks = this.#markChannels([slots]);
    this.#live = this.#live.filter(
      (old, i) => i >= count || this.#canvas.kernel.disableMarkedSlots(old.slots, marks, FULL) > 0,
    );
  }

  /** A scratch buffer that is FULL at each channel of these lists, and 0 elsewhere. */
  #markChannels(lists: readonly Uint16Array[]): Uint16Array {
    const { kernel, scratch } = this.#canvas;
    kernel.fill(scratch[0], 0);
    for (const slots of lists) kernel.fillSlots(scratch[0], slots, FULL);
    return scratch[0];
  }
}

/**
 * The index of the topmost timed override that the one just above it hides, or -1. `cue` is about to go on top. The
 * topmost is the one that would have shown for the least time.
 */
function findHidden(overrides: readonly Override[], cue: Cue): number {
  for (let i = overrides.length - 1; i >= 0; i--) {
    const { cue: own, endMs } = overrides[i];
    if (endMs < Infinity && (hasSameTarget(own, cue) || hasSameTarget(own, overrides[i + 1]?.cue ?? cue)))
      return i;
  }
  return -1;
}
