/** Bounds work by the time that it takes. A count would be too small on a PC and too large on a board. */

/** How long work that has fallen behind may run before frames and the console get a turn. */
export const CATCH_UP_MS = 5;

/** Is asked between the pieces of some work, so that what cannot wait need not. */
export interface Interruption {
  isWanted(): boolean;
}

export class TimeSlice {
  readonly #clock: () => number;
  readonly #lengthMs: number;
  #endMs: number | undefined;

  constructor(clock: () => number, lengthMs: number) {
    this.#clock = clock;
    this.#lengthMs = lengthMs;
  }

  /** Begins a new slice. Its time runs from the first question, since reading the clock is not free on a board. */
  restart(): void {
    this.#endMs = undefined;
  }

  get isOver(): boolean {
    const nowMs = this.#clock();
    return nowMs >= (this.#endMs ??= nowMs + this.#lengthMs);
  }
}

/** Runs sliced work to its end, for a caller that cannot wait, and returns its result. */
export function runToEnd<T>(work: Iterator<unknown, T>, betweenSlices?: () => void): T {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
    betweenSlices?.();
  }
}
