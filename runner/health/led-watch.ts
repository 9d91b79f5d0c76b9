/** Open and shorted LEDs: each is reported once, and once more when it mends. */
import type { ChannelFault } from "../../drivers/constant-current/faults.js";
import { FaultTestDriver } from "../../drivers/i2c/fault-test-driver.js";
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import type { LedFault } from "../events.js";
import type { Kernel } from "../kernel/kernel.js";
import { setBitsOf, type CurrentDevice, type Device, stageModes } from "../output/device.js";

/** `channel` is its index in the rig. */
type LedReport = (channel: number, state: LedFault | "mended", switchedOff: boolean) => void;

interface Watch {
  readonly device: CurrentDevice;
  /** By channel. `seenMs` is when it was last flagged, or could not have been. */
  readonly faults: Map<number, { state: LedFault; seenMs: number }>;
  /** Channels that a frame has lit since the flags were cleared, and so would have been flagged. */
  exposed: number;
  /** Channels that an engine has run all that time. It keeps them dark for a part of each period. */
  pulsed: number;
  /** Channels that were on an engine at the last sample. */
  engines: number;
}

const onEngines = ({ blinking = 0, gradating = 0 }: CurrentDevice): number => blinking | gradating;

/** Whether the chip keeps flags that can be read and trusted. */
function watchesLeds({ driver: { part, bank }, chip }: CurrentDevice): boolean {
  if (part.faults !== "flags" || (chip.rextOhms ?? 0) > part.maxFaultRextOhms) return false;
  return !(bank instanceof PCA9745BChain) || bank.readable;
}

/** Open LEDs hide shorted ones (PCA9952/55 §7.3.16), so the test runs again without those that it found. */
function testTwice(device: CurrentDevice, driver: FaultTestDriver): ChannelFault[] {
  const found = driver.testFaults();
  if (found.length === 0) return found;
  try {
    for (const { channel } of found) driver.setMode(channel, "off");
    return [...found, ...driver.testFaults()];
  } finally {
    for (const { channel } of found) stageModes(device, 1 << channel);
  }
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
      for (const channel of setBitsOf(device.skipped)) faults.delete(channel);
    this.watches = this.watches.filter(({ device, faults }) => faults.size > 0 && devices.includes(device));
  }

  watchOf(device: Device): Watch | undefined {
    for (let i = 0, { watches } = this; i < watches.length; i++)
      if (watches[i].device === device) return watches[i];
    return undefined;
  }

  /** Before a frame: notes what the last one lit, for one chip in turn. So a chasing LED is seen to mend. */
  sample(): void {
    const watch = this.watches[(this.#turn = (this.#turn + 1) % this.watches.length)];
    const lit = watch.device.condition === "ok" ? this.#lit(watch.device) : 0;
    const engines = onEngines(watch.device);
    // The engines are already those of the coming frame, and the levels still those of the last.
    watch.exposed |= lit & ~(engines | watch.engines);
    watch.engines = engines;
    watch.pulsed &= lit & engines;
  }

  /** For a chip that watches its LEDs itself. `flagged` is its summary of the flags. */
  check(device: CurrentDevice, flagged: boolean, nowMs: number): void {
    const { driver } = device;
    const watch = this.watchOf(device);
    if ((!flagged && !watch) || !watchesLeds(device)) return;
    const found = flagged ? driver.readFaults() : [];
    if (flagged) driver.clearFaults();
    this.#update(device, found, watch?.exposed ?? 0, nowMs);
  }

  /** A chip that has been dark or reset has seen nothing. */
  distrust(device: Device): void {
    const watch = this.watchOf(device);
    if (watch) watch.exposed = watch.pulsed = 0;
  }

  /** Switches outputs that were turned off back on, to be judged anew, and runs a PCA9952/55's own test. */
  test(device: CurrentDevice, delay: (ms: number) => void, nowMs: number): void {
    const { driver, switchedOff = 0 } = device;
    device.switchedOff = 0;
    stageModes(device, switchedOff);
    driver.flush();
    if (driver instanceof FaultTestDriver) return this.#update(device, testTwice(device, driver), ~0, nowMs);
    if (!watchesLeds(device)) return;
    driver.clearFaults();
    // Many cycles of the 31 kHz PWM, in which the chip flags what is still wrong.
    delay(1);
    this.#update(device, driver.readFaults(), this.#lit(device) & ~onEngines(device), nowMs);
  }

  #lit({ driver, switchedOff = 0 }: CurrentDevice): number {
    return this.#kernel.litMask(driver.bank.registers, driver.pwmOffset, driver.part.channels) & ~switchedOff;
  }

  #update(device: CurrentDevice, found: readonly ChannelFault[], exposed: number, nowMs: number): void {
    const watch: Watch = this.watchOf(device) ?? {
      device,
      faults: new Map(),
      exposed: 0,
      pulsed: 0,
      engines: 0,
    };
    let flagged = 0;
    for (const { channel, kind } of found) {
      flagged |= 1 << channel;
      if (!(device.skipped & (1 << channel)))
        this.#noteFault(watch, channel, kind === "open-or-short" ? "faulty" : kind, nowMs);
    }
    for (const [channel, fault] of [...watch.faults]) {
      const bit = 1 << channel;
      const pulsed = watch.pulsed & bit && ((device.gradating ?? 0) & bit || device.driver.canJudge(channel));
      if (!pulsed) fault.seenMs = nowMs;
      if (flagged & bit || !(exposed & bit || nowMs - fault.seenMs > (device.enginePeriodMs ?? 0))) continue;
      watch.faults.delete(channel);
      this.#report(device.chip.first + channel, "mended", false);
    }
    device.driver.flush();
    const lit = this.#lit(device);
    watch.engines = onEngines(device);
    watch.exposed = lit & ~watch.engines;
    watch.pulsed = lit & watch.engines;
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
