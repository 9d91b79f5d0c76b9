/** The time of something that plays. */
export interface PlaybackClock {
  readonly speed: number;
  readonly paused: boolean;
  /** The clock that commands act on: this one, or that of the outermost show. */
  readonly root: ShowClock;
  at(nowMs: number): number;
  when(positionMs: number): number;
}

/** Show time, which can be paused and run at another speed. Its position is always a function of the time. */
export class ShowClock implements PlaybackClock {
  speed: number;
  paused = false;
  #anchorMs: number;
  #baseMs = 0;
  #rate: number;

  /** Starts from position 0 at `nowMs`. */
  constructor(nowMs: number, speed = 1) {
    this.#anchorMs = nowMs;
    this.speed = this.#rate = speed;
  }

  get root(): this {
    return this;
  }

  at(nowMs: number): number {
    return this.#baseMs + (nowMs - this.#anchorMs) * this.#rate;
  }

  /** The time at which it reaches a position: Infinity while it is paused short of it. */
  when(positionMs: number): number {
    return this.#anchorMs + (positionMs > this.#baseMs ? (positionMs - this.#baseMs) / this.#rate : 0);
  }

  /** Makes everything that is still to come happen that much later. */
  delay(ms: number): void {
    this.#anchorMs += ms;
  }

  change(nowMs: number, speed: number, paused: boolean): void {
    this.#baseMs = this.at(nowMs);
    this.#anchorMs = nowMs;
    this.speed = speed;
    this.paused = paused;
    this.#rate = paused ? 0 : speed;
  }
}

/** The time within a step. It starts with the step, and runs at a multiple of the speed of the show around it. */
export class InnerClock implements PlaybackClock {
  readonly #outer: PlaybackClock;
  readonly #startMs: number;
  readonly #factor: number;

  constructor(outer: PlaybackClock, startMs: number, factor: number) {
    this.#outer = outer;
    this.#startMs = startMs;
    this.#factor = factor;
  }

  get speed(): number {
    return this.#outer.speed * this.#factor;
  }

  get paused(): boolean {
    return this.#outer.paused;
  }

  get root(): ShowClock {
    return this.#outer.root;
  }

  at(nowMs: number): number {
    return (this.#outer.at(nowMs) - this.#startMs) * this.#factor;
  }

  when(positionMs: number): number {
    return this.#outer.when(this.#startMs + positionMs / this.#factor);
  }
}
