import type { Clock } from "../../system/host.js";

/** A clock that moves only when it is told to. */
export class VirtualClock implements Clock {
  /** The time since power-up, with a fraction. */
  nowMs = 0;
  /** When the timer will fire. Infinity while it is not armed. */
  nextWakeMs = Infinity;
  /** How late each timer fires. */
  lateMs: number;
  onWake?: () => void;
  readonly #startTicks: number;

  constructor(startTicks = 0, lateMs = 0) {
    this.#startTicks = startTicks;
    this.lateMs = lateMs;
  }

  /** The time in whole milliseconds, which wraps as a signed 32-bit number, as on a board. */
  ticks(): number {
    return (this.#startTicks + Math.floor(this.nowMs)) | 0;
  }

  wakeAfter(ms: number): void {
    if (!Number.isInteger(ms) || ms < 1) throw new RangeError(`a timer takes whole ms from 1 up, not ${ms}`);
    this.nextWakeMs = this.nowMs + ms + this.lateMs;
  }

  /** Blocks: time moves on, and a timer that comes due waits for the next `advance`. */
  delay(ms: number): void {
    this.nowMs += checkDuration(ms);
  }

  /** Lets time pass, and fires the timer each time it comes due. A wake that blocks can overshoot the end. */
  advance(ms: number): void {
    const endMs = this.nowMs + checkDuration(ms);
    while (this.nextWakeMs <= endMs) {
      this.nowMs = Math.max(this.nowMs, this.nextWakeMs);
      this.nextWakeMs = Infinity;
      this.onWake?.();
    }
    this.nowMs = Math.max(this.nowMs, endMs);
  }
}

function checkDuration(ms: number): number {
  if (!Number.isFinite(ms) || ms < 0) throw new RangeError(`time cannot move on by ${ms} ms`);
  return ms;
}
