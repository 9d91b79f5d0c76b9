/** The steps that take a show to the LEDs. It has no sense of time: the scheduler decides when each step runs. */
import type { Planner } from "../drivers/shadow/planner.js";
import type { Board, Pinout } from "./board.js";
import { messageOf } from "./checks.js";
import type { ShowHolder } from "./controls/show-holder.js";
import { Engines } from "./engines/engines.js";
import type { Report } from "./events.js";
import { Health } from "./health/health.js";
import { LedNames } from "./health/led-names.js";
import { LedWatch } from "./health/led-watch.js";
import type { Inputs } from "./inputs/inputs.js";
import { BusLoad } from "./output/bus-load.js";
import { Hardware } from "./output/hardware.js";
import { Output } from "./output/output.js";
import { type BoardWarning, boardWarnings, newWarnings } from "./rig/board-warnings.js";
import type { Interruption } from "./schedule/time-slice.js";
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
  readonly ledNames: LedNames;
  readonly health: Health;
  readonly #load = new BusLoad();
  readonly #holder: ShowHolder;
  readonly #inputs: Inputs;
  readonly #report: Report;
  /** The show, and the version of its rig, for which the drivers were opened. */
  #openedShow: ShowState | undefined;
  #openedVersion = 0;
  #channelCount = 0;
  readonly #pinout: Pinout;
  #warnings: BoardWarning[] = [];

  constructor({ board, planner, clock, holder, inputs, report }: RendererOptions) {
    const { kernel } = holder.showState.canvas;
    this.#holder = holder;
    this.#inputs = inputs;
    this.#pinout = board.pinout;
    this.#report = report;
    this.hardware = new Hardware(board, kernel, planner, report);
    this.output = new Output(kernel);
    this.ledNames = new LedNames(kernel, () => holder.showState.rig, report);
    this.leds = new LedWatch(kernel, this.ledNames, (ms) => board.delay(ms), inputs);
    this.health = new Health(board, this.hardware, this.leds, report, clock);
    // A chip that has come back may have slept, and then cannot blink as a group, so the engines are dealt anew.
    this.health.onReturn = () => this.engines.requests.length > 0 && holder.markChanged();
    this.health.onDarkened = () => holder.markChanged();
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
    this.ledNames.forgetLights();
    const changed =
      hardware.setRig(rig) || hardware.hasUnopenedChips || rig.skipped.length !== this.#channelCount;
    // Bringing a chip up takes longer than a frame, so while other chips are playing it is done a chip at a time.
    if (hardware.hasUnopenedChips) hardware.openChips(hardware.devices.length === 0);
    else hardware.flush();
    this.#inputs.openNew(rig, hardware, nowMs);
    if (changed) this.#useDevices(nowMs);
  }

  /** Brings up the next of the chips that `updateHardware` left waiting, or all. Returns false if there is none. */
  openWaitingChips(nowMs: number, all = false): boolean {
    this.updateHardware(nowMs);
    if (!this.hardware.hasUnopenedChips) return false;
    this.hardware.openChips(all);
    this.#useDevices(nowMs);
    this.#holder.markChanged();
    return true;
  }

  #useDevices(nowMs: number): void {
    this.#channelCount = this.#holder.showState.rig.skipped.length;
    this.output.setDevices(this.hardware.devices, this.#channelCount);
    this.health.updateDevices(nowMs);
    if (this.hardware.hasUnopenedChips) this.health.dueMs = nowMs;
  }

  /** Takes the steps that are due, and deals the chips' engines out. Returns when that is next needed, unless interrupted. */
  updateShow(nowMs: number, interruption?: Interruption): number | undefined {
    const { showState } = this.#holder;
    const { engines, hardware } = this;
    const showMs = nowMs - showState.epochMs;
    if (!showState.update(showMs, interruption)) return undefined;
    if (engines.assign(showState, hardware, showMs))
      this.output.setDevices(hardware.devices, this.#channelCount);
    return Math.min(showState.nextChangeMs, engines.dueMs) + showState.epochMs;
  }

  /** Paints a frame and stages it in the drivers. */
  computeFrame(nowMs: number): void {
    const { showState } = this.#holder;
    const showMs = nowMs - showState.epochMs;
    this.leds.lastFrameMs = nowMs;
    const reserved = this.hardware.removed.microamps;
    const limit = showState.limitMicroamps;
    if (!showState.paint(showMs)) this.#holder.markChanged();
    // What removed chips may still draw comes out of the limit first.
    this.output.prepare(showState, showMs, reserved ? Math.max(0, limit - reserved) : limit);
  }

  /**
   * The chip that has `firstChannel` gets its bytes before the others on its bus. Returns the milliseconds for which
   * bytes will go on going out in the background.
   */
  sendFrame(firstChannel: number | undefined): number {
    const wireMs = this.output.send(firstChannel);
    if (this.leds.records.length > 0) this.leds.noteFrame();
    return wireMs;
  }

  /** Does a slice of the work between frames: chips that wait to be brought up, and then health checks. */
  checkHealth(nowMs: number): void {
    if (this.hardware.hasUnopenedChips && this.openWaitingChips(nowMs)) return;
    this.hardware.finishSending();
    this.health.run(nowMs);
    this.#load.sample(this.hardware.buses, nowMs);
  }

  #warnOfBoardLimits({ rig }: ShowState): void {
    const before = this.#warnings;
    this.#warnings = boardWarnings(rig, this.#pinout);
    for (const warning of newWarnings(this.#warnings, before))
      this.#report({ kind: "board warning", ...warning });
  }
}
