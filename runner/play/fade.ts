import { ONE } from "../kernel/formats.js";
import { type Easing, easings, type Mix } from "../looks/easing.js";
import type { PlaybackClock } from "./show-clock.js";

/** A stretch of a clock over which an amount goes from 0 to ONE. */
export class Fade {
  readonly clock: PlaybackClock;
  readonly endMs: number;
  declare readonly mixesLight?: true;
  readonly #startMs: number;
  readonly #lengthMs: number;
  readonly #ease: Easing | undefined;

  constructor(clock: PlaybackClock, startMs: number, lengthMs: number, ease = "linear", mix?: Mix) {
    this.clock = clock;
    this.#startMs = startMs;
    this.#lengthMs = lengthMs;
    this.endMs = startMs + lengthMs;
    this.#ease = ease === "linear" ? undefined : easings[ease];
    if (mix === "light") this.mixesLight = true;
  }

  /** When it ends, in the runner's time. */
  get dueMs(): number {
    return this.clock.when(this.endMs);
  }

  amount(nowMs: number): number {
    const part = (this.clock.at(nowMs) - this.#startMs) / this.#lengthMs;
    if (!(part < 1)) return ONE;
    return part > 0 ? ((this.#ease ? this.#ease(part) : part) * ONE) | 0 : 0;
  }
}
