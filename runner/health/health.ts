/** Checks each chip in turn, in the background: it reports each new trouble once, and mends what it can. */
import type { Board } from "../board.js";
import type { Report } from "../events.js";
import type { Device, LedSensor } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { OpenBus } from "../output/opener.js";
import { ChipChecker, isFailed, isLost } from "./chip-checker.js";
import type { LedWatch } from "./led-watch.js";

/** Every chip is checked this often, so that two checks fit in a second. */
const ROUND_MS = 400;
/** Once a call of `run` has taken this long, it starts nothing more. What has fallen behind waits for the next. */
const SLICE_MS = 4;
/** A failed transfer is tried again this much later, when a chip that was only reset has woken. */
const RETRY_MS = 5;
/** A try at a chip that does not answer can block. The next waits this many times as long, to spare the frames. */
const REST_AFTER_TRY = 15;
/** The same for reading a chip's error flags. */
const REST_AFTER_FLAGS = 4;
const LONGEST_REST_MS = 800;

/** What one check covers: an I²C chip, or a whole chain. */
type Unit = Device | OpenBus;

const isChain = (unit: Unit): unit is OpenBus => "bank" in unit;
const hasFailed = (unit: Unit): boolean => (isChain(unit) ? unit.devices.some(isFailed) : isFailed(unit));

export class Health {
  dueMs = Infinity;
  /** Called when a removed chip is dark at last, so that the limit has more to give. */
  onDarkened: (() => void) | undefined;
  readonly #hardware: Hardware;
  readonly #leds: LedWatch;
  readonly #checker: ChipChecker;
  readonly #clock: () => number;
  #units: Unit[] = [];
  #lastUnit = 0;
  /** The lost I²C chips, in the order in which they will be tried. */
  #lost: Device[] = [];
  // When each kind of work is next due.
  #roundMs = Infinity;
  #retryMs = Infinity;
  #lostMs = Infinity;
  #removedMs = Infinity;
  #flagsMs = 0;

  constructor(board: Board, hardware: Hardware, leds: LedWatch, report: Report, clock: () => number) {
    this.#hardware = hardware;
    this.#leds = leds;
    this.#clock = clock;
    this.#checker = new ChipChecker(board, hardware, leds, report);
    hardware.onFailure = () => this.#retrySoon();
    leds.onCheckWanted = (sensor) => this.#checkFlagsSoon(sensor);
  }

  /** Called before a chip that has come back is flushed. */
  set onReturn(listener: () => void) {
    this.#checker.onReturn = listener;
  }

  /** Call when the devices have changed. */
  updateDevices(nowMs: number): void {
    const { buses, devices, removed } = this.#hardware;
    const checker = this.#checker;
    const units = buses.flatMap<Unit>((bus) => (bus.chain && bus.devices.length > 0 ? [bus] : bus.devices));
    this.#units = units;
    this.#lost = this.#lost.filter((device) => devices.includes(device));
    checker.flagsToRead = checker.flagsToRead.filter((device) => devices.includes(device));
    this.#leds.setDevices(devices);
    this.#roundMs = units.length > 0 ? Math.min(this.#roundMs, nowMs + ROUND_MS / units.length) : Infinity;
    if (removed.list.length > 0) this.#removedMs = Math.min(this.#removedMs, nowMs + RETRY_MS);
    this.dueMs = Math.min(this.dueMs, this.#roundMs, this.#removedMs);
  }

  run(nowMs: number): void {
    const clock = this.#clock;
    const endMs = clock() + SLICE_MS;
    const { flagsToRead } = this.#checker;
    // Flags go first, or a round that has fallen behind would never leave them time.
    if (flagsToRead.length > 0 && nowMs >= this.#flagsMs) this.#checkFlags(nowMs);
    if (nowMs >= this.#retryMs && clock() < endMs) this.#retryFailed(nowMs, endMs);
    if (nowMs >= this.#lostMs && clock() < endMs) this.#tryLost(nowMs);
    if (nowMs >= this.#removedMs && clock() < endMs) this.#tryRemoved(nowMs);
    while (nowMs >= this.#roundMs && clock() < endMs) this.#checkNextUnit(nowMs);
    const flagsMs = flagsToRead.length > 0 ? Math.max(this.#flagsMs, nowMs) : Infinity;
    this.dueMs = Math.min(this.#roundMs, this.#retryMs, this.#lostMs, this.#removedMs, flagsMs);
  }

  #checkNextUnit(nowMs: number): void {
    const units = this.#units;
    this.#roundMs = Math.max(this.#roundMs, nowMs - ROUND_MS) + ROUND_MS / units.length;
    const unit = units[(this.#lastUnit = (this.#lastUnit + 1) % units.length)];
    if (isChain(unit)) this.#checker.checkChain(unit, false, nowMs);
    else if (unit.condition === "ok") this.#checker.checkChip(unit, nowMs);
    if (hasFailed(unit)) this.#retrySoon();
  }

  #checkFlags(nowMs: number): void {
    const startMs = this.#clock();
    const device = this.#checker.checkFlags(nowMs);
    if (device && isFailed(device)) this.#retrySoon();
    this.#flagsMs = this.#afterRest(startMs, REST_AFTER_FLAGS, 0);
  }

  #checkFlagsSoon(sensor: LedSensor): void {
    const device = this.#hardware.deviceOf(sensor.chip);
    if (device) this.#checker.queueFlags(device);
    this.dueMs = Math.min(this.dueMs, Math.max(this.#flagsMs, this.#clock()));
  }

  #retrySoon(): void {
    this.#retryMs = this.#clock() + RETRY_MS;
    this.dueMs = Math.min(this.dueMs, this.#retryMs);
  }

  /** One failed transfer is not yet a lost chip. Where tries block, frames run between them. */
  #retryFailed(nowMs: number, endMs: number): void {
    this.#retryMs = Infinity;
    let hasTried = false;
    for (const unit of this.#units) {
      if (!hasFailed(unit)) continue;
      if (hasTried && this.#clock() >= endMs) return this.#retrySoon();
      hasTried = true;
      if (isChain(unit)) {
        this.#checker.checkChain(unit, true, nowMs);
        continue;
      }
      this.#checker.checkChip(unit, nowMs);
      if (!isLost(unit)) continue;
      this.#lost.push(unit);
      this.#lostMs = Math.min(this.#lostMs, nowMs + ROUND_MS);
    }
  }

  /** Tries the next lost chip. When one is back the others may be, so they are tried without a rest. */
  #tryLost(nowMs: number): void {
    const lost = this.#lost;
    const device = lost.shift();
    this.#lostMs = device ? nowMs : Infinity;
    if (!device) return;
    const startMs = this.#clock();
    this.#checker.checkChip(device, nowMs);
    if (!isLost(device)) return;
    lost.push(device);
    this.#lostMs = this.#afterRest(startMs, REST_AFTER_TRY, ROUND_MS / lost.length);
  }

  /** The same for a chip that was removed, and may still be lit. */
  #tryRemoved(nowMs: number): void {
    const count = this.#hardware.removed.list.length;
    this.#removedMs = count > 0 ? nowMs : Infinity;
    if (count === 0) return;
    const startMs = this.#clock();
    if (this.#hardware.darkenRemovedChip()) this.onDarkened?.();
    else this.#removedMs = this.#afterRest(startMs, REST_AFTER_TRY, ROUND_MS / count);
  }

  /** The end of a rest that is `factor` times as long as the work since `startMs`, and at least `leastMs`. */
  #afterRest(startMs: number, factor: number, leastMs: number): number {
    const endMs = this.#clock();
    // A clock of whole milliseconds can tick once in the briefest work.
    return endMs + Math.max(leastMs, Math.min((endMs - startMs - 1) * factor, LONGEST_REST_MS));
  }
}
