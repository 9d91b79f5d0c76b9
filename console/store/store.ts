/** Keeps the saved show, so that a power cut at any moment leaves the old one or the new one whole. */
import { messageOf } from "../../runner/index.js";
import type { Storage } from "../ports.js";
import { findProblem, readShow, salvageShow, writeShow } from "./format.js";

const SAVED = "saved.show";
const DRAFT = "saving.tmp";

export type LoadResult = undefined | { lines: Iterable<string> } | { problem: string };

export class ShowStore {
  readonly #storage: Storage;

  constructor(storage: Storage) {
    this.#storage = storage;
  }

  /** Replaces the saved show, or throws an Error that says why and keeps the old one. */
  save(lines: Iterable<string>): void {
    const storage = this.#storage;
    try {
      this.#writeDraft(lines);
      const problem = onMedium(() => findProblem(storage, DRAFT));
      if (problem) throw mediumError(`the new copy ${problem}`);
      onMedium(() => storage.rename(DRAFT, SAVED));
    } catch (error) {
      attempt(() => storage.remove(DRAFT));
      throw error;
    }
  }

  /** Undefined when nothing is saved. The checksum is verified at once; the lines are read as they are asked for. */
  load(): LoadResult {
    const storage = this.#storage;
    try {
      if (storage.size(SAVED) === undefined) return undefined;
      const problem = findProblem(storage, SAVED);
      return problem ? { problem: `the saved show ${problem}` } : { lines: this.#lines(readShow, SAVED) };
    } catch (error) {
      return { problem: `the saved show cannot be read: ${messageOf(error)}` };
    }
  }

  /** Moves the saved show, if there is one, out of the way of the next start. Throws if the medium fails. */
  setAside(): void {
    if (this.#storage.size(SAVED) === undefined) return;
    this.#storage.rename(SAVED, asideName(this.#countAside() + 1));
  }

  /** Erases the saved show, and those set aside, newest first so that a power cut leaves no gap. */
  erase(): void {
    this.#storage.remove(SAVED);
    for (let number = this.#countAside(); number > 0; number--) this.#storage.remove(asideName(number));
  }

  /** The lines of the show that was last set aside, unverified; undefined if none was. */
  loadAside(): Iterable<string> | undefined {
    const count = this.#countAside();
    return count === 0 ? undefined : this.#lines(salvageShow, asideName(count));
  }

  #writeDraft(lines: Iterable<string>): void {
    const file = onMedium(() => this.#storage.create(DRAFT));
    try {
      writeShow(lines, (bytes) => onMedium(() => file.write(bytes)));
    } catch (error) {
      attempt(() => file.close());
      throw error;
    }
    onMedium(() => file.close());
  }

  /** Lines that can be gone through more than once. */
  #lines(read: typeof readShow, name: string): Iterable<string> {
    return { [Symbol.iterator]: () => read(this.#storage, name)[Symbol.iterator]() };
  }

  #countAside(): number {
    let count = 0;
    while (this.#storage.size(asideName(count + 1)) !== undefined) count++;
    return count;
  }
}

function asideName(number: number): string {
  return `aside-${number}.show`;
}

/** Runs a step of a save, and explains its failure. */
function onMedium<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw mediumError(messageOf(error));
  }
}

function mediumError(cause: string): Error {
  return new Error(`the store is full or failing (${cause}); what was saved before is kept`);
}

/** Tidies up after a failure, which stays the one to report. */
function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // The next save starts the draft afresh.
  }
}
