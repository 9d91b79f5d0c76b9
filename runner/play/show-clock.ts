/** Show time, which can be paused and run at another speed. Its position is always a function of the time. */
export class ShowClock {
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
