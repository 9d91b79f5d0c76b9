/** Measures how long the port has been quiet. Time in which the firmware was busy does not count. */

/** A silence this long ends a torn frame or a burst of noise. */
export const PAUSE_MS = 80;
/** How often the port is polled during a silence, and the most that one late poll adds to the silence. */
export const SILENCE_POLL_MS = 20;
/** A poll that comes this late counts in full, because the firmware never holds up a sender for so long. */
const LONGEST_BUSY_MS = 500;

export class SilenceTimer {
  /** Stops counting once it reaches PAUSE_MS. */
  ms = PAUSE_MS;
  #polledAtMs = 0;

  /** A busy firmware keeps the sender waiting, so the time between two polls is no proof of silence. */
  update(received: boolean, nowMs: number): void {
    if (received) this.ms = 0;
    else if (this.ms < PAUSE_MS) {
      const elapsedMs = (nowMs - this.#polledAtMs) | 0;
      this.ms += elapsedMs > SILENCE_POLL_MS && elapsedMs < LONGEST_BUSY_MS ? SILENCE_POLL_MS : elapsedMs;
    }
    this.#polledAtMs = nowMs;
  }
}
