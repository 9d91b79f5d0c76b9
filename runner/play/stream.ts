import { ONE } from "../kernel/formats.js";
import type { Mix } from "../looks/easing.js";
import type { Canvas } from "./canvas.js";
import { type Picture, Snapshot, type CoverageVisitor } from "./pictures.js";

export interface StreamOptions {
  /** The value of a frame that goes to the target's first channel, counted from 1. */
  readonly start?: number;
  /** The silence after which the show comes back. */
  readonly timeoutMs?: number;
  /** How long the stream takes to cover the show, and to hand it back. */
  readonly fadeMs?: number;
  readonly mix?: Mix;
  /** "linear" takes values as shares of the current. "show" takes them as levels, which pass through the curve. */
  readonly curve?: "linear" | "show";
  /** Whether to send Adalight's greeting. */
  readonly greeting?: boolean;
}

export interface StreamSettings extends Required<StreamOptions> {
  /** A target, or "off". */
  readonly target: string;
}

export const defaultStream: StreamSettings = Object.freeze({
  target: "all",
  start: 1,
  timeoutMs: 2000,
  fadeMs: 0,
  mix: "level",
  curve: "linear",
  greeting: false,
});

/** Levels that arrive from lighting software. A channel keeps its last value until the stream falls silent. */
export class Stream implements Picture {
  settings = defaultStream;
  slots: Uint16Array = new Uint16Array(0);
  /** How many frames have arrived. */
  frames = 0;
  #snapshot: Snapshot | undefined;
  #lastMs = 0;
  /** The opacity runs in a straight line from `#startOpacity` at `#fadeStartMs`: up while frames arrive, and then down. */
  #startOpacity = 0;
  #fadeStartMs = 0;
  #silent = true;
  #fading = false;

  get active(): boolean {
    return this.#snapshot !== undefined;
  }

  get moving(): boolean {
    return this.#fading;
  }

  get dueMs(): number {
    if (!this.#snapshot) return Infinity;
    return Math.min(
      this.#silent ? Infinity : this.#lastMs + this.settings.timeoutMs,
      this.#fading ? this.#fadeEndMs : Infinity,
    );
  }

  /** Hands back at once. */
  end(): void {
    this.#snapshot = undefined;
    this.#silent = true;
    this.#fading = false;
  }

  /** Returns true if the stream has just begun to cover the show. */
  receive(canvas: Canvas, values: Uint8Array, from: number, to: number, nowMs: number): boolean {
    const begins = this.#silent;
    if (begins) this.#reverseFade(false, nowMs);
    const snapshot = (this.#snapshot ??= new Snapshot(canvas));
    const { start, curve } = this.settings;
    const first = from + start - 1 < to ? from + start - 1 : to;
    canvas.unpackValues(snapshot.onBlack, snapshot.onWhite, this.slots, values, first, to, curve);
    this.#lastMs = nowMs;
    this.frames++;
    return begins;
  }

  advance(nowMs: number): void {
    const silentMs = this.#lastMs + this.settings.timeoutMs;
    if (!this.#silent && nowMs >= silentMs) this.#reverseFade(true, silentMs);
    if (nowMs < this.#fadeEndMs) return;
    this.#fading = false;
    if (this.#silent) this.end();
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void {
    const snapshot = this.#snapshot;
    if (!snapshot) return;
    const opacity = this.#fading ? (this.#opacityAt(nowMs) * ONE) | 0 : ONE;
    if (opacity === ONE || this.settings.mix === "level")
      return canvas.kernel.overlay(levels, snapshot.onBlack, snapshot.onWhite, opacity);
    const other = canvas.spareCopyOf(levels);
    snapshot.paint(canvas, other);
    canvas.mixLight(levels, other, opacity, nowMs);
  }

  visitCoverage(visitor: CoverageVisitor): void {
    this.#snapshot?.visitCoverage(visitor, !this.#fading);
  }

  get #fadeEndMs(): number {
    return (
      this.#fadeStartMs + this.settings.fadeMs * (this.#silent ? this.#startOpacity : 1 - this.#startOpacity)
    );
  }

  #opacityAt(nowMs: number): number {
    const change = this.settings.fadeMs > 0 ? (nowMs - this.#fadeStartMs) / this.settings.fadeMs : 1;
    return this.#silent ? Math.max(0, this.#startOpacity - change) : Math.min(1, this.#startOpacity + change);
  }

  #reverseFade(silent: boolean, nowMs: number): void {
    this.#startOpacity = this.#snapshot ? this.#opacityAt(nowMs) : 0;
    this.#fadeStartMs = nowMs;
    this.#silent = silent;
    this.#fading = this.settings.fadeMs > 0;
  }
}
