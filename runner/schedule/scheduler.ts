/**
 * Decides what runs next. Everything that the firmware does is called from here, in this order:
 *
 * 1. Garbage collection, if it is due and no command is under way.
 * 2. The show's own work, in `tick`: hardware for a changed rig, inputs and their rules, steps that are due, a
 *    frame, and health checks.
 * 3. The console, a slice at a time, until the show has something due. A frame that a health check has made late goes
 *    before it.
 * 4. The show's own work again, so that what a command changed is seen at once.
 *
 * No piece of work may hold the others up, so what can be long comes in slices that are bounded by time: rules,
 * steps that have fallen behind, scenes that follow a new rig, and the console's replies and saves.
 *
 * A command goes first, so that it reaches its LED quickly:
 *
 * - When input has just arrived, steps 1 and 2 are skipped.
 * - If input arrives while a frame is computed, it is read first and the frame is computed again.
 * - Health checks are put off while input waits.
 * - The frame after a `set` or `effect` starts with that chip.
 */
import type { ChangeListener, ShowHolder } from "../controls/show-holder.js";
import type { RuleDispatcher } from "../inputs/rule-dispatcher.js";
import type { Renderer } from "../renderer.js";
import { Pacer } from "./pacer.js";

/** The longest that a health check is put off after a frame, in case a command came while that was sent. */
const HEALTH_DELAY_AFTER_FRAME_MS = 20;
/** The longest that a health check is put off while a command is waiting. */
const HEALTH_DELAY_FOR_COMMAND_MS = 100;
/** A frame that is this late, as after a garbage collection, is not held back for a command. */
const LATEST_FRAME_TO_HOLD_BACK_MS = 7;
/** A frame that a health check has made this late goes before the console. */
const LATE_FRAME_MS = 2;
/** Garbage collection is put off for this long after input has arrived. */
const READING_A_COMMAND_MS = 20;
/** With nothing due, the show still gets a turn this often, to act on what the console's commands have changed. */
const LONGEST_CONSOLE_TURN_MS = 10;
/** Where time stands still, as on virtual chips, the console's turn ends after this many slices. */
const MOST_CONSOLE_SLICES = 64;
/** When frames take all the time, the console gets one millisecond for this many of theirs. */
const SHOW_MS_PER_CONSOLE_MS = 4;

/** Where commands come from. */
export interface CommandSource {
  /** Whether input has arrived that has not been read. */
  readonly waiting?: boolean;
}

/** The work that shares the processor with the show. */
export interface OtherWork {
  readonly input: CommandSource;
  /** Does one short slice of work, and returns the ms until the next is due. */
  readonly console: { service(nowMs: number): number };
  readonly memory: { readonly collectionDue: boolean; collectGarbage(): void; measureGarbage(): void };
}

export class Scheduler implements ChangeListener {
  readonly pacer = new Pacer();
  /** Called when something falls due sooner than `run` or `tick` last said. */
  onWorkAdded: (() => void) | undefined;
  readonly #clock: () => number;
  readonly #holder: ShowHolder;
  readonly #renderer: Renderer;
  readonly #rules: RuleDispatcher;
  #otherWork: OtherWork | undefined;
  #running = false;

  /** Whether a command has changed the show since it was last updated. */
  #showChanged = true;
  /** The show whose rules have acted on the levels that their inputs had at its start. */
  #startedShow: object | undefined;
  /** When the show next changes by itself. */
  #updateDueMs = Infinity;
  /** When `tick` and the console are next due. */
  #tickDueMs = 0;
  #consoleDueMs = 0;
  /** A channel that a command has set, and that no frame has shown yet. */
  #urgentChannel: number | undefined;
  /** Whether the frame that is due was computed and then held back for a command. That happens once at most. */
  #frameHeldBack = false;
  /** Whether a health check has run since the last frame. */
  #healthWasChecked = false;
  #inputArrivedMs = 0;

  constructor(clock: () => number, holder: ShowHolder, renderer: Renderer, rules: RuleDispatcher) {
    this.#clock = clock;
    this.#holder = holder;
    this.#renderer = renderer;
    this.#rules = rules;
    holder.listener = this;
  }

  /** Gives `run` its work, or with undefined ends it. */
  setOtherWork(otherWork: OtherWork | undefined): void {
    this.#otherWork = otherWork;
  }

  showChanged(): void {
    this.#showChanged = true;
    this.#wake();
  }

  channelSet(channel: number): void {
    this.#urgentChannel = channel;
  }

  /** The console has output to send. */
  consoleHasWork(): void {
    this.#consoleDueMs = 0;
    this.#wake();
  }

  /** Does all that is due, and returns when to call it again. */
  run(inputArrived: boolean): number {
    const work = this.#otherWork;
    if (!work) return Infinity;
    this.#running = true;
    try {
      let nowMs = this.#clock();
      if (inputArrived) {
        this.#consoleDueMs = 0;
        this.#inputArrivedMs = nowMs;
      } else if (work.memory.collectionDue && !this.#commandIsUnderWay(nowMs)) {
        work.memory.collectGarbage();
        nowMs = this.#clock();
      }
      if (!inputArrived || this.#showChanged) this.#tickDueMs = this.tick(nowMs, work.input);
      if (this.#consoleDueMs < Infinity && this.#serveConsole(work, nowMs) && this.#otherWork) {
        this.#tickDueMs = this.tick(this.#clock(), work.input);
        work.memory.measureGarbage();
      }
    } finally {
      this.#running = false;
    }
    if (work.memory.collectionDue) return 0;
    return this.#tickDueMs < this.#consoleDueMs ? this.#tickDueMs : this.#consoleDueMs;
  }

  /** Does the show's own work that is due, and returns when it next has some. */
  tick(nowMs: number, input?: CommandSource): number {
    const { pacer } = this;
    const renderer = this.#renderer;
    const rules = this.#rules;
    if (this.#showChanged) renderer.updateHardware(nowMs);
    if (nowMs >= rules.dueMs) this.#pollRules(nowMs);
    if (this.#awaitsStartingRules()) return Math.min(rules.dueMs, nowMs + 1);
    if (this.#showChanged || nowMs >= this.#updateDueMs) this.#updateShow(nowMs);

    const frameIsDue = nowMs >= pacer.dueMs;
    if (frameIsDue && !this.#showFrame(nowMs, input)) return nowMs;

    const healthLateMs = nowMs - renderer.health.dueMs;
    if (healthLateMs >= 0 && this.#mayCheckHealth(healthLateMs, frameIsDue, input)) {
      renderer.checkHealth(nowMs);
      this.#healthWasChecked = true;
    }
    return this.#showChanged
      ? nowMs
      : Math.min(pacer.dueMs, renderer.health.dueMs, rules.dueMs, this.#updateDueMs);
  }

  /** Puts any change on the chips now, rather than in the next frame. */
  flush(): void {
    const nowMs = this.#clock();
    this.#renderer.openWaitingChips(nowMs, true);
    if (this.#awaitsStartingRules()) this.#fireStartingRules(nowMs);
    if (this.#showChanged) this.#updateShow(nowMs);
    if (this.pacer.requested) this.#showFrame(nowMs);
  }

  /** Takes one frame of a stream, and has it shown as promptly as a command. */
  receiveStream(values: Uint8Array, from: number, to: number): void {
    const { showState } = this.#holder;
    const { stream } = showState;
    const nowMs = this.#clock();
    if (this.#showChanged || nowMs >= this.#updateDueMs) this.#updateShow(nowMs);
    if (!showState.takesStreams()) return;
    const begins = stream.receive(showState.canvas, values, from, to, nowMs - showState.epochMs);
    if (begins) this.#showChanged = true;
    this.pacer.request(showState.fps, this.#renderer.needsFrames, true);
    this.#wake();
  }

  #pollRules(nowMs: number): void {
    // An app's rule may replace the show, whose own rules have then not acted yet.
    const { showState } = this.#holder;
    if (this.#rules.poll(nowMs)) this.#startedShow = showState;
  }

  /** A new show gets no frame before its rules have seen the inputs, so that what they darken is never lit. */
  #awaitsStartingRules(): boolean {
    const { showState } = this.#holder;
    if (showState === this.#startedShow) return false;
    if (showState.rules.length === 0) this.#startedShow = showState;
    return showState !== this.#startedShow;
  }

  #fireStartingRules(nowMs: number): void {
    this.#renderer.updateHardware(nowMs);
    this.#rules.fireAllNow(nowMs);
    this.#startedShow = this.#holder.showState;
  }

  /** While `run` is running it will see the new work itself. */
  #wake(): void {
    if (this.#running) return;
    this.#consoleDueMs = 0;
    this.onWorkAdded?.();
  }

  /**
   * Gives the console one slice, and more while the show has nothing due. Even a show that is always due leaves it a
   * share of the time that the show has just taken. Returns whether the console was due at all.
   */
  #serveConsole({ console }: OtherWork, showStartMs: number): boolean {
    let nowMs = this.#clock();
    if (nowMs - this.pacer.dueMs >= LATE_FRAME_MS && this.#healthWasChecked) {
      this.#showLateFrame(nowMs);
      nowMs = this.#clock();
    }
    const shareEndMs = nowMs + (nowMs - showStartMs) / SHOW_MS_PER_CONSOLE_MS;
    const endMs = Math.min(
      Math.max(this.#tickDueMs, shareEndMs),
      Math.max(shareEndMs, nowMs + LONGEST_CONSOLE_TURN_MS),
    );
    let slices = 0;
    while (nowMs >= this.#consoleDueMs && this.#otherWork) {
      this.#consoleDueMs = Infinity;
      const waitMs = console.service(nowMs);
      this.#consoleDueMs = Math.min(this.#consoleDueMs, nowMs + waitMs);
      if (++slices >= MOST_CONSOLE_SLICES || this.#consoleDueMs === Infinity) break;
      nowMs = this.#clock();
      if (nowMs >= endMs) break;
    }
    return slices > 0;
  }

  /** A health check and a slice of the console would together leave too long a gap between two frames. */
  #showLateFrame(nowMs: number): void {
    if (this.#awaitsStartingRules()) return;
    if (this.#showChanged || nowMs >= this.#updateDueMs) this.#updateShow(nowMs);
    this.#showFrame(nowMs);
  }

  /** Whether a command is still being read, or has not reached its LED. A long reply does not count. */
  #commandIsUnderWay(nowMs: number): boolean {
    const beingRead = nowMs >= this.#consoleDueMs && nowMs - this.#inputArrivedMs < READING_A_COMMAND_MS;
    return beingRead || this.#urgentChannel !== undefined;
  }

  #updateShow(nowMs: number): void {
    const renderer = this.#renderer;
    const byCommand = this.#showChanged;
    renderer.updateHardware(nowMs);
    this.#showChanged = false;
    this.#updateDueMs = renderer.updateShow(nowMs);
    this.pacer.request(this.#holder.showState.fps, renderer.needsFrames, byCommand);
    // An engine's new settings must go out with the levels that suit them, before anything else flushes the drivers.
    if (renderer.enginesChanged) this.pacer.dueMs = nowMs;
  }

  /** Returns false if the frame was held back for a command. It then stays due. */
  #showFrame(nowMs: number, input?: CommandSource): boolean {
    const renderer = this.#renderer;
    renderer.computeFrame(nowMs);
    this.#frameHeldBack = input?.waiting === true && this.#mayHoldFrameBack();
    if (this.#frameHeldBack) return false;
    const firstChannel = this.#urgentChannel;
    this.#urgentChannel = undefined;
    this.#healthWasChecked = false;
    this.pacer.startFrame(nowMs);
    renderer.sendFrame(firstChannel);
    return true;
  }

  /** A frame goes out regardless if it is late, or carries an earlier command, a stream, or an engine's new settings. */
  #mayHoldFrameBack(): boolean {
    if (this.#frameHeldBack || this.#urgentChannel !== undefined) return false;
    if (this.#clock() - this.pacer.dueMs >= LATEST_FRAME_TO_HOLD_BACK_MS) return false;
    return !this.#holder.showState.stream.active && !this.#renderer.enginesChanged;
  }

  #mayCheckHealth(lateMs: number, afterFrame: boolean, input?: CommandSource): boolean {
    if (afterFrame && lateMs < HEALTH_DELAY_AFTER_FRAME_MS) return false;
    return lateMs >= HEALTH_DELAY_FOR_COMMAND_MS || !input?.waiting;
  }
}
