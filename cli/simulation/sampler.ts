/** Plays a show in virtual time, and stops wherever a picture needs a sample of the LEDs. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { ClockReading } from "../../runner/index.js";
import type { RunnerStatus } from "../../runner/inspect/status.js";
import type { Runner } from "../../runner/runner.js";
import type { SampleSource } from "../../views/pictures/samples.js";
import { RigView } from "../../views/shared/rig-view.js";
import { createVirtualHost, type VirtualHost } from "../../hosts/virtual/host.js";
import { SimulatedFirmware } from "./firmware.js";
import { anyBoard } from "../boards/pinouts.js";
import { definitionsOf, type ShowFile } from "../show-file.js";

export interface SamplerOptions {
  /** The part of the show to draw, from power-up. */
  readonly startMs: number;
  readonly lengthMs: number;
  /** The time of day at power-up. */
  readonly time?: ClockReading;
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

/** How much is played frame by frame before each sample. */
const RUN_UP_MS = 40;
/** Signals and progress get a turn after this much of the show. */
const STRIDE_MS = 1000;

export class ShowSampler implements SampleSource {
  readonly startMs: number;
  readonly lengthMs: number;
  readonly view: RigView;
  readonly #options: SamplerOptions;
  readonly #name: string;
  readonly #firmware: SimulatedFirmware<VirtualHost>;
  /** Frames between samples can be skipped, except under a script, whose `wait` lines would then end late. */
  readonly #canSkip: boolean;
  #rebootDue = false;

  constructor(show: ShowFile, options: SamplerOptions) {
    ({ startMs: this.startMs, lengthMs: this.lengthMs } = this.#options = options);
    const host = createVirtualHost({ show: definitionsOf(show).join("\n"), pinout: anyBoard });
    host.serial.write = (_, from, to) => to - from;
    host.system.onReboot = () => (this.#rebootDue = true);
    this.#name = show.name;
    this.#firmware = new SimulatedFirmware(host, show);
    this.#firmware.startAt(options.time);
    this.#canSkip = show.firstLiveLine === undefined;
    this.view = new RigView(host.board);
  }

  /** A restart replaces it. */
  get runner(): Runner {
    return this.#firmware.glowbus.runner;
  }

  async sampleAt(ms: number): Promise<RunnerStatus> {
    await this.playUntil(ms);
    return this.view.read(this.runner);
  }

  async playUntil(ms: number): Promise<void> {
    const { clock } = this.#firmware.host;
    const atMs = this.startMs + ms;
    do {
      // The first stride is never skipped, because an input's rule may start a show just after power-up.
      if (this.#canSkip && clock.nowMs >= STRIDE_MS) {
        const stopMs = Math.min(atMs, this.#firmware.glowbus.runner.timeRuleDueMs);
        clock.delay(Math.max(0, stopMs - RUN_UP_MS - clock.nowMs));
      }
      this.#playTo(Math.min(atMs, clock.nowMs + STRIDE_MS));
      await nextTurn();
      if (this.#options.signal?.aborted) throw new Error("stopped; no file was written");
      this.#options.onProgress?.(
        this.#canSkip ? ms / this.lengthMs : clock.nowMs / (this.startMs + this.lengthMs),
      );
    } while (clock.nowMs < atMs);
  }

  async begin(): Promise<void> {
    await this.sampleAt(0);
    if (this.view.lights.length === 0) throw new Error(`${this.#name} has no LEDs to draw; define a chip`);
  }

  close(): void {
    this.#firmware.close();
    this.#firmware.reportViolations();
  }

  #playTo(ms: number): void {
    const { clock } = this.#firmware.host;
    while (clock.nextWakeMs <= ms) {
      clock.advance(Math.max(0, clock.nextWakeMs - clock.nowMs));
      if (this.#rebootDue) this.#firmware.restart();
      this.#rebootDue = false;
    }
    clock.advance(Math.max(0, ms - clock.nowMs));
  }
}
