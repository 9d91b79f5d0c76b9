/**
 * Decides what runs next. Everything that the firmware does is called from here, in this order:
 *
 * 1. Garbage collection, if it is due and no command is under way.
 * 2. The show's own work, in `tick`: hardware for a changed rig, rules of inputs and of the clock, health checks,
 *    steps that are due, and a frame.
 * 3. The console, a slice at a time, until the show has something due.
 * 4. The show's own work again, so that what a command changed is seen at once.
 *
 * No piece of work may hold the others up, so what can be long comes in slices that are bounded by time: rules,
 * steps that have fallen behind, scenes that follow a new rig, and the console's replies and saves.
 *
 * On a board, a frame's bytes go out in the background while all of this goes on. The next frame is computed before
 * they are out, but not so early that it would wait long for the wires. Health checks need the wires too, so they
 * take the gaps between frames.
 *
 * A lone command reaches its LED quickly because steps 1 and 2 are skipped when it arrives, because the pacer gives it
 * a frame at once, and because that frame starts with its chip. A run of commands takes what time the frames leave.
 *
 * When many tracks step at once, frames keep their beat in between, and a run of commands waits for the last step.
 *
 * An edge on a latched pin goes before all else. Steps, the reading of error flags and the console give way to it, and
 * its rules get their frame before the steps that are due.
 */
import type { ChangeListener, ShowHolder } from "../controls/show-holder.js";
import type { Inputs } from "../inputs/inputs.js";
import type { RuleDispatcher } from "../inputs/rule-dispatcher.js";
import type { Renderer } from "../renderer.js";
import type { ShowState } from "../show-state.js";
import { Pacer } from "./pacer.js";
import type { Interruption } from "./time-slice.js";

/** The longest that a health check, a step or a frame gives way to more urgent work. */
const LONGEST_DELAY_MS = 50;
/** Work that needs the wires starts this long before they are free. It is about the time to compute a large frame. */
const WIRES_LEAD_MS = 5;
/** A frame that is this late goes before any other work. */
const LATE_FRAME_MS = 4;
/** However long frames take, other work gets this long between two. */
const LEAST_BETWEEN_FRAMES_MS = 2;
/** Input after a pause this long is a lone command. Garbage collection waits as long after input. */
const QUIET_INPUT_MS = 20;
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

export class Scheduler implements ChangeListener, Interruption {
  readonly pacer = new Pacer();
  /** Called when something falls due sooner than `run` or `tick` last said. */
  onWorkAdded: (() => void) | undefined;
  readonly #clock: () => number;
  readonly #holder: ShowHolder;
  readonly #renderer: Renderer;
  readonly #rules: RuleDispatcher;
  readonly #inputs: Inputs;
  #otherWork: OtherWork | undefined;
  #running = false;

  /** Whether a command has changed the show since it was last updated. */
  #showChanged = true;
  /** The show whose rules have acted on the levels that their inputs had at its start. */
  #startedShow: ShowState | undefined;
  /** When the show next changes by itself. */
  #updateDueMs = Infinity;
  /** When `tick` and the console are next due. */
  #tickDueMs = 0;
  #consoleDueMs = 0;
  /** A channel that a command has set, and that no frame has shown yet. */
  #urgentChannel: number | undefined;
  /** When the last frame was handed to the wires, and when its bytes will be out. */
  #frameEndMs = 0;
  #wiresFreeMs = 0;
  #inputArrivedMs = 0;
  /** When the steps that are being taken must give way to a frame. */
  #stepsEndMs = 0;
  /** Whether the last update was interrupted. */
  #stepsAreLeft = false;

  constructor(clock: () => number, holder: ShowHolder, renderer: Renderer, rules: RuleDispatcher) {
    this.#clock = clock;
    this.#holder = holder;
    this.#renderer = renderer;
    this.#rules = rules;
    this.#inputs = rules.inputs;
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

  /** With `always`, the time is kept even for a show that does not use it. */
  timedWorkChanged(always = false): void {
    this.#rules.reviewTimedWork(this.#startedShow, always);
    this.rulesAreDue();
  }

  /** A new rule meets the level of its input at a poll, so polls that have stopped must go on. */
  showEdited(): void {
    if (!this.#inputs.isAtRest) return;
    this.#inputs.endRest(this.#clock());
    this.rulesAreDue();
  }

  rulesAreDue(): void {
    this.#tickDueMs = 0;
    this.#wake();
  }

  frameWanted(): void {
    // An earlier command is still waiting for its frame, which will show this one too.
    if (this.#urgentChannel !== undefined) return;
    this.pacer.request(this.#holder.showState.fps, this.#renderer.needsFrames, true);
    this.#wake();
  }

  pictureAdded(): void {
    const { nextChangeMs, epochMs, fps } = this.#holder.showState;
    if (nextChangeMs + epochMs < this.#updateDueMs) this.#updateDueMs = nextChangeMs + epochMs;
    this.pacer.request(fps, this.#renderer.needsFrames, true);
    this.#wake();
  }

  /** Whether the steps that are being taken must give way. */
  isWanted(): boolean {
    return this.#inputs.lookForEdge() || this.#clock() >= this.#stepsEndMs;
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
      this.#takeTurns(work, inputArrived);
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
    if (this.#holder.showState !== this.#startedShow && this.#awaitsStartingRules())
      return Math.min(rules.dueMs, nowMs + 1);
    if (rules.wantsFrameNow) this.#showEdge(nowMs);
    const { health } = renderer;
    if (nowMs >= health.dueMs && this.#mayCheckHealth(nowMs, input)) {
      nowMs = this.#checkHealth(nowMs);
      if (this.#edgeGoesFirst(nowMs)) return nowMs;
    }
    if (this.#showChanged) this.#updateShow(nowMs);
    else if (nowMs >= this.#updateDueMs && this.#takeSteps(nowMs, input)) return nowMs;
    if (nowMs >= pacer.dueMs) this.#showFrame(nowMs);
    if (this.#showChanged) return nowMs;
    const healthMs = health.dueMs > this.#wiresFreeMs ? health.dueMs : this.#wiresFreeMs;
    return Math.min(pacer.dueMs, healthMs, rules.dueMs, this.#updateDueMs);
  }

  /** Puts any change on the chips now, rather than in the next frame. */
  flush(): void {
    const nowMs = this.#clock();
    this.#renderer.openWaitingChips(nowMs, true);
    if (this.#awaitsStartingRules()) this.#fireStartingRules(nowMs);
    if (this.#showChanged) this.#updateShow(nowMs);
    if (this.pacer.requested) this.#showFrame(nowMs);
    this.#renderer.hardware.finishSending();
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

  #takeTurns(work: OtherWork, inputArrived: boolean): void {
    const { input, memory } = work;
    const inputs = this.#inputs;
    let nowMs = this.#clock();
    if (!inputArrived && memory.collectionDue && !this.#commandIsUnderWay(nowMs) && !inputs.lookForEdge()) {
      memory.collectGarbage();
      nowMs = this.#clock();
      inputArrived = input.waiting === true;
      inputs.lookForEdge();
    }
    const isLoneCommand = inputArrived && this.#inputWasQuiet(nowMs);
    if (inputArrived) {
      this.#consoleDueMs = 0;
      this.#inputArrivedMs = nowMs;
    }
    const showGoesFirst = !inputArrived || this.#showChanged || (this.#stepsAreLeft && !isLoneCommand);
    if (showGoesFirst) this.#tickDueMs = this.tick(nowMs, input);
    if (inputs.latch && inputs.lookForEdge()) this.#tickDueMs = this.tick(this.#clock(), input);
    if (this.#stepsAreLeft && !isLoneCommand) return;
    if (this.#consoleDueMs === Infinity || !this.#serveConsole(work, nowMs, isLoneCommand)) return;
    if (!this.#otherWork) return;
    this.#tickDueMs = this.tick(this.#clock(), input);
    memory.measureGarbage();
  }

  #pollRules(nowMs: number): void {
    // An app's rule may replace the show, whose own rules have then not acted yet.
    const { showState } = this.#holder;
    if (this.#rules.poll(nowMs)) this.#startedShow = showState;
  }

  /** Shows at once what the rules of an edge have done. */
  #showEdge(nowMs: number): void {
    this.#rules.wantsFrameNow = false;
    if (this.#showChanged || this.pacer.requested) this.#showFrameBeforeSteps(nowMs);
  }

  #showFrameBeforeSteps(nowMs: number): void {
    if (this.#showChanged) this.#updateShow(nowMs);
    else if (nowMs >= this.#updateDueMs && !this.#stepsAreLeft) {
      this.#stepsAreLeft = this.#stepsMayWait(nowMs) && this.#holder.showState.putOffUpdate();
      if (!this.#stepsAreLeft) this.#updateShow(nowMs);
    }
    this.#showFrame(nowMs);
  }

  /** An owner with a timer of its own expects one `tick` to do all that is due, so steps wait only within `run`. */
  #stepsMayWait(nowMs: number): boolean {
    return this.#running && nowMs - this.#updateDueMs < LONGEST_DELAY_MS;
  }

  /** Whether an edge has come that should be answered before the frame that is due. */
  #edgeGoesFirst(nowMs: number): boolean {
    return this.#running && this.#inputs.lookForEdge() && nowMs - this.pacer.dueMs < LONGEST_DELAY_MS;
  }

  /** A new show gets no frame before its rules have seen the inputs, so that what they darken is never lit. */
  #awaitsStartingRules(): boolean {
    const { showState } = this.#holder;
    if (showState === this.#startedShow) return false;
    if (!this.#rules.hasStartingWork) this.#startedShow = showState;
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
   * Gives the console one slice, and more while the show has nothing due and no command can be shown. Even a show
   * that is always due leaves it a share of the time that the show has just taken. A late frame goes first,
   * except before a lone command. Returns whether the console was due at all.
   */
  #serveConsole({ console, input }: OtherWork, showStartMs: number, isLoneCommand: boolean): boolean {
    const { pacer } = this;
    const inputs = this.#inputs;
    let nowMs = this.#clock();
    if (nowMs < this.#consoleDueMs) return false;
    if (!isLoneCommand && nowMs >= this.#frameIsLateMs()) {
      this.#tickDueMs = this.tick(nowMs, input);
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
      slices++;
      if (inputs.latch && inputs.lookForEdge()) break;
      if (slices >= MOST_CONSOLE_SLICES || this.#consoleDueMs === Infinity) break;
      nowMs = this.#clock();
      if (nowMs >= endMs || (this.#urgentChannel !== undefined && nowMs >= pacer.commandDueMs)) break;
    }
    return slices > 0;
  }

  /** Whether a command is still being read, or has not reached its LED. A long reply does not count. */
  #commandIsUnderWay(nowMs: number): boolean {
    const beingRead = nowMs >= this.#consoleDueMs && !this.#inputWasQuiet(nowMs);
    return beingRead || this.#urgentChannel !== undefined;
  }

  #inputWasQuiet(nowMs: number): boolean {
    return nowMs - this.#inputArrivedMs >= QUIET_INPUT_MS;
  }

  #updateShow(nowMs: number, interruption?: Interruption): void {
    const renderer = this.#renderer;
    const byCommand = this.#showChanged;
    renderer.updateHardware(nowMs);
    this.#showChanged = false;
    const dueMs = renderer.updateShow(nowMs, interruption);
    this.#stepsAreLeft = dueMs === undefined;
    if (dueMs === undefined) return;
    this.#updateDueMs = dueMs;
    this.pacer.request(this.#holder.showState.fps, renderer.needsFrames, byCommand);
    // An engine's new settings must go out with the levels that suit them, before anything else flushes the drivers.
    if (renderer.enginesChanged) this.pacer.dueMs = nowMs;
  }

  /** Returns true to end the tick, so that an edge, or a lone command, that has come meanwhile goes before the frame. */
  #takeSteps(nowMs: number, input?: CommandSource): boolean {
    const lateMs = (this.#stepsEndMs = this.#frameIsLateMs());
    this.#updateShow(nowMs, this.#stepsMayWait(nowMs) ? this : undefined);
    if (this.#renderer.enginesChanged) return false;
    if (this.#edgeGoesFirst(nowMs)) return true;
    if (nowMs < lateMs && input?.waiting && this.#inputWasQuiet(nowMs)) return true;
    if (!this.#stepsAreLeft) return false;
    const endMs = this.#clock();
    if (endMs >= this.pacer.dueMs) this.#showFrame(endMs);
    return true;
  }

  /** From when the next frame goes before other work. */
  #frameIsLateMs(): number {
    return Math.max(this.pacer.dueMs + LATE_FRAME_MS, this.#frameEndMs + LEAST_BETWEEN_FRAMES_MS);
  }

  #showFrame(nowMs: number): void {
    const { pacer } = this;
    const renderer = this.#renderer;
    const firstChannel = this.#urgentChannel;
    this.#urgentChannel = undefined;
    renderer.computeFrame(nowMs);
    pacer.startFrame(nowMs);
    const wireMs = renderer.sendFrame(firstChannel);
    this.#frameEndMs = this.#clock();
    if (wireMs === 0) return;
    const freeMs = (this.#wiresFreeMs = this.#frameEndMs + wireMs);
    if (wireMs > WIRES_LEAD_MS) pacer.holdUntil(freeMs - WIRES_LEAD_MS);
    // A transfer that fails in the background is noticed by the next frame, or else by a health check.
    if (pacer.dueMs - freeMs > LONGEST_DELAY_MS)
      renderer.health.dueMs = Math.min(renderer.health.dueMs, freeMs);
  }

  /**
   * A check and a slice of the console would together leave too long a gap between two frames. So a frame that is
   * due goes before the check. It returns the time for the rest of the tick, which is the present
   * only if the check has made the next frame late too.
   */
  #checkHealth(nowMs: number): number {
    if (nowMs >= this.pacer.dueMs) this.#showFrameBeforeSteps(nowMs);
    this.#renderer.checkHealth(nowMs);
    const endMs = this.#clock();
    return endMs - this.pacer.dueMs >= LATE_FRAME_MS ? Math.max(nowMs, endMs) : nowMs;
  }

  #mayCheckHealth(nowMs: number, input?: CommandSource): boolean {
    if (nowMs - this.#renderer.health.dueMs >= LONGEST_DELAY_MS)
      return nowMs >= this.#wiresFreeMs - WIRES_LEAD_MS;
    return nowMs >= this.#wiresFreeMs && nowMs < this.pacer.dueMs && !this.#showChanged && !input?.waiting;
  }
}
