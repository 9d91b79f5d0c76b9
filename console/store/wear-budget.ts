/**
 * Paces the writing of the remembered state, so that the flash outlasts ten years of it. docs/remember.md, "The flash's
 * life", works the figures out. littlefs appends a small file to its directory's log, erases a block when that is full,
 * and moves the log on to another block after 500 erases.
 */

const BLOCK_BYTES = 4096;
/** Two hold the superblock, and the saved show usually takes one or two. */
const OCCUPIED_BLOCKS = 4;
/** Of the 100,000 that a block is rated for. The rest allows for uneven wear and a large saved show. */
const ERASES_PER_BLOCK = 60_000;
const TEN_YEARS_MS = 10 * 365.25 * 86_400_000;
/** So that ordinary use never waits, this many erases may be spent at once. */
const BURST_ERASES = 32;

/** The room for the log in a block, after the directory's other entries. */
const LOG_BYTES = 3700;
/** What a commit adds to its data, the unit in which it is programmed, and what creating and renaming a file add. */
const COMMIT_BYTES = 12;
const PROGRAM_BYTES = 16;
const NEW_FILE_BYTES = 256;
/** A longer file takes blocks of its own. */
const LONGEST_INLINE_BYTES = 256;

function erasesFor(bytes: number, inPlace: boolean): number {
  const isInline = bytes <= LONGEST_INLINE_BYTES;
  const commitBytes =
    Math.ceil(((isInline ? bytes : PROGRAM_BYTES) + COMMIT_BYTES) / PROGRAM_BYTES) * PROGRAM_BYTES;
  // Creating a file and renaming it each copy its entry.
  const logBytes = inPlace ? commitBytes : 2 * commitBytes + NEW_FILE_BYTES;
  return logBytes / LOG_BYTES + (isInline ? 0 : Math.ceil(bytes / BLOCK_BYTES));
}

export class WearBudget {
  /** How long it takes to earn one erase. */
  readonly #msPerErase: number;
  /** When all that has been spent will have been earned. */
  #paidUpMs = 0;

  constructor(flashBytes: number) {
    const blocks = Math.max(1, flashBytes / BLOCK_BYTES - OCCUPIED_BLOCKS);
    this.#msPerErase = TEN_YEARS_MS / (blocks * ERASES_PER_BLOCK);
  }

  /** Counts a write, and returns how long the next must wait. */
  spend(bytes: number, inPlace: boolean, nowMs: number): number {
    this.#paidUpMs = Math.max(this.#paidUpMs, nowMs) + erasesFor(bytes, inPlace) * this.#msPerErase;
    return Math.max(0, this.#paidUpMs - nowMs - BURST_ERASES * this.#msPerErase);
  }
}
