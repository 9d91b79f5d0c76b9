/** Stores what plays soon after it has changed, and brings it back after a power cut. */
import { messageOf } from "../checks.js";
import { dryRun } from "../controls/dry-run.js";
import type { PlayCommands } from "../controls/play-commands.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Report } from "../events.js";
import { restoringActions, stateJson } from "./state.js";

export interface RememberedState {
  readonly json: string;
  /** The instant up to which the `at` rules had acted, if the time was known. */
  readonly utcMs: number | undefined;
}

/** Where the state is kept. Each method throws an Error that says why when it fails. */
export interface StateStore {
  /** Undefined if there is none. */
  load(): RememberedState | undefined;
  /** Returns how long the next one must wait, for the flash to last. */
  store(state: RememberedState, nowMs: number): number;
  erase(): void;
}

/** A change is stored within 3 s, and the writing itself takes a little of that. */
const CHECK_EVERY_MS = 2750;

export class Rememberer {
  /** When `check` is due, in the runner's time. */
  dueMs = 0;
  /** What the board started with, until something else is stored. */
  loaded: RememberedState | undefined;
  readonly #store: StateStore;
  readonly #holder: ShowHolder;
  readonly #report: Report;
  /** The state that a restart would give. */
  #json: string | undefined;
  #isStored = false;
  /** Whether the stored instant is out of date, so that a restart would fire a rule a second time. */
  #timeIsStale = false;
  #hasFailed = false;

  constructor(store: StateStore, holder: ShowHolder, report: Report) {
    this.#store = store;
    this.#holder = holder;
    this.#report = report;
  }

  /** Reads what is stored. If it is damaged, or does not suit the show, it is dropped. */
  load(): void {
    try {
      const state = this.#store.load();
      if (state) for (const action of restoringActions(state.json)) dryRun(action, this.#holder);
      this.loaded = state;
      this.#json = state?.json;
      this.#isStored = state !== undefined;
    } catch (error) {
      this.#report({ kind: "state dropped", reason: messageOf(error) });
      this.erase();
    }
  }

  restore(player: PlayCommands): void {
    const { loaded } = this;
    if (!loaded) return;
    const playing = [...this.#holder.showState.tracks.lasting()];
    try {
      for (const action of restoringActions(loaded.json, playing)) this.#holder.actAsRule(action, player);
    } catch (error) {
      this.#report({ kind: "state dropped", reason: messageOf(error) });
    }
  }

  /** A show that is still as it started needs nothing stored, so that a later edit of its file is not hidden. */
  *noteStart(nowMs: number): Generator<undefined> {
    this.dueMs = nowMs + CHECK_EVERY_MS;
    try {
      this.#json ??= yield* stateJson(this.#holder.showState);
    } catch (error) {
      this.#fail(error);
    }
  }

  /** An `at` rule has fired, or the time has changed. */
  noteTimeRules(): void {
    this.#timeIsStale = this.#isStored;
  }

  erase(): void {
    this.loaded = this.#json = undefined;
    this.#isStored = this.#timeIsStale = false;
    try {
      this.#store.erase();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Stores the state if it has changed. */
  *check(nowMs: number, utcMs: number | undefined): Generator<undefined> {
    const { showState } = this.#holder;
    const { remember } = showState;
    let waitMs = 0;
    if (remember && (remember.mayHaveChanged || this.#timeIsStale || this.#hasFailed)) {
      remember.mayHaveChanged = false;
      try {
        const json = yield* stateJson(showState);
        if (json !== this.#json || this.#timeIsStale) waitMs = this.#write({ json, utcMs }, nowMs);
        this.#hasFailed = false;
      } catch (error) {
        this.#fail(error);
      }
    }
    this.dueMs = nowMs + Math.max(waitMs, CHECK_EVERY_MS);
  }

  #write(state: RememberedState, nowMs: number): number {
    // The text is kept, and is copied twice on its way out.
    this.#holder.showState.memory.checkRoomToPlay(3 * state.json.length);
    const waitMs = this.#store.store(state, nowMs);
    this.#json = state.json;
    this.#isStored = true;
    this.#timeIsStale = false;
    this.loaded = undefined;
    return waitMs;
  }

  /** A failure that lasts is reported once. */
  #fail(error: unknown): void {
    if (!this.#hasFailed) this.#report({ kind: "state not stored", reason: messageOf(error) });
    this.#hasFailed = true;
  }
}
