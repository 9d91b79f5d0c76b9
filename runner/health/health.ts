/** Looks at each chip in turn, in the background: notices trouble, says so once, and mends what it can. */
import type { Board } from "../board.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware, OpenBus } from "../output/hardware.js";
import { Checkup, isFailed, isLost } from "./checkup.js";
import type { LedWatch } from "./led-watch.js";

/** Every chip is looked at this often, so that two looks fit in a second. */
const ROUND_MS = 400;
/** When frames leave little time, this many looks are caught up at once. */
const MOST_AT_ONCE = 8;
/** A failed transfer is tried again this much later, when a chip that was only reset has woken. */
const RETRY_MS = 5;
/** A try at a lost chip can block. The next waits this many times as long, so that frames keep their time. */
const REST_FACTOR = 15;
const LONGEST_REST_MS = 800;

export class Health {
  dueMs = Infinity;
  readonly #hardware: Hardware;
  readonly #leds: LedWatch;
  readonly #checkup: Checkup;
  readonly #clock: () => number;
  /** Each I²C chip, and each chain. */
  #stops: (Device | OpenBus)[] = [];
  #next = 0;
  #nextMs = Infinity;
  #retryMs = Infinity;
  /** The lost I²C chips, in the order in which they will be tried. */
  #lost: Device[] = [];
  #searchMs = Infinity;

  constructor(board: Board, hardware: Hardware, leds: LedWatch, report: Report, clock: () => number) {
    this.#hardware = hardware;
    this.#leds = leds;
    this.#clock = clock;
    this.#checkup = new Checkup(board, hardware, leds, report);
    hardware.onFailure = () => this.#retrySoon();
  }

  /** Called before a chip that has come back is flushed. */
  set onReturn(listener: () => void) {
    this.#checkup.onReturn = listener;
  }

  /** Call when the devices have changed. */
  follow(nowMs: number): void {
    const { lines, devices } = this.#hardware;
    this.#stops = lines.flatMap<Device | OpenBus>((line) =>
      line.bus.kind === "i2c" || line.devices.length === 0 ? line.devices : [line],
    );
    this.#lost = this.#lost.filter((device) => devices.includes(device));
    this.#leds.keep(devices);
    this.#nextMs =
      this.#stops.length > 0 ? Math.min(this.#nextMs, nowMs + ROUND_MS / this.#stops.length) : Infinity;
    this.dueMs = Math.min(this.dueMs, this.#nextMs);
  }

  run(nowMs: number): void {
    if (nowMs >= this.#retryMs) this.#retryFailed(nowMs);
    if (nowMs >= this.#searchMs) this.#search(nowMs);
    const stops = this.#stops;
    for (let count = 0; count < MOST_AT_ONCE && this.#nextMs <= nowMs; count++) {
      this.#nextMs = Math.max(this.#nextMs, nowMs - ROUND_MS) + ROUND_MS / stops.length;
      if (!this.#visit(stops[(this.#next = (this.#next + 1) % stops.length)], nowMs)) this.#retrySoon();
    }
    this.dueMs = Math.min(this.#nextMs, this.#retryMs, this.#searchMs);
  }

  /** Returns false if something there has failed, and waits for its second try. */
  #visit(stop: Device | OpenBus, nowMs: number): boolean {
    if ("bank" in stop) {
      this.#checkup.ofChain(stop, false, nowMs);
      return !stop.devices.some(isFailed);
    }
    if (stop.condition === "ok") this.#checkup.ofChip(stop, nowMs);
    return !isFailed(stop);
  }

  #retrySoon(): void {
    this.#retryMs = this.#clock() + RETRY_MS;
    this.dueMs = Math.min(this.dueMs, this.#retryMs);
  }

  /** One failed transfer is not yet a lost chip. Where tries block, frames run between them. */
  #retryFailed(nowMs: number): void {
    this.#retryMs = Infinity;
    for (const stop of this.#stops) {
      if (!("bank" in stop ? stop.devices.some(isFailed) : isFailed(stop))) continue;
      if (this.#clock() - nowMs >= RETRY_MS) return this.#retrySoon();
      if ("bank" in stop) {
        this.#checkup.ofChain(stop, true, nowMs);
        continue;
      }
      this.#checkup.ofChip(stop, nowMs);
      if (!isLost(stop)) continue;
      this.#lost.push(stop);
      this.#searchMs = Math.min(this.#searchMs, nowMs + ROUND_MS);
    }
  }

  /** Tries the next lost chip. When one is back the others may be, so they are tried without a rest. */
  #search(nowMs: number): void {
    const lost = this.#lost;
    const device = lost.shift();
    this.#searchMs = device ? nowMs : Infinity;
    if (!device) return;
    const startMs = this.#clock();
    this.#checkup.ofChip(device, nowMs);
    if (!isLost(device)) return;
    lost.push(device);
    const endMs = this.#clock();
    // A clock of whole milliseconds can tick once in the briefest try.
    const restMs = Math.min((endMs - startMs - 1) * REST_FACTOR, LONGEST_REST_MS);
    this.#searchMs = endMs + Math.max(ROUND_MS / lost.length, restMs);
  }
}
