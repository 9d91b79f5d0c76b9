/** Shows a stage on the hardware. Its owner calls `tick` from one timer; time is passed in. */
import type { Planner } from "../drivers/shadow/planner.js";
import type { Board } from "./board.js";
import { messageOf } from "./checks.js";
import { Director } from "./director.js";
import { Engines } from "./engines/engines.js";
import type { RunnerEvent } from "./events.js";
import { Health } from "./health/health.js";
import { LedWatch } from "./health/led-watch.js";
import { type Contact, Inputs } from "./inputs/inputs.js";
import type { Rule } from "./inputs/rule.js";
import { Inspector } from "./inspect/inspector.js";
import { type Kernel, typescriptKernel } from "./kernel/kernel.js";
import { BusLoad } from "./output/bus-load.js";
import { Hardware } from "./output/hardware.js";
import { Output } from "./output/output.js";
import { Pacer } from "./schedule/pacer.js";
import { channelLocation } from "./rig/channel-names.js";
import type { ShowState } from "./show-state.js";

/** A health check leaves the turn after a frame to any command that may have come, until it is this late. */
const HEALTH_SLACK_MS = 20;
/** For a command that is known to wait, it gets this late. */
const HEALTH_PATIENCE_MS = 100;

export interface RunnerOptions {
  readonly board: Board;
  /** Milliseconds, which never wrap or go back. */
  readonly clock: () => number;
  readonly kernel?: Kernel;
  readonly planner?: Planner;
}

/** Where commands come from. */
export interface CommandSource {
  readonly waiting?: boolean;
}

export class Runner extends Director {
  /** What the hardware and the show are doing. */
  readonly inspect: Inspector;
  readonly #listeners: ((event: RunnerEvent) => void)[] = [];
  readonly #hardware: Hardware;
  readonly #output: Output;
  readonly #engines = new Engines();
  readonly #leds: LedWatch;
  readonly #health: Health;
  readonly #inputs: Inputs;
  readonly #pacer = new Pacer();
  readonly #load = new BusLoad();
  #fittedStage: ShowState | undefined;
  #fittedVersion = 0;
  /** Whether the frame that is due has given way to a command, which it does only once. */
  #gaveWay = false;

  constructor({ board, clock, kernel = typescriptKernel, planner }: RunnerOptions) {
    super(board.pinout, kernel, undefined, clock);
    this.showState.epochMs = clock();
    const report = (event: RunnerEvent): void => this.#report(event);
    const hardware = (this.#hardware = new Hardware(board, planner, report));
    const output = (this.#output = new Output(kernel));
    const leds = (this.#leds = new LedWatch(kernel, (index, state, switchedOff) =>
      report({ kind: "led", ...channelLocation(this.showState.rig, index), state, switchedOff }),
    ));
    this.#health = new Health(board, hardware, leds, report, clock);
    this.#health.onReturn = () => this.#reassignEngines();
    const inputs = (this.#inputs = new Inputs(board, report, (contact) => this.#onInput(contact)));
    const parts = {
      board,
      hardware,
      output,
      leds,
      inputs,
      engines: this.#engines,
      pacer: this.#pacer,
      load: this.#load,
    };
    this.inspect = new Inspector(this, parts, clock);
  }

  /** How many chips have a driver. */
  get drivenChips(): number {
    return this.#hardware.devices.length;
  }

  /** Hears of inputs, faults and recoveries. */
  onEvent(listener: (event: RunnerEvent) => void): void {
    this.#listeners.push(listener);
  }

  /**
   * Does what is due, and returns the time of the next call. A command calls `onChange` to ask for one sooner.
   * If `commands` are waiting once a frame is computed, it stays due and unsent, so that it can show their work.
   */
  tick(nowMs: number, commands?: CommandSource): number {
    const inputs = this.#inputs;
    const pacer = this.#pacer;
    const health = this.#health;
    if (this.showState.changed) this.#fit(nowMs);
    if (nowMs >= inputs.dueMs) this.#pollInputs(nowMs);
    const { showState } = this;
    const stageMs = nowMs - showState.epochMs;
    if (showState.changed || stageMs >= showState.dueMs) this.#settle(nowMs);
    const framed = nowMs >= pacer.dueMs;
    if (framed && !this.#frame(nowMs, commands)) return nowMs;
    const lateMs = nowMs - health.dueMs;
    if (lateMs >= (framed ? HEALTH_SLACK_MS : 0) && (lateMs >= HEALTH_PATIENCE_MS || !commands?.waiting)) {
      health.run(nowMs);
      this.#load.sample(this.#hardware.lines, nowMs);
    }
    return this.showState.changed
      ? nowMs
      : Math.min(pacer.dueMs, health.dueMs, inputs.dueMs, showState.dueMs + showState.epochMs);
  }

  /** Puts any change on the chips now, rather than in the next frame. */
  flush(): void {
    const nowMs = this.clock();
    if (this.showState.changed) this.#settle(nowMs);
    if (this.#pacer.requested) this.#frame(nowMs);
  }

  /** Shows one frame of a stream: a value for each channel of its target, with colours as red, green, blue. */
  receive(values: Uint8Array, from = 0, to = values.length): void {
    const { showState } = this;
    const { stream } = showState;
    const nowMs = this.clock();
    if (showState.changed || nowMs - showState.epochMs >= showState.dueMs) this.#settle(nowMs);
    if (stream.slots.length === 0) return;
    if (stream.receive(showState.canvas, values, from, to, nowMs - showState.epochMs))
      showState.changed = true;
    this.#pacer.request(showState.fps, showState.moving || this.#engines.standingIn, true);
    this.onChange?.();
  }

  /** Releases the hardware, and leaves the light as it is. */
  close(): void {
    this.#inputs.prune();
    this.#hardware.close();
  }

  #fit(nowMs: number): void {
    const { showState } = this;
    const { rig } = showState;
    if (showState === this.#fittedStage && rig.version === this.#fittedVersion) return;
    this.#fittedStage = showState;
    this.#fittedVersion = rig.version;
    showState.canvas.onEffectError = (effect, error) => {
      showState.changed = true;
      this.#report({ kind: "effect failed", effect, reason: messageOf(error) });
    };
    const hardware = this.#hardware;
    this.#inputs.prune(rig);
    hardware.fit(rig);
    this.#inputs.follow(rig, hardware, nowMs);
    this.#health.follow(nowMs);
    this.#output.mapOutputs(hardware, rig.skipped.length);
    hardware.flush();
  }

  #settle(nowMs: number): void {
    this.#fit(nowMs);
    const { showState } = this;
    const engines = this.#engines;
    const byCommand = showState.changed;
    showState.settle(nowMs - showState.epochMs);
    if (engines.assign(showState, this.#hardware, nowMs - showState.epochMs))
      this.#output.mapOutputs(this.#hardware, showState.rig.skipped.length);
    showState.dueMs = Math.min(showState.dueMs, engines.dueMs);
    this.#pacer.request(showState.fps, showState.moving || engines.standingIn, byCommand);
    // What the engines have staged must go out with the levels that suit it, before anything else flushes.
    if (engines.restaged) this.#pacer.dueMs = nowMs;
  }

  /** Returns whether the frame was sent. */
  #frame(nowMs: number, commands?: CommandSource): boolean {
    const { showState } = this;
    const stageMs = nowMs - showState.epochMs;
    const output = this.#output;
    // Levels that were staged and not sent have lit nothing.
    if (this.#leds.watches.length > 0 && !this.#gaveWay) this.#leds.sample();
    showState.paint(stageMs);
    output.prepare(showState, stageMs);
    if ((this.#gaveWay = commands?.waiting === true && this.#mayGiveWay())) return false;
    this.#pacer.begin(nowMs);
    output.send(showState);
    return true;
  }

  /** Not a frame that carries an earlier command, a stream's frame, or the levels for an engine's new settings. */
  #mayGiveWay(): boolean {
    const { urgentChannel, stream } = this.showState;
    return !this.#gaveWay && urgentChannel === undefined && !stream.active && !this.#engines.restaged;
  }

  /** A chip that has come back may have slept, and then cannot blink as a group. */
  #reassignEngines(): void {
    if (this.#engines.requests.length > 0) this.showState.changed = true;
  }

  #pollInputs(nowMs: number): void {
    const { rules } = this.showState;
    for (let i = 0; i < rules.length; i++) if (!rules[i].primed) this.#prime(rules[i]);
    this.#inputs.poll(nowMs);
    for (let i = 0; i < rules.length; i++) if (!rules[i].primed) this.#prime(rules[i]);
  }

  #prime(rule: Rule): void {
    const high = this.#inputs.contacts.find(({ input }) => input.name === rule.input)?.high;
    if (high === undefined) return;
    rule.primed = true;
    if (rule.edge === (high ? "high" : "low")) this.#fire(rule);
  }

  #onInput({ input, high = false }: Contact): void {
    this.#report({ kind: "input", input: input.name, high });
    for (const rule of this.showState.rules)
      if (rule.input === input.name && high === (rule.edge === "high" || rule.edge === "rises"))
        this.#fire(rule);
  }

  #fire(rule: Rule): void {
    this.byRule = true;
    try {
      rule.action(this);
    } catch (error) {
      this.#report({ kind: "rule failed", input: rule.input, reason: messageOf(error) });
    } finally {
      this.byRule = false;
    }
  }

  #report(event: RunnerEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
