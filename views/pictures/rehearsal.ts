/** Plays a show in virtual time, and stops wherever a picture needs a look at the LEDs. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Status } from "../../runner/inspect/status.js";
import { RigView } from "../shared/rig-view.js";
import { createVirtualHost, type VirtualHost } from "../../hosts/virtual/host.js";
import { Machine } from "../../cli/machine.js";
import { anyBoard } from "../../cli/boards/pinouts.js";
import { definitionsOf, type ShowFile } from "../../cli/show-file.js";

export interface RehearsalOptions {
  /** The part of the show to draw, from power-up. */
  readonly startMs: number;
  readonly lengthMs: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

/** How much is played frame by frame before each look. */
const RUN_UP_MS = 40;
/** Signals and progress get a turn after this much of the show. */
const STRIDE_MS = 1000;

export class Rehearsal {
  readonly startMs: number;
  readonly lengthMs: number;
  readonly view: RigView;
  readonly #options: RehearsalOptions;
  readonly #name: string;
  readonly #machine: Machine<VirtualHost>;
  /** A frame is a function of time, so frames that nobody sees can be skipped. But a script's waits would grow. */
  readonly #canSkip: boolean;
  #rebootDue = false;

  constructor(show: ShowFile, options: RehearsalOptions) {
    ({ startMs: this.startMs, lengthMs: this.lengthMs } = this.#options = options);
    const host = createVirtualHost({ show: definitionsOf(show).join("\n"), pinout: anyBoard });
    host.serial.write = (_, from, to) => to - from;
    host.system.onReboot = () => (this.#rebootDue = true);
    this.#name = show.name;
    this.#machine = new Machine(host, show.lines);
    this.#canSkip = show.firstLiveLine === undefined;
    this.view = new RigView(host.board);
  }

  /** Plays on to `ms` after the picture's start, and has the view read the chips. */
  async look(ms: number): Promise<Status> {
    const { clock } = this.#machine.host;
    const atMs = this.startMs + ms;
    do {
      // The first stride is always played, for what inputs start at power-up.
      if (this.#canSkip && clock.nowMs >= STRIDE_MS) clock.delay(Math.max(0, atMs - RUN_UP_MS - clock.nowMs));
      this.#playTo(Math.min(atMs, clock.nowMs + STRIDE_MS));
      await nextTurn();
      if (this.#options.signal?.aborted) throw new Error("stopped; no picture was written");
      this.#options.onProgress?.(
        this.#canSkip ? ms / this.lengthMs : clock.nowMs / (this.startMs + this.lengthMs),
      );
    } while (clock.nowMs < atMs);
    return this.view.read(this.#machine.glowbus.runner);
  }

  /** Looks at the picture's start. Throws if there is nothing to draw. */
  async begin(): Promise<void> {
    await this.look(0);
    if (this.view.lights.length === 0) throw new Error(`${this.#name} has no LEDs to draw; define a chip`);
  }

  close(): void {
    this.#machine.close();
    this.#machine.reportViolations();
  }

  #playTo(ms: number): void {
    const { clock } = this.#machine.host;
    while (clock.nextWakeMs <= ms) {
      clock.advance(Math.max(0, clock.nextWakeMs - clock.nowMs));
      if (this.#rebootDue) this.#machine.restart();
      this.#rebootDue = false;
    }
    clock.advance(Math.max(0, ms - clock.nowMs));
  }
}

/** From 0 to 1, by the golden ratio. Sparse looks are shifted by it, or a blink could be dark in all of them. */
export function unevenness(look: number): number {
  return (look * 0.6180339887) % 1;
}
