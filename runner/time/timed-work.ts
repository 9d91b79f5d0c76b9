/**
 * What a show does by the clock: it reads the clock chip, fires the `at` rules, and remembers its state. They are one
 * job because a start replays the past in its order: the rules up to the remembered state, that state, and the rules
 * since. It is made only for a show that needs it, and works in slices.
 */
import type { Board } from "../board.js";
import type { PlayCommands } from "../controls/play-commands.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Report } from "../events.js";
import { Rememberer, type StateStore } from "../remember/rememberer.js";
import { runToEnd, TimeSlice } from "../schedule/time-slice.js";
import type { ShowState } from "../show-state.js";
import type { Location } from "./sun.js";
import { type ClockReading, instantOfReading } from "./time-status.js";
import { type PastAct, Timekeeper } from "./timekeeper.js";
import { LARGEST_CORRECTION_MS, WallClock } from "./wall-clock.js";
import { toInstant, type Zone } from "./zone.js";

const SLICE_MS = 2;

export interface TimedWorkOptions {
  readonly board: Board;
  readonly clock: () => number;
  readonly holder: ShowHolder;
  /** What each rule's action is given. */
  readonly commands: PlayCommands;
  readonly report: Report;
  readonly stateStore: StateStore | undefined;
}

/** What the rules last caught up with. If any of it changes, so does the local time or the sun's. */
interface CaughtUp {
  readonly changeCount: number;
  readonly zone: Zone | undefined;
  readonly location: Location | undefined;
}

export class TimedWork {
  readonly wallClock: WallClock;
  readonly #options: TimedWorkOptions;
  readonly #timekeeper: Timekeeper;
  readonly #slice: TimeSlice;
  #rememberer: Rememberer | undefined;
  #work: Iterator<undefined> | undefined;
  /** Whether a definition or the time has changed since the work began. */
  #isOutdated = false;
  /** Whether the time was set for a show with no zone, and so is a local time that is kept as if it were UTC. */
  #lacksZone = false;
  #caughtUp: CaughtUp | undefined;
  /** The show whose start has been dealt with. */
  #show: ShowState | undefined;

  /** `startedShow` is the show that is already running, if there is one. */
  constructor(options: TimedWorkOptions, startedShow: ShowState | undefined) {
    const { board, clock, holder, commands, report } = options;
    this.wallClock = new WallClock(board, clock, report);
    this.#options = options;
    this.#timekeeper = new Timekeeper(holder, commands, clock, report);
    this.#slice = new TimeSlice(clock, SLICE_MS);
    this.#show = startedShow;
  }

  setTime(reading: ClockReading): void {
    const zone = this.#options.holder.showState.timetable?.zone;
    this.wallClock.set(instantOfReading(reading, zone));
    this.#lacksZone = zone === undefined;
  }

  /** The runner's time at which an `at` rule is next due. */
  get rulesDueMs(): number {
    return this.#show?.timetable ? this.wallClock.runnerMsAt(this.#timekeeper.dueMs) : Infinity;
  }

  /** Has `run` look at everything again. */
  review(): void {
    this.#isOutdated = true;
  }

  /** Does a slice of what is due. Returns when it is next due, which is 0 if it has not finished. */
  run(): number {
    // What is under way for the same show is finished first, so that no rule and no change is lost.
    if (this.#options.holder.showState !== this.#show && this.#isOutdated) this.#work = undefined;
    if (!this.#work) this.#isOutdated = false;
    const work = (this.#work ??= this.#doWhatIsDue());
    this.#slice.restart();
    while (!this.#slice.isOver) {
      if (!work.next().done) continue;
      this.#work = undefined;
      return this.#isOutdated ? 0 : this.#dueMs;
    }
    return 0;
  }

  /** Stores a change of state now, as the power may go before its turn comes. */
  storeState(): void {
    while (this.run() === 0);
    if (this.#rememberer) runToEnd(this.#rememberer.check(this.#options.clock(), this.wallClock.utcMs));
  }

  /** Erases the stored state. Nothing is stored again until the state changes. */
  forgetState(): void {
    this.#rememberer?.erase();
    if (this.#rememberer) runToEnd(this.#rememberer.noteStart(this.#options.clock()));
  }

  get #dueMs(): number {
    return Math.min(this.wallClock.chipDueMs, this.rulesDueMs, this.#rememberer?.dueMs ?? Infinity);
  }

  *#doWhatIsDue(): Generator<undefined> {
    const { clock, holder } = this.#options;
    const { showState } = holder;
    const { wallClock } = this;
    const isStart = showState !== this.#show;
    this.#followShow(showState);
    const zone = showState.timetable?.zone;
    if (zone && this.#lacksZone) {
      this.#lacksZone = false;
      wallClock.set(Math.ceil(toInstant(zone, wallClock.utcMs as number)));
    }
    wallClock.useChipOf(showState.rig.wiring);
    if (clock() >= wallClock.chipDueMs) yield* wallClock.checkChip();

    const { utcMs } = wallClock;
    if (utcMs !== undefined) yield* this.#followTimetable(showState, utcMs);
    else if (isStart) this.#rememberer?.restore(this.#options.commands);

    const rememberer = this.#rememberer;
    if (rememberer && isStart) yield* rememberer.noteStart(clock());
    else if (rememberer && clock() >= rememberer.dueMs) yield* rememberer.check(clock(), utcMs);
  }

  /** Only the show that the board starts with gets the stored state back. Any other drops it, as `remember off` does. */
  #followShow(showState: ShowState): void {
    const { stateStore, holder, report } = this.#options;
    const before = this.#show;
    this.#show = showState;
    if (showState !== before) this.#caughtUp = undefined;
    if (showState !== before || !showState.remember) {
      this.#rememberer?.erase();
      this.#rememberer = undefined;
    }
    if (!showState.remember || !stateStore || this.#rememberer) return;
    this.#rememberer = new Rememberer(stateStore, holder, report);
    if (before) this.#rememberer.erase();
    else this.#rememberer.load();
  }

  *#followTimetable({ timetable }: ShowState, utcMs: number): Generator<undefined> {
    const timekeeper = this.#timekeeper;
    const { firings } = timekeeper;
    const old = this.#caughtUp;
    const { changeCount } = this.wallClock;
    const { zone, location } = timetable ?? {};
    if (changeCount !== old?.changeCount || zone !== old.zone || location !== old.location) {
      this.#caughtUp = { changeCount, zone, location };
      if (timetable) yield* timekeeper.catchUp(timetable, utcMs, old ? undefined : this.#restoring(utcMs));
      else if (!old) this.#restoring(utcMs)?.act();
    }
    if (timetable) yield* timekeeper.fireDueRules(timetable, utcMs);
    if (timekeeper.firings !== firings) this.#rememberer?.noteTimeRules();
  }

  /** A state whose time was not known, or lies ahead, is taken to be older than every rule. */
  #restoring(nowUtcMs: number): PastAct | undefined {
    const rememberer = this.#rememberer;
    if (!rememberer?.loaded) return undefined;
    const { utcMs = Infinity } = rememberer.loaded;
    return {
      utcMs: utcMs <= nowUtcMs + LARGEST_CORRECTION_MS ? utcMs : -Infinity,
      act: () => rememberer.restore(this.#options.commands),
    };
  }
}
