/**
 * How a show asks for memory. On a board an exhausted heap is a restart, so whatever is kept, and whatever is larger
 * than a few hundred bytes, is asked for first. What cannot be had is refused, or done more cheaply with an event.
 */
import { LimitError } from "./limits.js";

/** What decides how much must stay free for a show to play. */
export interface RigSize {
  readonly channelCount: number;
  readonly chipCount: number;
}

/** The board's answers. `bytes` need only count what is large: there is always room for a few small objects. */
export interface MemoryBudget {
  hasRoomToDefine(rig: RigSize, bytes: number): boolean;
  /** Playing may use some of the memory that definitions must leave free. */
  hasRoomToPlay(rig: RigSize, bytes: number): boolean;
}

export const unlimitedMemory: MemoryBudget = Object.freeze({
  hasRoomToDefine: () => true,
  hasRoomToPlay: () => true,
});

/** XS gives each element of an array this many bytes, and copies the whole array to make it longer. */
export const ARRAY_ELEMENT_BYTES = 16;

export class MemoryError extends LimitError {
  constructor() {
    super("there is not enough memory for more; remove something, or clear before loading a large show");
  }
}

/** A budget, as one show sees it. */
export class ShowMemory {
  readonly #budget: MemoryBudget;
  readonly #rig: RigSize;

  constructor(budget: MemoryBudget, rig: RigSize) {
    this.#budget = budget;
    this.#rig = rig;
  }

  checkRoomToDefine(bytes = 0): void {
    if (!this.#budget.hasRoomToDefine(this.#rig, bytes)) throw new MemoryError();
  }

  hasRoomToPlay(bytes: number): boolean {
    return this.#budget.hasRoomToPlay(this.#rig, bytes);
  }

  checkRoomToPlay(bytes: number): void {
    if (!this.#budget.hasRoomToPlay(this.#rig, bytes)) throw new MemoryError();
  }
}
