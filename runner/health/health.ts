/** Looks at each chip in turn, in the background: notices trouble, says so once, and mends what it can. */
import { ChipError, Status } from "../../drivers/common/driver.js";
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware, Line } from "../output/hardware.js";
import type { LedWatch } from "./led-watch.js";

/** Every chip is looked at this often, so that two looks fit in a second. */
const ROUND_MS = 400;
/** When frames leave little time, this many looks are caught up at once. */
const MOST_AT_ONCE = 8;
/** Of the 64 registers of a chain that cannot be read, this many are written again in a round. */
const REFRESH_COUNT = 32;

const reasonOf = (error: unknown): string => (error instanceof ChipError ? error.detail : messageOf(error));
const isDown = ({ condition }: Device): boolean => condition === "failed" || condition === "lost";

export class Health {
  dueMs = Infinity;
  /** Called before a chip that has come back is flushed. */
  onReturn: (() => void) | undefined;
  readonly #board: Board;
  readonly #hardware: Hardware;
  readonly #leds: LedWatch;
  readonly #report: Report;
  /** Each I²C chip, and each chain. */
  #stops: (Device | Line)[] = [];
  #next = 0;
  #nextMs = Infinity;
  /** The chains whose length has been compared with the rig's. */
  #measured: Line[] = [];

  constructor(board: Board, hardware: Hardware, leds: LedWatch, report: Report) {
    this.#board = board;
    this.#hardware = hardware;
    this.#leds = leds;
    this.#report = report;
    hardware.onFailure = () => (this.dueMs = -Infinity);
  }

  /** Call when the devices have changed. */
  follow(nowMs: number): void {
    const { lines, devices } = this.#hardware;
    this.#stops = lines.flatMap<Device | Line>((line) =>
      line.bus.kind === "i2c" || line.devices.length === 0 ? line.devices : [line],
    );
    this.#measured = [];
    this.#leds.keep(devices);
    this.#nextMs =
      this.#stops.length > 0 ? Math.min(this.#nextMs, nowMs + ROUND_MS / this.#stops.length) : Infinity;
    this.dueMs = Math.min(this.dueMs, this.#nextMs);
  }

  run(nowMs: number): void {
    if (this.dueMs === -Infinity) this.#retryFailed(nowMs);
    const stops = this.#stops;
    for (let count = 0; count < MOST_AT_ONCE && this.#nextMs <= nowMs; count++) {
      const stop = stops[(this.#next = (this.#next + 1) % stops.length)];
      if ("bank" in stop) this.#checkChain(stop, nowMs);
      else this.#checkChip(stop, nowMs);
      this.#nextMs = Math.max(this.#nextMs, nowMs - ROUND_MS) + ROUND_MS / stops.length;
    }
    // A failure during a look is dealt with by that look, or by the next.
    this.dueMs = this.#nextMs;
  }

  /** One failed transfer is not yet a lost chip. */
  #retryFailed(nowMs: number): void {
    for (const line of this.#hardware.lines) {
      const failed = line.devices.filter(({ condition }) => condition === "failed");
      if (failed.length === 0) continue;
      if (line.bus.kind === "spi") this.#checkChain(line, nowMs);
      else for (const device of failed) this.#checkChip(device, nowMs);
    }
  }

  #checkChip(device: Device, nowMs: number): void {
    const wasLost = device.condition === "lost";
    const chances = device.condition === "ok" ? 2 : 1;
    for (let chance = 0; chance < chances; chance++) {
      if (isDown(device)) this.#freeBus(device);
      if (this.#look(device, nowMs)) {
        if (wasLost) this.#report({ kind: "chip back", chip: device.chip.name });
        return;
      }
    }
    device.condition = "lost";
    if (!wasLost) this.#report({ kind: "chip lost", chip: device.chip.name, reason: device.trouble ?? "" });
  }

  /** Returns whether the chip answered, and now holds the present frame. */
  #look(device: Device, nowMs: number): boolean {
    const { driver } = device;
    try {
      this.#heed(device, driver.readStatus(), nowMs);
      if (device.switches ? device.driver.needsFlush : device.driver.bank.needsFlush) driver.flush();
    } catch (error) {
      this.#suspend(device, error);
    }
    return !driver.suspended;
  }

  #suspend(device: Device, error: unknown): void {
    device.trouble = reasonOf(error);
    device.driver.suspended = true;
    if (device.condition !== "lost") device.condition = "failed";
  }

  #freeBus({ chip }: Device): void {
    const bus = this.#hardware.lines.find((line) => line.bus.name === chip.bus)?.bus;
    if (bus?.kind === "i2c" && this.#board.freeBus(bus)) this.#report({ kind: "bus freed", bus: bus.name });
  }

  /** Acts on the status of a chip that has answered. */
  #heed(device: Device, status: number, nowMs: number): void {
    const { chip, condition } = device;
    const hot = (status & Status.overTemperature) !== 0;
    if (status & Status.reset && condition !== "lost") this.#report({ kind: "chip reset", chip: chip.name });
    if (hot !== (device.hot ?? false)) {
      device.hot = hot;
      this.#report({ kind: hot ? "chip hot" : "chip cooled", chip: chip.name });
    }
    const returns = condition !== "ok";
    if (returns) {
      device.condition = "ok";
      device.driver.suspended = false;
      this.onReturn?.();
    }
    if (returns || hot || status & Status.reset) this.#leds.distrust(device);
    else if (!device.switches) this.#leds.check(device, (status & Status.fault) !== 0, nowMs);
  }

  #checkChain(line: Line, nowMs: number): void {
    const { bank, devices, bus } = line;
    if (!(bank instanceof PCA9745BChain)) return;
    const lost = devices.some(isLost) ? devices.filter(isLost) : undefined;
    try {
      this.#hearChain(line, bank, nowMs);
      if (bank.needsFlush) bank.flush();
    } catch (error) {
      for (const device of devices) this.#suspend(device, error);
    }
    if (!lost && !devices.some(isDown)) return;

    const down = devices.filter(isDown);
    for (const device of down) device.condition = "lost";
    const names = (list: readonly Device[]): string[] => list.map(({ chip }) => chip.name);
    if (!lost)
      this.#report({
        kind: "chain broken",
        bus: bus.name,
        chips: names(down),
        reason: down[0].trouble ?? "",
      });
    else if (down.length === 0) this.#report({ kind: "chain mended", bus: bus.name, chips: names(lost) });
  }

  #hearChain(line: Line, chain: PCA9745BChain, nowMs: number): void {
    const { devices } = line;
    const statuses = chain.readable ? chain.readStatus() : undefined;
    const calm = this.#leds.watches.length === 0;
    for (let i = 0; i < devices.length; i++) {
      const device = devices[i];
      const status = statuses ? statuses[device.chip.position ?? 0] : 0;
      if (status === 0 && calm && device.condition === "ok" && !device.hot) continue;
      if (status !== Status.silent) this.#heed(device, status, nowMs);
      else if (device.condition !== "lost") {
        // It is not suspended: chips before a break cannot be heard, but they still listen.
        device.condition = "failed";
        device.trouble = "no chip answers";
      }
    }
    if (!statuses) chain.refresh(REFRESH_COUNT);
    else if (!this.#measured.includes(line) && !chain.broken) this.#compareLength(line, chain);
  }

  #compareLength(line: Line, chain: PCA9745BChain): void {
    this.#measured.push(line);
    const found = chain.measureLength();
    const declared = Math.max(...line.devices.map(({ chip }) => chip.position ?? 0)) + 1;
    if (found > declared) this.#report({ kind: "chain length", bus: line.bus.name, found, declared });
  }
}

function isLost({ condition }: Device): boolean {
  return condition === "lost";
}
