/** Says when garbage should be collected: ahead of need, so that the heap does not fill in the middle of a command. */
import type { System } from "../console/ports.js";

/** The garbage of a few commands. */
const MOST_GARBAGE_BYTES = 24 * 1024;

export class GarbagePolicy {
  collectionDue = false;
  readonly #system: System;
  /** What was in use after the last collection. */
  #liveBytes = 0;

  constructor(system: System) {
    this.#system = system;
  }

  /** Brings `collectionDue` up to date. */
  measureGarbage(): void {
    const usedBytes = this.#system.usedBytes ?? 0;
    // XS has then collected by itself.
    if (usedBytes < this.#liveBytes) this.#liveBytes = usedBytes;
    this.collectionDue = usedBytes > this.#liveBytes + MOST_GARBAGE_BYTES;
  }

  collectGarbage(): void {
    this.#system.freeBytes(true);
    this.#liveBytes = this.#system.usedBytes ?? 0;
    this.collectionDue = false;
  }
}
