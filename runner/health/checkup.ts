/** One look at a chip or a chain, and what follows from it. */
import { ChipError, Status } from "../../drivers/common/driver.js";
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware, OpenBus } from "../output/hardware.js";
import type { LedWatch } from "./led-watch.js";

/** Of the 64 registers of a chain that cannot be read, this many are written again in a look. */
const REFRESH_COUNT = 32;

export const isFailed = ({ condition }: Device): boolean => condition === "failed";
export const isLost = ({ condition }: Device): boolean => condition === "lost";
export const reasonOf = (error: unknown): string =>
  error instanceof ChipError ? error.detail : messageOf(error);
const namesOf = (devices: readonly Device[]): string[] => devices.map(({ chip }) => chip.name);

function noteFailure(device: Device, trouble: string): void {
  device.trouble = trouble;
  if (device.condition === "ok") device.condition = "failed";
}

function suspend(device: Device, error: unknown): void {
  device.driver.suspended = true;
  noteFailure(device, reasonOf(error));
}

export class Checkup {
  /** Called before a chip that has come back is flushed. */
  onReturn: (() => void) | undefined;
  readonly #board: Board;
  readonly #hardware: Hardware;
  readonly #leds: LedWatch;
  readonly #report: Report;

  constructor(board: Board, hardware: Hardware, leds: LedWatch, report: Report) {
    this.#board = board;
    this.#hardware = hardware;
    this.#leds = leds;
    this.#report = report;
  }

  /** An I²C chip that does not answer has failed, and if it already had, it is lost. */
  ofChip(device: Device, nowMs: number): void {
    const { driver, condition, chip } = device;
    const line = condition === "ok" ? undefined : this.#freeBus(device);
    try {
      this.#heed(device, driver.readStatus(), nowMs);
      if (device.switches ? device.driver.needsFlush : device.driver.bank.needsFlush) driver.flush();
    } catch (error) {
      suspend(device, error);
    }
    if (!line) return;
    if (device.condition !== "ok") {
      device.condition = "lost";
      if (condition === "failed")
        this.#report({ kind: "chip lost", chip: chip.name, reason: device.trouble ?? "" });
      return;
    }
    // Only an answer shows that the clocking has helped.
    if (line.clocked) this.#report({ kind: "bus freed", bus: chip.bus });
    line.clocked = false;
    if (condition === "lost") this.#report({ kind: "chip back", chip: chip.name });
  }

  /** With `again`, chips that still cannot be heard are lost. All that go or return together share one event. */
  ofChain(line: OpenBus, again: boolean, nowMs: number): void {
    const { bank, devices, bus } = line;
    const lost = devices.some(isLost) ? devices.filter(isLost) : undefined;
    try {
      if (bank instanceof PCA9745BChain) this.#hearChain(line, bank, nowMs);
    } catch (error) {
      for (const device of devices) suspend(device, error);
    }
    if (lost) this.#noteReturns(bus.name, lost);
    if (!again) return;
    const gone = devices.filter(isFailed);
    if (gone.length === 0) return;
    for (const device of gone) device.condition = "lost";
    this.#report({
      kind: "chain broken",
      bus: bus.name,
      chips: namesOf(gone),
      reason: gone[0].trouble ?? "",
    });
  }

  #noteReturns(bus: string, lost: readonly Device[]): void {
    for (const device of lost) if (isFailed(device)) device.condition = "lost";
    const back = lost.filter((device) => !isLost(device));
    if (back.length > 0) this.#report({ kind: "chain mended", bus, chips: namesOf(back) });
  }

  /** Returns the chip's line. */
  #freeBus({ chip }: Device): OpenBus | undefined {
    const line = this.#hardware.lines.find(({ bus }) => bus.name === chip.bus);
    if (line?.bus.kind === "i2c" && this.#board.freeBus(line.bus)) line.clocked = true;
    return line;
  }

  /** Acts on the status of a chip that has answered. */
  #heed(device: Device, status: number, nowMs: number): void {
    const { chip, condition } = device;
    const hot = (status & Status.overTemperature) !== 0;
    if (status & Status.reset && condition !== "lost") this.#report({ kind: "chip reset", chip: chip.name });
    if (hot !== (device.hot ?? false)) {
      device.hot = hot;
      this.#report({ kind: hot ? "chip hot" : "chip cooled", chip: chip.name });
      this.#leds.distrust(device);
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

  #hearChain(line: OpenBus, chain: PCA9745BChain, nowMs: number): void {
    const { devices } = line;
    const statuses = chain.readable ? chain.readStatus() : undefined;
    const calm = this.#leds.watches.length === 0;
    for (let i = 0; i < devices.length; i++) {
      const device = devices[i];
      const status = statuses ? statuses[device.chip.position ?? 0] : 0;
      if (status === 0 && calm && device.condition === "ok" && !device.hot) continue;
      if (status !== Status.silent) {
        this.#heed(device, status, nowMs);
        continue;
      }
      noteFailure(device, "no chip answers");
      // The chips before a break cannot be heard, but they still listen.
      if (chain.broken) device.driver.suspended = false;
    }
    if (chain.needsFlush) chain.flush();
    if (!statuses || chain.broken) chain.refresh(REFRESH_COUNT);
    else if (line.comparedLength !== line.devices.length) this.#compareLength(line, chain);
  }

  #compareLength(line: OpenBus, chain: PCA9745BChain): void {
    const found = chain.measureLength();
    line.comparedLength = line.devices.length;
    const declared = Math.max(...line.devices.map(({ chip }) => chip.position ?? 0)) + 1;
    if (found > declared) this.#report({ kind: "chain length", bus: line.bus.name, found, declared });
  }
}
