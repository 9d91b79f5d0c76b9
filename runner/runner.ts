/** A show's controls, joined to the hardware that shows it. It only wires the parts together. */
import type { Planner } from "../drivers/shadow/planner.js";
import type { Board } from "./board.js";
import type { ClipFinder } from "./clips/file-clip.js";
import { ShowControls } from "./controls/show-controls.js";
import { ShowHolder } from "./controls/show-holder.js";
import type { RunnerEvent } from "./events.js";
import { RuleDispatcher } from "./inputs/rule-dispatcher.js";
import { Inspector } from "./inspect/inspector.js";
import { type Kernel, typescriptKernel } from "./kernel/kernel.js";
import { EffectLibrary } from "./looks/effect-library.js";
import { type MemoryBudget, unlimitedMemory } from "./memory.js";
import type { RandomSource } from "./play/play-context.js";
import type { StateStore } from "./remember/rememberer.js";
import { Renderer } from "./renderer.js";
import { type CommandSource, Scheduler } from "./schedule/scheduler.js";
import { ShowState } from "./show-state.js";
import { type ClockReading, type TimeStatus, timeStatusOf } from "./time/time-status.js";

export interface RunnerOptions {
  readonly board: Board;
  /** Milliseconds, which never wrap or go back. */
  readonly clock: () => number;
  readonly kernel?: Kernel;
  readonly planner?: Planner;
  /** Without it, nothing is refused for want of memory. */
  readonly memory?: MemoryBudget;
  /** Without it, `remember` keeps nothing. */
  readonly stateStore?: StateStore;
  /** Without it, a shuffle is the same on every run. */
  readonly random?: RandomSource;
  /** Called when a clip is defined. Without it, every clip is missing. */
  readonly clips?: () => ClipFinder;
}

export class Runner extends ShowControls {
  /** What the hardware and the show are doing. */
  readonly inspect: Inspector;
  /** For the loop that owns the timer. It may change between releases. */
  readonly scheduler: Scheduler;
  readonly #listeners: ((event: RunnerEvent) => void)[] = [];
  readonly #renderer: Renderer;
  readonly #rules: RuleDispatcher;

  constructor({
    board,
    clock,
    kernel = typescriptKernel,
    planner,
    memory = unlimitedMemory,
    stateStore,
    random,
    clips,
  }: RunnerOptions) {
    const report = (event: RunnerEvent): void => this.#listeners.forEach((listener) => listener(event));
    const holder = new ShowHolder(
      new ShowState({ pinout: board.pinout, kernel, memory, random, clock, report, clips }),
      new EffectLibrary(),
      clock,
    );
    super(holder);
    const rules = (this.#rules = new RuleDispatcher({
      board,
      clock,
      holder,
      commands: this,
      report,
      stateStore,
    }));
    const { inputs } = rules;
    const renderer = (this.#renderer = new Renderer({ board, planner, clock, holder, inputs, report }));
    const scheduler = (this.scheduler = new Scheduler(clock, holder, renderer, rules));

    const { hardware, output, leds, ledNames, engines } = renderer;
    const inspected = {
      get showState(): ShowState {
        return holder.showState;
      },
      flush: (): void => scheduler.flush(),
      openNextChips: (): boolean => renderer.openWaitingChips(clock()),
    };
    const parts = { board, hardware, output, leds, ledNames, inputs, engines, pacer: scheduler.pacer };
    this.inspect = new Inspector(inspected, parts, clock);
  }

  /** How many chips have a driver. */
  get drivenChips(): number {
    return this.#renderer.hardware.devices.length;
  }

  /** The local time, the sun's times and the clock chip's state. Undefined where none of them is in use. */
  get time(): TimeStatus | undefined {
    this.flush();
    return timeStatusOf(this.showState, this.#rules.timedWork?.wallClock);
  }

  /** The runner's time at which an `at` rule is next due, or at which that is next worked out. */
  get timeRuleDueMs(): number {
    return this.#rules.timedWork?.rulesDueMs ?? Infinity;
  }

  /** Sets the time, and any clock chip. The `at` rules then catch up. */
  setTime(reading: ClockReading): void {
    this.scheduler.timedWorkChanged(true);
    this.#rules.timedWork?.setTime(reading);
  }

  /** With `remember` on, stores a change now that would otherwise wait for up to 3 s. */
  storeState(): void {
    if (!this.showState.remember) return;
    this.flush();
    this.#rules.timedWork?.storeState();
    this.scheduler.timedWorkChanged();
  }

  /** Erases what `remember` has stored. */
  forgetState(): void {
    this.#rules.timedWork?.forgetState();
  }

  /** Hears of inputs, faults and recoveries. With `ranges`, many LEDs of one chip come as one "leds" event. */
  onEvent(listener: (event: RunnerEvent) => void, { ranges = false } = {}): void {
    this.#listeners.push((event) => {
      if (event.kind !== "leds" || ranges) listener(event);
      else for (const single of event.each()) listener(single);
    });
  }

  /** For an owner with a timer of its own: called after a command, when `tick` is due sooner than it said. */
  get onChange(): (() => void) | undefined {
    return this.scheduler.onWorkAdded;
  }

  set onChange(listener: (() => void) | undefined) {
    this.scheduler.onWorkAdded = listener;
  }

  /** For an owner with a timer of its own: does what is due, and returns the time of the next call. */
  tick(nowMs: number, input?: CommandSource): number {
    return this.scheduler.tick(nowMs, input);
  }

  /** Puts any change on the chips now, rather than in the next frame. */
  flush(): void {
    this.scheduler.flush();
  }

  /** Shows one frame of a stream: a value for each channel of its target, with colours as red, green, blue. */
  receive(values: Uint8Array, from = 0, to = values.length): void {
    this.scheduler.receiveStream(values, from, to);
  }

  /** Releases the hardware, and leaves the light as it is. */
  close(): void {
    this.#rules.inputs.closeRemoved();
    this.#renderer.hardware.close();
  }
}
