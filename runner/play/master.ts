import { checkNumber } from "../checks.js";
import { ONE } from "../kernel/formats.js";
import { quantize } from "../colors.js";
import { ScaleFade } from "./scale-fade.js";

/** `master 50% 10%` steps through its list, a call at a time. The position in this many lists is remembered. */
const MOST_LISTS = 8;

/** The dimmer over everything, and the blackout latch. */
export class Master {
  /** From 0 to 1. During a fade, it is the level at the fade's end. */
  level = 1;
  blackout = false;
  fade: ScaleFade | undefined;
  /** What the knobs that the show follows let through, up to ONE. */
  declare followScale?: number;
  /** While `blackout` fades in or out: the share of the light that it let through at first. */
  declare private curtain: { readonly from: number; readonly fade: ScaleFade } | undefined;
  /** Set while `identify` runs, whose light must be seen whatever the master is. */
  declare isBypassed?: boolean;
  #from = ONE;
  #to = ONE;
  readonly #listPositions = new Map<string, number>();

  get isFadingDown(): boolean {
    return this.fade !== undefined && this.#to < this.#from;
  }

  /** The scale for a frame. */
  at(nowMs: number): number {
    if (this.isBypassed) return ONE;
    let scale = this.fade ? this.#scaleAt(nowMs) : this.#to;
    if (this.curtain || this.blackout) scale = (scale * this.openingAt(nowMs)) >> 15;
    return this.followScale === undefined ? scale : (scale * this.followScale + ONE - 1) >> 15;
  }

  /** Whether a blackout has come to its full darkness. */
  get isDark(): boolean {
    return this.blackout && !this.curtain;
  }

  /** When the first of its fades ends, or Infinity if it has none. */
  get dueMs(): number {
    const fadeMs = this.fade?.dueMs ?? Infinity;
    return this.curtain ? Math.min(fadeMs, this.curtain.fade.dueMs) : fadeMs;
  }

  /** Here and in `set`, a curve makes the fade mix light. */
  setBlackout(on: boolean, fadeMs: number, nowMs: number, curve?: Int32Array): void {
    const from = this.openingAt(nowMs);
    this.blackout = on;
    if (fadeMs > 0) this.curtain = { from, fade: new ScaleFade(nowMs, fadeMs, curve) };
    else if (this.curtain) this.curtain = undefined;
  }

  set(level: number, fadeMs: number, nowMs: number, curve?: Int32Array): void {
    const to = quantize("master", level, ONE);
    this.#from = this.#scaleAt(nowMs);
    this.#to = to;
    this.level = level;
    this.fade = fadeMs > 0 ? new ScaleFade(nowMs, fadeMs, curve) : undefined;
  }

  /** The level after a change, within `min` and 1. Rounded, so that ten steps of 10 % end on 0. */
  nudged(change: number, min = 0): number {
    checkNumber("min", min, 0, 1);
    checkNumber("a change of master", change, -1, 1);
    // A step down never raises a master that is already below the bound.
    const least = change < 0 ? Math.min(min, this.level) : min;
    return Math.min(1, Math.max(least, Math.round((this.level + change) * 1e6) / 1e6));
  }

  /** A list's next entry. */
  nextOf(levels: readonly number[]): number {
    const key = levels.join();
    const place = this.#listPositions.get(key) ?? 0;
    this.#listPositions.delete(key);
    if (this.#listPositions.size >= MOST_LISTS)
      this.#listPositions.delete([...this.#listPositions.keys()][0]);
    this.#listPositions.set(key, (place + 1) % levels.length);
    return levels[place];
  }

  advance(nowMs: number): void {
    if (this.fade && this.fade.dueMs <= nowMs) this.fade = undefined;
    if (this.curtain && this.curtain.fade.dueMs <= nowMs) this.curtain = undefined;
  }

  /** The share of the light that `blackout` lets through, up to ONE. */
  private openingAt(nowMs: number): number {
    const { curtain } = this;
    const to = this.blackout ? 0 : ONE;
    return curtain ? curtain.fade.between(curtain.from, to, nowMs) : to;
  }

  #scaleAt(nowMs: number): number {
    return this.fade ? this.fade.between(this.#from, this.#to, nowMs) : this.#to;
  }
}
