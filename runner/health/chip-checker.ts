/** One check of a chip or a chain, and what follows from it. */
import type { ChipChain } from "../../drivers/interfaces.js";
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { OpenBus } from "../output/opener.js";
import { ChipError, ChipStatus } from "../rig/parts.js";
import type { LedWatch } from "./led-watch.js";

export const isFailed = ({ condition }: Device): boolean => condition === "failed";
export const isLost = ({ condition }: Device): boolean => condition === "lost";
const isTroubled = ({ condition }: Device): boolean => condition !== "ok";
export const failureReason = (error: unknown): string =>
  error instanceof ChipError ? error.detail : messageOf(error);
const namesOf = (devices: readonly Device[]): string[] => devices.map(({ chip }) => chip.name);

function noteFailure(device: Device, trouble: string): void {
  device.trouble = trouble;
  if (device.condition === "ok") device.condition = "failed";
}

function suspend(device: Device, error: unknown): void {
  device.driver.suspended = true;
  noteFailure(device, failureReason(error));
}

export class ChipChecker {
  /** Called before a chip that has come back is flushed. */
  onReturn: (() => void) | undefined;
  /** The devices whose error flags wait to be read, in order. That is slow, so it is a check of its own. */
  flagsToRead: Device[] = [];
  readonly #board: Board;
  readonly #hardware: Hardware;
  readonly #leds: LedWatch;
  readonly #report: Report;
  /** During `checkFlags`: its device. */
  #readingFlagsOf: Device | undefined;

  constructor(board: Board, hardware: Hardware, leds: LedWatch, report: Report) {
    this.#board = board;
    this.#hardware = hardware;
    this.#leds = leds;
    this.#report = report;
  }

  /** An I²C chip that does not answer has failed, and if it already had, it is lost. */
  checkChip(device: Device, nowMs: number): void {
    const { driver, condition, chip } = device;
    const openBus = condition === "ok" ? undefined : this.#freeBusOf(device);
    try {
      this.#handleStatus(device, driver.readStatus(), nowMs);
      if (device.needsFlush) driver.flush();
    } catch (error) {
      suspend(device, error);
    }
    if (!openBus) return;
    if (device.condition !== "ok") {
      device.condition = "lost";
      if (condition === "failed")
        this.#report({ kind: "chip lost", chip: chip.name, reason: device.trouble ?? "" });
      return;
    }
    this.#noteAnswer(device);
    // Only an answer shows that the clocking has helped.
    if (openBus.clockedFree) this.#report({ kind: "bus freed", bus: chip.bus });
    openBus.clockedFree = false;
    if (condition === "lost") this.#report({ kind: "chip back", chip: chip.name });
  }

  /** On a second try, chips that still do not answer are lost. All that go or return together share one event. */
  checkChain(openBus: OpenBus, isSecondTry: boolean, nowMs: number): void {
    const { chain, devices } = openBus;
    // The check of a chain that is in order must not allocate.
    const troubled = devices.some(isTroubled) ? devices.filter(isTroubled) : undefined;
    const lost = troubled?.filter(isLost);
    try {
      if (chain) this.#readChain(openBus, chain, nowMs);
    } catch (error) {
      for (const device of devices) suspend(device, error);
    }
    if (troubled) for (const device of troubled) if (device.condition === "ok") this.#noteAnswer(device);
    if (lost?.length) this.#reportReturns(openBus.bus.name, lost);
    if (isSecondTry) this.#reportLosses(openBus);
  }

  /**
   * Reads the next waiting device's error flags, and returns that device. Its status is read again first,
   * because a chip that was reset meanwhile has no flags, and its LEDs would seem to have mended.
   */
  checkFlags(nowMs: number): Device | undefined {
    const device = this.flagsToRead.shift();
    const openBus = device && this.#busOf(device);
    if (!openBus || device.condition !== "ok") return undefined;
    this.#readingFlagsOf = device;
    try {
      if (openBus.chain) this.checkChain(openBus, false, nowMs);
      else this.checkChip(device, nowMs);
    } finally {
      this.#readingFlagsOf = undefined;
    }
    return device;
  }

  #noteAnswer(device: Device): void {
    device.neverAnswered &&= false;
    device.missedWrites &&= false;
  }

  #reportLosses({ devices, bus }: OpenBus): void {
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

  #reportReturns(bus: string, lost: readonly Device[]): void {
    for (const device of lost) if (isFailed(device)) device.condition = "lost";
    const back = lost.filter((device) => !isLost(device));
    if (back.length > 0) this.#report({ kind: "chain mended", bus, chips: namesOf(back) });
  }

  #busOf({ chip }: Device): OpenBus | undefined {
    return this.#hardware.buses.find(({ bus }) => bus.name === chip.bus);
  }

  /** Clocks the chip's bus free if it is stuck, and returns that bus. */
  #freeBusOf(device: Device): OpenBus | undefined {
    const openBus = this.#busOf(device);
    if (openBus?.bus.kind === "i2c" && this.#board.freeBus(openBus.bus)) openBus.clockedFree = true;
    return openBus;
  }

  /** Acts on the status of a chip that has answered. */
  #handleStatus(device: Device, status: number, nowMs: number): void {
    const { chip, condition, ledSensor } = device;
    const hot = (status & ChipStatus.overTemperature) !== 0;
    const wasReset = (status & ChipStatus.reset) !== 0;
    if (wasReset && condition !== "lost") this.#report({ kind: "chip reset", chip: chip.name });
    if (hot !== (device.hot ?? false)) {
      device.hot = hot;
      this.#report({ kind: hot ? "chip hot" : "chip cooled", chip: chip.name });
      this.#leds.resetEvidence(ledSensor);
    }
    const returns = condition !== "ok";
    if (returns) {
      device.condition = "ok";
      device.driver.suspended = false;
      this.onReturn?.();
    }
    if (!ledSensor) return;
    if (returns || hot || wasReset) this.#leds.resetEvidence(ledSensor);
    else if (device === this.#readingFlagsOf) this.#leds.check(ledSensor, nowMs);
    else if (!this.#readingFlagsOf && this.#leds.needsCheck(ledSensor, (status & ChipStatus.fault) !== 0))
      this.queueFlags(device);
  }

  queueFlags(device: Device): void {
    if (!this.flagsToRead.includes(device)) this.flagsToRead.push(device);
  }

  #readChain(openBus: OpenBus, chain: ChipChain, nowMs: number): void {
    const { devices } = openBus;
    const statuses = chain.readable ? chain.readStatus() : undefined;
    const flagsOf = this.#readingFlagsOf;
    const hasRecords = this.#leds.records.length > 0;
    for (let i = 0; i < devices.length; i++) {
      const device = devices[i];
      const status = statuses ? statuses[device.chip.position ?? 0] : 0;
      const isInOrder = (status & ~ChipStatus.fault) === 0 && device.condition === "ok" && !device.hot;
      if (isInOrder && (flagsOf ? device !== flagsOf : status === 0 && !hasRecords)) continue;
      if (status !== ChipStatus.silent) {
        this.#handleStatus(device, status, nowMs);
        continue;
      }
      noteFailure(device, "no chip answers");
      device.missedWrites = true;
      // The chips before a break cannot answer, but they still take frames.
      if (chain.broken) device.driver.suspended = false;
    }
    if (chain.needsFlush) chain.flush();
    // A chain that cannot be read has half of its registers written again in each check.
    if (!statuses || chain.broken) chain.refresh((chain.refreshLength + 1) >> 1);
    else if (openBus.comparedLength !== devices.length && !this.#hardware.hasUnopenedChips)
      this.#compareLength(openBus, chain);
  }

  #compareLength(openBus: OpenBus, chain: ChipChain): void {
    const found = chain.measureLength();
    openBus.comparedLength = openBus.devices.length;
    const declared = Math.max(...openBus.devices.map(({ chip }) => chip.position ?? 0)) + 1;
    if (found > declared) this.#report({ kind: "chain length", bus: openBus.bus.name, found, declared });
  }
}
