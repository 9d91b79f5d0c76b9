/** Reads the inputs, and fires the rules that their levels and changes call for. */
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { PlayCommands } from "../controls/play-commands.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Report } from "../events.js";
import { CATCH_UP_MS, TimeSlice } from "../schedule/time-slice.js";
import type { ShowState } from "../show-state.js";
import { type Contact, Inputs } from "./inputs.js";
import type { Rule } from "./rule.js";

/** The rules of one change should appear in one frame, so they get more time than other work that is behind. */
const FIRING_MS = 3 * CATCH_UP_MS;
/** The time that a pull-up needs to lift a pin that has just been opened. */
const PULL_UP_MS = 1;

export interface DispatcherOptions {
  readonly board: Board;
  readonly clock: () => number;
  readonly holder: ShowHolder;
  /** What each rule's action is given. */
  readonly commands: PlayCommands;
  readonly report: Report;
}

export class RuleDispatcher {
  readonly inputs: Inputs;
  readonly #options: DispatcherOptions;
  readonly #holder: ShowHolder;
  readonly #slice: TimeSlice;
  /** The rules that are still to fire, in order. Inputs are not read until it is empty, so it cannot grow. */
  readonly #queue: Rule[] = [];
  #queuedShow: ShowState | undefined;

  constructor(options: DispatcherOptions) {
    this.inputs = new Inputs(options.board, options.report, (contact) => this.#onChange(contact));
    this.#options = options;
    this.#holder = options.holder;
    this.#slice = new TimeSlice(options.clock, FIRING_MS);
  }

  /** When `poll` is next due. */
  get dueMs(): number {
    return this.#queue.length > 0 ? 0 : this.inputs.dueMs;
  }

  /** Reads the inputs and fires rules, for a bounded time. Returns whether all have fired. */
  poll(nowMs: number): boolean {
    const queue = this.#queue;
    const { showState } = this.#holder;
    if (showState !== this.#queuedShow) {
      // The rules of a show that has been replaced are gone, and those of the new one must see their inputs.
      queue.length = 0;
      this.#queuedShow = showState;
    }
    if (queue.length === 0) {
      // A new rule must meet the level that its input had, before it hears of a change.
      this.#queueForFirstLevels();
      this.inputs.poll(nowMs);
      this.#queueForFirstLevels();
      if (queue.length === 0) return true;
    }
    this.#slice.restart();
    while (queue.length > 0 && !this.#slice.isOver) this.#fire(queue.shift() as Rule);
    return queue.length === 0;
  }

  /** Reads the inputs and fires all their rules, for a caller that cannot wait. */
  fireAllNow(nowMs: number): void {
    this.#options.board.delay(PULL_UP_MS);
    for (let done = false; !done;) done = this.poll(nowMs);
  }

  #queueForFirstLevels(): void {
    const { rules } = this.#holder.showState;
    for (let i = 0; i < rules.length; i++) if (!rules[i].hasSeenInput) this.#queueForFirstLevel(rules[i]);
  }

  #queueForFirstLevel(rule: Rule): void {
    const high = this.inputs.contacts.find(({ input }) => input.name === rule.input)?.high;
    if (high === undefined) return;
    rule.hasSeenInput = true;
    if (rule.edge === (high ? "high" : "low")) this.#queue.push(rule);
  }

  #onChange({ input, high = false }: Contact): void {
    this.#options.report({ kind: "input", input: input.name, high });
    for (const rule of this.#holder.showState.rules) {
      if (rule.input !== input.name) continue;
      if (rule.repeatsAtStart) rule.repeatsAtStart = undefined;
      if (high === (rule.edge === "high" || rule.edge === "rises")) this.#queue.push(rule);
    }
  }

  #fire(rule: Rule): void {
    const holder = this.#holder;
    // A command may have removed the rule while it waited.
    if (!holder.showState.rules.includes(rule)) return;
    const change = (holder.ruleChange = { master: 0, flipsBlackout: false });
    try {
      rule.action(this.#options.commands);
    } catch (error) {
      this.#options.report({ kind: "rule failed", input: rule.input, reason: messageOf(error) });
    } finally {
      holder.ruleChange = undefined;
    }
    const firesAtStart = rule.edge === "high" || rule.edge === "low";
    if (firesAtStart && (change.master !== 0 || change.flipsBlackout)) rule.repeatsAtStart = change;
  }
}
