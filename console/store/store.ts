/** Keeps the saved show, so that a power cut at any moment leaves the old one or the new one whole. */
import { messageOf, runToEnd } from "../../runner/index.js";
import type { Storage } from "../ports.js";
import { encodeShow, findProblem, decodeShow, salvageShow } from "./format.js";

const SAVED = "saved.show";
const TEMPORARY = "saving.tmp";

export type LoadResult = undefined | { lines: Iterable<string> } | { problem: string };

export class ShowStore {
  readonly #storage: Storage;
  readonly #keepAlive: (() => void) | undefined;
  /** There is one draft file, so there can be only one save at a time. */
  #saving = false;

  /** `keepAlive` is called during long work that is not done in slices. */
  constructor(storage: Storage, keepAlive?: () => void) {
    this.#storage = storage;
    this.#keepAlive = keepAlive;
  }

  /** Replaces the saved show, or throws an Error that says why and keeps the old one. */
  save(lines: Iterable<string>): void {
    runToEnd(this.saveInSlices(lines), this.#keepAlive);
  }

  /** The same, with a pause after each short piece of work. Ending it early keeps the old show too. */
  *saveInSlices(lines: Iterable<string>): Generator<undefined> {
    if (this.#saving) throw new Error("another save is under way");
    const storage = this.#storage;
    let renamed = false;
    this.#saving = true;
    try {
      yield* this.writeDraft(lines);
      yield* this.verifyDraft();
      onMedium(() => storage.rename(TEMPORARY, SAVED));
      renamed = true;
    } finally {
      this.#saving = false;
      if (!renamed) ignoringFailure(() => storage.remove(TEMPORARY));
    }
  }

  /** Undefined when nothing is saved. The checksum is verified at once; the lines are read as they are asked for. */
  load(): LoadResult {
    const storage = this.#storage;
    try {
      if (storage.size(SAVED) === undefined) return undefined;
      const problem = runToEnd(findProblem(storage, SAVED), this.#keepAlive);
      return problem ? { problem: `the saved show ${problem}` } : { lines: this.lines(decodeShow, SAVED) };
    } catch (error) {
      return { problem: `the saved show cannot be read: ${messageOf(error)}` };
    }
  }

  /** The lines of the saved show, if there is one. Verifying it would hold up frames. */
  unverifiedLines(): Iterable<string> {
    return salvageShow(this.#storage, SAVED);
  }

  /** Moves the saved show, if there is one, out of the way of the next start. Throws if the medium fails. */
  setAside(): void {
    if (this.#storage.size(SAVED) === undefined) return;
    this.#storage.rename(SAVED, asideName(this.countAside() + 1));
  }

  /** Erases the saved show, and those set aside, newest first so that a power cut leaves no gap. */
  erase(): void {
    this.#storage.remove(SAVED);
    for (let number = this.countAside(); number > 0; number--) this.#storage.remove(asideName(number));
  }

  /** The lines of the show that was last set aside, unverified; undefined if none was. */
  loadAside(): Iterable<string> | undefined {
    const count = this.countAside();
    return count === 0 ? undefined : this.lines(salvageShow, asideName(count));
  }

  private *writeDraft(lines: Iterable<string>): Generator<undefined> {
    const file = onMedium(() => this.#storage.create(TEMPORARY));
    let complete = false;
    try {
      yield;
      for (const bytes of encodeShow(lines)) {
        if (bytes) onMedium(() => file.write(bytes));
        yield;
      }
      complete = true;
    } finally {
      if (!complete) ignoringFailure(() => file.close());
    }
    onMedium(() => file.close());
  }

  private *verifyDraft(): Generator<undefined> {
    const check = findProblem(this.#storage, TEMPORARY);
    for (;;) {
      yield;
      const { done, value: problem } = onMedium(() => check.next());
      if (problem) throw mediumError(`the new copy ${problem}`);
      if (done) return yield;
    }
  }

  /** Lines that can be gone through more than once. */
  private lines(read: typeof decodeShow, name: string): Iterable<string> {
    return { [Symbol.iterator]: () => read(this.#storage, name)[Symbol.iterator]() };
  }

  private countAside(): number {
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

/** Cleans up after a failure, which stays the one to report. */
function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch {
    // The next save starts the draft afresh.
  }
}
