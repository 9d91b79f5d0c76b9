/** Reads the inputs, and fires the rules that their levels, changes and gestures call for. It also runs `TimedWork`. */
import { messageOf } from "../checks.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Input } from "../rig/definitions.js";
import { CATCH_UP_MS, TimeSlice } from "../schedule/time-slice.js";
import type { ShowState } from "../show-state.js";
import { TimedWork, type TimedWorkOptions } from "../time/timed-work.js";
import { followKnobs } from "./follow.js";
import { type Contact, type InputListener, Inputs } from "./inputs.js";
import { type Gesture, GESTURES, type Rule } from "./rule.js";
import { StartingPlayer } from "./starting-player.js";
import { firesAtStart, meetsChange, meetsGesture, meetsLevel } from "./triggers.js";

/** The rules of one change should appear in one frame, so they get more time than other work that is behind. */
const FIRING_MS = 3 * CATCH_UP_MS;
/** The time that a pull-up needs to lift a pin that has just been opened. */
const PULL_UP_MS = 1;

export type DispatcherOptions = TimedWorkOptions;

export class RuleDispatcher implements InputListener {
  readonly inputs: Inputs;
  /** Set when a rule answers a latched edge, which must be seen at once. The scheduler clears it. */
  declare wantsFrameNow?: boolean;
  /** Both come with the first show that has anything to do with the clock, or when the time is set. */
  declare timedWork?: TimedWork;
  declare private timedDueMs?: number;
  readonly #options: DispatcherOptions;
  readonly #holder: ShowHolder;
  readonly #slice: TimeSlice;
  /** The rules that are still to fire, in order. Inputs are not read until it is empty, so it cannot grow. */
  readonly #queue: Rule[] = [];
  /** Whether the last poll left rules in the queue. The length of an array is slow to read on XS. */
  #isFiring = false;
  #queuedShow: ShowState | undefined;
  /** True until all that must act before the show's first frame has. */
  #isStarting = true;
  /** The show's `editCount` when every rule had seen its input. */
  #settledEditCount = -1;

  constructor(options: DispatcherOptions) {
    this.inputs = new Inputs(options.board, options.report, this);
    this.#options = options;
    this.#holder = options.holder;
    this.#slice = new TimeSlice(options.clock, FIRING_MS);
  }

  /** When `poll` is next due. */
  get dueMs(): number {
    const { dueMs } = this.inputs;
    const { timedDueMs = dueMs } = this;
    return this.#isFiring ? 0 : timedDueMs < dueMs ? timedDueMs : dueMs;
  }

  /** Whether the show has anything that must act before its first frame. */
  get hasStartingWork(): boolean {
    const { showState } = this.#holder;
    return showState.rules.length > 0 || Boolean(showState.follows?.length) || usesClock(showState);
  }

  /** `startedShow` is the last show that has had a frame. With `always`, the work is made even if no show needs it. */
  reviewTimedWork(startedShow: ShowState | undefined, always = false): void {
    if (always || usesClock(this.#holder.showState))
      this.timedWork ??= new TimedWork(this.#options, startedShow);
    if (!this.timedWork) return;
    this.timedWork.review();
    this.timedDueMs = 0;
  }

  /** Reads the inputs and fires rules, for a bounded time. Returns whether the show may have frames. */
  poll(nowMs: number): boolean {
    const queue = this.#queue;
    const { showState } = this.#holder;
    if (showState !== this.#queuedShow) {
      // The rules of a show that has been replaced are gone, and those of the new one must see their inputs.
      queue.length = 0;
      this.#isFiring = false;
      this.#queuedShow = showState;
      this.#settledEditCount = -1;
      this.#isStarting = true;
    }
    if (this.timedWork && !this.#runTimedWork(this.timedWork, nowMs)) return false;
    if (queue.length === 0) {
      if (nowMs < this.inputs.dueMs) return this.#endStart(this.inputs.contacts.length === 0);
      // A new rule must meet the level that its input had, before it hears of a change.
      if (showState.editCount !== this.#settledEditCount) this.#meetNewRules();
      this.inputs.poll(nowMs, !this.#isStarting);
      if (showState.editCount !== this.#settledEditCount) this.#meetNewRules();
      if (queue.length === 0) return this.#endStart(true);
    }
    this.#slice.restart();
    while (queue.length > 0 && !this.#slice.isOver) this.#fire(queue.shift() as Rule);
    this.#isFiring = queue.length > 0;
    return this.#endStart(!this.#isFiring);
  }

  /** Reads the inputs and fires all their rules, for a caller that cannot wait. */
  fireAllNow(nowMs: number): void {
    this.#options.board.delay(PULL_UP_MS);
    if (this.inputs.contacts.length > 0) this.inputs.dueMs = 0;
    for (let done = false; !done;) done = this.poll(nowMs + PULL_UP_MS);
  }

  onChange({ input, high = false, knob }: Contact): void {
    const { rules } = this.#holder.showState;
    if (knob) followKnobs(this.#holder, this.inputs);
    else this.#options.report({ kind: "input", input: input.name, high });
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if (rule.input !== input.name || !rule.hasSeenInput) continue;
      if (!knob && rule.repeatsAtStart) rule.repeatsAtStart = undefined;
      if (knob ? meetsLevel(rule, knob.level ?? 0, knob.halfBand) : meetsChange(rule, high))
        this.#queue.push(rule);
    }
  }

  onGesture({ name, debounceMs }: Input, gesture: Gesture, nowMs: number): void {
    for (let i = 0, { rules } = this.#holder.showState, { length } = rules; i < length; i++) {
      if (rules[i].input !== name || !meetsGesture(rules[i], gesture, nowMs)) continue;
      this.#queue.push(rules[i]);
      if (debounceMs === 0 && (gesture === "pressed" || gesture === "released")) this.wantsFrameNow = true;
    }
  }

  awaitsDouble({ name }: Input): boolean {
    for (let i = 0, { rules } = this.#holder.showState, { length } = rules; i < length; i++)
      if (rules[i].condition === "double" && rules[i].input === name) return true;
    return false;
  }

  onEdge(): void {
    this.#holder.listener?.rulesAreDue();
  }

  /** Returns whether the inputs may have their turn. At a start they act on top of the past, so they wait for it. */
  #runTimedWork(timedWork: TimedWork, nowMs: number): boolean {
    if (nowMs >= (this.timedDueMs ?? 0)) this.timedDueMs = timedWork.run();
    return this.timedDueMs !== 0 || !this.#isStarting;
  }

  /** Returns whether the start is over. */
  #endStart(isDone: boolean): boolean {
    if (isDone) this.#isStarting = false;
    return !this.#isStarting;
  }

  /** Shows each new rule and `follow` the level that its input has, once that has been read. */
  #meetNewRules(): void {
    const { rules, editCount } = this.#holder.showState;
    let isSettled = true;
    for (const rule of rules) {
      const contact = rule.hasSeenInput ? undefined : this.inputs.named(rule.input);
      if (contact && meetsFirstLevel(rule, contact, this.inputs)) this.#queue.push(rule);
      isSettled &&= rule.hasSeenInput;
    }
    followKnobs(this.#holder, this.inputs);
    if (isSettled) this.#settledEditCount = editCount;
  }

  #fire(rule: Rule): void {
    const holder = this.#holder;
    // A command may have removed the rule while it waited.
    if (!holder.showState.rules.includes(rule)) return;
    const change = { master: 0, flipsBlackout: false, reversed: rule.reversed };
    try {
      holder.actAsRule(
        rule.action,
        this.#isStarting ? new StartingPlayer(holder) : this.#options.commands,
        change,
      );
    } catch (error) {
      this.#options.report({ kind: "rule failed", input: rule.input, reason: messageOf(error) });
    }
    if (firesAtStart(rule) && (change.master !== 0 || change.flipsBlackout)) rule.repeatsAtStart = change;
  }
}

function usesClock({ timetable, remember, rig }: ShowState): boolean {
  return (timetable ?? remember ?? rig.wiring.clockChip) !== undefined;
}

/** Whether a new rule fires for the level found. If its input has not been read yet, the rule stays new. */
function meetsFirstLevel(rule: Rule, contact: Contact, inputs: Inputs): boolean {
  const { high, knob } = contact;
  if (high === undefined && knob?.level === undefined) return false;
  rule.hasSeenInput = true;
  if (knob) return meetsLevel(rule, knob.level ?? 0, knob.halfBand);
  if (GESTURES.includes(rule.condition as Gesture)) inputs.watchGestures(contact);
  return rule.condition === (high ? "high" : "low");
}
