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

/** Small things are asked for this much at a time. The reserve can bear the loss of it. */
const CREDIT_BYTES = 2048;

/** A budget, as one show sees it. */
export class ShowMemory {
  /** What `takeSmall` has asked for and not yet given out. */
  declare private creditBytes: number | undefined;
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

  /** Like `checkRoomToPlay`, for what steps make many times a second. Asking the board each time would slow them. */
  takeSmall(bytes: number): void {
    const leftBytes = (this.creditBytes ?? 0) - bytes;
    if (leftBytes >= 0) this.creditBytes = leftBytes;
    else if (this.hasRoomToPlay(bytes + CREDIT_BYTES)) this.creditBytes = CREDIT_BYTES;
    else this.checkRoomToPlay(bytes);
  }

  checkRoomToPlay(bytes: number): void {
    if (!this.#budget.hasRoomToPlay(this.#rig, bytes)) throw new MemoryError();
  }
}
