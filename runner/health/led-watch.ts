/** Open and shorted LEDs: each is reported once, and once more when it mends. */
import type { Fault } from "../../drivers/current/faults.js";
import { TestedDriver } from "../../drivers/i2c/tested.js";
import type { LedFault } from "../events.js";
import type { Kernel } from "../kernel/kernel.js";
import { bitsOf, type CurrentDevice, type Device, stageModes } from "../output/device.js";

/** `channel` is its index in the rig. */
type LedReport = (channel: number, state: LedFault | "mended", switchedOff: boolean) => void;

interface Watch {
  readonly device: CurrentDevice;
  /** By channel. */
  readonly faults: Map<number, { state: LedFault; seenMs: number }>;
  /** Channels that have been lit since the flags were cleared, and so would have been flagged. */
  exposed: number;
}

export class LedWatch {
  /** Only for chips that have a faulty LED. */
  watches: Watch[] = [];
  readonly #kernel: Kernel;
  readonly #report: LedReport;
  #turn = 0;

  constructor(kernel: Kernel, report: LedReport) {
    this.#kernel = kernel;
    this.#report = report;
  }

  /** Forgets the faults of chips and channels that are no longer in use. */
  keep(devices: readonly Device[]): void {
    for (const { device, faults } of this.watches)
      for (const channel of bitsOf(device.skipped)) faults.delete(channel);
    this.watches = this.watches.filter(({ device, faults }) => faults.size > 0 && devices.includes(device));
  }

  watchOf(device: Device): Watch | undefined {
    return this.watches.length > 0 ? this.watches.find((watch) => watch.device === device) : undefined;
  }

  /** Before a frame: notes what the last one lit, for one chip in turn. So a chasing LED is seen to mend. */
  sample(): void {
    const watch = this.watches[(this.#turn = (this.#turn + 1) % this.watches.length)];
    if (watch.device.condition === "ok") watch.exposed |= this.#lit(watch.device);
  }

  /** For a chip that watches its LEDs itself. `flagged` is its summary of the flags. */
  check(device: CurrentDevice, flagged: boolean, nowMs: number): void {
    const { driver, chip } = device;
    const watch = this.watchOf(device);
    if (
      (!flagged && !watch) ||
      driver.part.faults !== "flags" ||
      (chip.rextOhms ?? 0) > driver.part.maxFaultRextOhms
    )
      return;
    const found = flagged ? driver.readFaults() : [];
    if (flagged) driver.clearFaults();
    this.#update(device, found, watch?.exposed ?? 0, nowMs);
  }

  /** A chip that has been dark or reset has seen nothing. */
  distrust(device: Device): void {
    const watch = this.watchOf(device);
    if (watch) watch.exposed = 0;
  }

  /** Switches outputs that were turned off back on, to be judged anew, and runs a PCA9952/55's own test. */
  test(device: CurrentDevice, nowMs: number): void {
    const { driver, switchedOff = 0 } = device;
    device.switchedOff = 0;
    stageModes(device, switchedOff);
    driver.flush();
    if (driver instanceof TestedDriver) this.#update(device, driver.testFaults(), ~0, nowMs);
  }

  #lit({ driver, switchedOff = 0 }: CurrentDevice): number {
    return this.#kernel.lit(driver.bank.registers, driver.pwmOffset, driver.part.channels) & ~switchedOff;
  }

  #update(device: CurrentDevice, found: readonly Fault[], exposed: number, nowMs: number): void {
    const watch: Watch = this.watchOf(device) ?? { device, faults: new Map(), exposed: 0 };
    let flagged = 0;
    for (const { channel, kind } of found) {
      flagged |= 1 << channel;
      if (!(device.skipped & (1 << channel)))
        this.#noteFault(watch, channel, kind === "open-or-short" ? "faulty" : kind, nowMs);
    }
    const onEngine =
      device.driver.part.faults === "flags" ? (device.blinking ?? 0) | (device.gradating ?? 0) : 0;
    for (const [channel, { seenMs }] of [...watch.faults]) {
      // An engine keeps its LEDs dark for a part of each period.
      const waits = onEngine & (1 << channel) && nowMs - seenMs <= (device.enginePeriodMs ?? 0);
      if (waits || !(exposed & ~flagged & (1 << channel))) continue;
      watch.faults.delete(channel);
      this.#report(device.chip.first + channel, "mended", false);
    }
    device.driver.flush();
    watch.exposed = this.#lit(device);
    this.watches = this.watches.filter((other) => other !== watch);
    if (watch.faults.size > 0) this.watches.push(watch);
  }

  #noteFault({ device, faults }: Watch, channel: number, state: LedFault, nowMs: number): void {
    const switchedOff = device.chip.onFault === "off";
    if (faults.get(channel)?.state !== state) this.#report(device.chip.first + channel, state, switchedOff);
    faults.set(channel, { state, seenMs: nowMs });
    if (!switchedOff) return;
    device.switchedOff = (device.switchedOff ?? 0) | (1 << channel);
    stageModes(device, 1 << channel);
  }
}
