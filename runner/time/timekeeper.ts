/** Fires a show's `at` rules, and makes up for those that fell due while the time was not known. */
import { messageOf } from "../checks.js";
import type { PlayCommands } from "../controls/play-commands.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Report } from "../events.js";
import { DAY_MS } from "./calendar.js";
import { CatchUpPlayer } from "./catch-up-player.js";
import { settingsOf } from "./timed-settings.js";
import { ruleTimeText, type TimeRule, type Timetable } from "./timetable.js";

const CATCH_UP_SPAN_MS = 7 * DAY_MS;
/** Shows that were started in the past get this many slices to reach the present unseen. */
const MOST_SETTLING_SLICES = 50;

/** Something besides the rules that happened in the past, and takes its place among them. */
export interface PastAct {
  readonly utcMs: number;
  act(): void;
}

export class Timekeeper {
  /** The instant at which `fireDueRules` next has work. */
  dueMs = Infinity;
  /** Goes up with each rule that fires. */
  firings = 0;
  readonly #holder: ShowHolder;
  readonly #commands: PlayCommands;
  readonly #clock: () => number;
  readonly #report: Report;

  constructor(holder: ShowHolder, commands: PlayCommands, clock: () => number, report: Report) {
    this.#holder = holder;
    this.#commands = commands;
    this.#clock = clock;
    this.#report = report;
  }

  /**
   * Takes the state that the last week's rules would have left. The commands that are made up for each replace a
   * part of the state, so only the last firing of each rule counts.
   */
  *catchUp(timetable: Timetable, utcMs: number, other?: PastAct): Generator<undefined> {
    const acts: PastAct[] = [];
    const startMs = this.#clock();
    for (const rule of timetable.rules) {
      const lastMs = yield* timetable.search(rule, utcMs, -1);
      const act = (): void =>
        this.#fire(rule, new CatchUpPlayer(this.#holder, utcMs - lastMs + this.#clock() - startMs));
      if (utcMs - lastMs < CATCH_UP_SPAN_MS) insertInOrder(acts, { utcMs: lastMs, act });
      rule.doneMs = utcMs;
      rule.dueMs = undefined;
    }
    if (other) insertInOrder(acts, other);
    for (const past of acts) {
      yield;
      past.act();
    }
    for (let slices = 0; slices < MOST_SETTLING_SLICES && !this.#showsAreUpToDate(); slices++) yield;
  }

  /** Fires the rules that are due at `utcMs`, in their order, and works out when each is due next. */
  *fireDueRules(timetable: Timetable, utcMs: number): Generator<undefined> {
    const { rules } = timetable;
    for (;;) {
      for (const rule of rules) {
        // A rule that had no instant within a week, as in a polar night, looks again each day.
        if (rule.dueMs === Infinity && utcMs - (rule.doneMs ?? 0) >= DAY_MS)
          rule.dueMs = rule.doneMs = undefined;
        rule.dueMs ??= yield* timetable.search(rule, (rule.doneMs ??= utcMs), 1);
      }
      const dueMs = rules.reduce((least, rule) => Math.min(least, rule.dueMs ?? Infinity), Infinity);
      this.dueMs = Math.min(dueMs, utcMs + DAY_MS);
      if (dueMs > utcMs) return;
      for (const rule of rules) {
        if (rule.dueMs !== dueMs) continue;
        rule.doneMs = dueMs;
        rule.dueMs = undefined;
        this.#fire(rule, this.#commands);
        yield;
      }
    }
  }

  #fire(rule: TimeRule, commands: PlayCommands): void {
    const { showState } = this.#holder;
    // A command may have removed the rule while it waited.
    if (!showState.timetable?.rules.includes(rule)) return;
    const before = settingsOf(showState);
    this.firings++;
    try {
      this.#holder.actAsRule(rule.action, commands);
    } catch (error) {
      this.#report({ kind: "time rule failed", time: ruleTimeText(rule), reason: messageOf(error) });
    }
    showState.timetable.settings.noteRule(before, settingsOf(showState));
  }

  #showsAreUpToDate(): boolean {
    const { showState } = this.#holder;
    const showMs = this.#clock() - showState.epochMs;
    showState.update(showMs);
    return showState.nextChangeMs > showMs;
  }
}

/** Acts of one instant keep the order in which they came. */
function insertInOrder(acts: PastAct[], act: PastAct): void {
  const later = acts.findIndex(({ utcMs }) => utcMs > act.utcMs);
  acts.splice(later < 0 ? acts.length : later, 0, act);
}
