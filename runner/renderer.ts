/** The steps that take a show to the LEDs. It has no sense of time: the scheduler decides when each step runs. */
import type { Planner } from "../drivers/shadow/planner.js";
import type { Board, Pinout } from "./board.js";
import { messageOf } from "./checks.js";
import type { ShowHolder } from "./controls/show-holder.js";
import { Engines } from "./engines/engines.js";
import type { Report } from "./events.js";
import { Health } from "./health/health.js";
import { LedWatch } from "./health/led-watch.js";
import type { Inputs } from "./inputs/inputs.js";
import { BusLoad } from "./output/bus-load.js";
import { Hardware } from "./output/hardware.js";
import { Output } from "./output/output.js";
import { type BoardWarning, boardWarnings, newWarnings } from "./rig/board-warnings.js";
import { channelLocation } from "./rig/channel-names.js";
import type { ShowState } from "./show-state.js";

export interface RendererOptions {
  readonly board: Board;
  readonly planner: Planner | undefined;
  readonly clock: () => number;
  readonly holder: ShowHolder;
  readonly inputs: Inputs;
  readonly report: Report;
}

export class Renderer {
  readonly hardware: Hardware;
  readonly output: Output;
  readonly engines = new Engines();
  readonly leds: LedWatch;
  readonly health: Health;
  readonly load = new BusLoad();
  readonly #holder: ShowHolder;
  readonly #inputs: Inputs;
  readonly #report: Report;
  /** The show, and the version of its rig, for which the drivers were opened. */
  #openedShow: ShowState | undefined;
  #openedVersion = 0;
  readonly #pinout: Pinout;
  #warnings: BoardWarning[] = [];

  constructor({ board, planner, clock, holder, inputs, report }: RendererOptions) {
    const { kernel } = holder.showState.canvas;
    this.#holder = holder;
    this.#inputs = inputs;
    this.#pinout = board.pinout;
    this.#report = report;
    this.hardware = new Hardware(board, planner, report);
    this.output = new Output(kernel);
    this.leds = new LedWatch(kernel, (index, state, switchedOff) =>
      report({ kind: "led", ...channelLocation(holder.showState.rig, index), state, switchedOff }),
    );
    this.health = new Health(board, this.hardware, this.leds, report, clock);
    // A chip that has come back may have slept, and then cannot blink as a group, so the engines are dealt anew.
    this.health.onReturn = () => this.engines.requests.length > 0 && holder.markChanged();
  }

  /** Whether the light changes with time, as of the last `updateShow`. */
  get needsFrames(): boolean {
    return this.#holder.showState.moving || this.engines.standingIn;
  }

  /** Whether the last `updateShow` gave a chip's engine settings that must go out with their levels. */
  get enginesChanged(): boolean {
    return this.engines.restaged;
  }

  /** Opens and closes drivers and input pins, if the rig has changed. */
  updateHardware(nowMs: number): void {
    const { showState } = this.#holder;
    const { rig } = showState;
    if (showState === this.#openedShow && rig.version === this.#openedVersion) return;
    this.#openedShow = showState;
    this.#openedVersion = rig.version;
    showState.canvas.onEffectError = (effect, error) => {
      this.#holder.markChanged();
      this.#report({ kind: "effect failed", effect, reason: messageOf(error) });
    };
    this.#warnOfBoardLimits(showState);
    const { hardware } = this;
    this.#inputs.closeRemoved(rig);
    hardware.fit(rig);
    this.#inputs.openNew(rig, hardware, nowMs);
    this.health.follow(nowMs);
    this.output.mapOutputs(hardware, rig.skipped.length);
    hardware.flush();
  }

  /** Takes the steps that are due, and deals the chips' engines out. Returns when that is next needed. */
  updateShow(nowMs: number): number {
    const { showState } = this.#holder;
    const { engines, hardware } = this;
    const showMs = nowMs - showState.epochMs;
    showState.update(showMs);
    if (engines.assign(showState, hardware, showMs))
      this.output.mapOutputs(hardware, showState.rig.skipped.length);
    return Math.min(showState.nextChangeMs, engines.dueMs) + showState.epochMs;
  }

  /** Paints a frame and stages it in the drivers. `lastWasSent` is false if the frame before never left them. */
  computeFrame(nowMs: number, lastWasSent: boolean): void {
    const { showState } = this.#holder;
    const showMs = nowMs - showState.epochMs;
    if (lastWasSent && this.leds.watches.length > 0) this.leds.sample();
    if (!showState.paint(showMs)) this.#holder.markChanged();
    this.output.prepare(showState, showMs);
  }

  /** The chip that has `firstChannel` gets its bytes before the others. */
  sendFrame(firstChannel: number | undefined): void {
    this.output.send(firstChannel);
  }

  checkHealth(nowMs: number): void {
    this.health.run(nowMs);
    this.load.sample(this.hardware.lines, nowMs);
  }

  #warnOfBoardLimits({ rig }: ShowState): void {
    const before = this.#warnings;
    this.#warnings = boardWarnings(rig, this.#pinout);
    for (const warning of newWarnings(this.#warnings, before))
      this.#report({ kind: "board warning", ...warning });
  }
}
