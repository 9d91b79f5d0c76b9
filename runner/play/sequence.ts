import { hash } from "../kernel/shapes.js";
import { stepLengthMs } from "../looks/lengths.js";
import type { Show, Step } from "../looks/look.js";

/** Walks through a show's steps in its order. No method has a #, as XS would keep it in each instance. */
export class Sequence {
  /** How many cycles are behind it. */
  cycle = 0;
  /** The present step. */
  step: Step;
  readonly seed: number;
  readonly #show: Show;
  #position = 0;
  #shuffled: Uint16Array | undefined;

  constructor(show: Show, seed: number, firstIndex?: number) {
    this.#show = show;
    this.seed = seed;
    this.shuffle(-1);
    const shuffled = this.#shuffled;
    if (!shuffled) this.#position = firstIndex ?? 0;
    else if (firstIndex !== undefined) {
      shuffled[shuffled.indexOf(firstIndex)] = shuffled[0];
      shuffled[0] = firstIndex;
    }
    this.step = show.steps[this.index];
  }

  /** The present step's index in the show. */
  get index(): number {
    return this.indexAt(this.#position);
  }

  get endsCycle(): boolean {
    return this.#position >= this.cycleSteps - 1;
  }

  /** Moves on, or returns undefined at the end. It skips whole cycles that fit in `lateMs`, and returns their time. */
  next(lateMs: number): number | undefined {
    const { repeat, order, steps } = this.#show;
    const lastCycle = this.cycle + 1 >= repeat;
    // The last cycle of a bounce ends with its first step.
    const returnsToFirst =
      lastCycle && order === "bounce" && steps.length > 1 && this.#position < this.cycleSteps;
    if (!this.endsCycle || returnsToFirst) {
      this.step = steps[this.indexAt(++this.#position)];
      return 0;
    }
    if (lastCycle) return undefined;

    const cycleMs = this.cycleMsUpTo(lateMs);
    const skipped =
      lateMs > cycleMs ? Math.min(Math.floor(lateMs / cycleMs) - 1, repeat - this.cycle - 2) : 0;
    const last = this.index;
    this.cycle += 1 + skipped;
    this.#position = 0;
    this.shuffle(last);
    this.step = steps[this.index];
    return skipped > 0 ? skipped * cycleMs : 0;
  }

  private get cycleSteps(): number {
    const count = this.#show.steps.length;
    return this.#show.order === "bounce" ? Math.max(1, 2 * count - 2) : count;
  }

  private indexAt(position: number): number {
    if (this.#shuffled) return this.#shuffled[position];
    return position < this.#show.steps.length ? position : this.cycleSteps - position;
  }

  /** The length of a cycle, or some length that is not under `mostMs`. Summing a long show takes a board 50 ms. */
  private cycleMsUpTo(mostMs: number): number {
    let sum = 0;
    for (let position = 0, count = this.cycleSteps; position < count && sum < mostMs; position++)
      sum += stepLengthMs(this.#show.steps[this.indexAt(position)]);
    return sum;
  }

  /** Every step once a cycle, and never the step `last` twice in a row. */
  private shuffle(last: number): void {
    if (this.#show.order !== "shuffle") return;
    const count = this.#show.steps.length;
    const order = (this.#shuffled ??= new Uint16Array(count));
    for (let i = 0; i < count; i++) {
      const j = hash(this.seed + i, this.cycle) % (i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    if (order[0] === last) order.reverse();
  }
}
