/** Measures how long the port has been quiet, as far as the firmware was there to see it. */

/** A silence this long ends a torn frame or a burst of noise. */
export const PAUSE_MS = 80;
/** How often to look during a silence, and the most that one late look counts for. */
export const LOOK_MS = 20;
/** A look that comes this late counts in full: no sender is held up for so long by the firmware. */
const ABSENCE_MS = 500;

export class Silence {
  /** Stops counting once it reaches PAUSE_MS. */
  ms = PAUSE_MS;
  #lookedAtMs = 0;

  /** A busy firmware keeps the sender waiting, so the time between two looks is no proof of silence. */
  look(heard: boolean, nowMs: number): void {
    if (heard) this.ms = 0;
    else if (this.ms < PAUSE_MS) {
      const elapsedMs = (nowMs - this.#lookedAtMs) | 0;
      this.ms += elapsedMs > LOOK_MS && elapsedMs < ABSENCE_MS ? LOOK_MS : elapsedMs;
    }
    this.#lookedAtMs = nowMs;
  }
}
