/** The output stage: levels through master, curve and limit into the drivers, and out. */
import type { ConstantCurrentDriver } from "../../drivers/constant-current/driver.js";
import { I2CBank } from "../../drivers/i2c/bank.js";
import type { Bank } from "../../drivers/constant-current/bank.js";
import { LEAST_DUTY, ONE, SEGMENT_SIZE } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import type { ShowState } from "../show-state.js";
import type { SwitchDevice } from "./device.js";
import type { Hardware, OpenBus } from "./hardware.js";
import { appendRuns, SWITCH_BYTES } from "./runs.js";
import { showSwitches } from "./switches.js";

/** Aiming a little under the limit leaves room for rounding, so that one pass nearly always does. */
const MARGIN = 0.995;
/** After this many passes over the limit, faint channels go dark rather than keep their least light. */
const GENTLE_PASSES = 3;
/** Every part has a multiple of eight channels. */
const CHANNELS_SHIFT = 3;

export class Output {
  /** The mean current of the constant-current outputs in the last frame. An engine counts at its peak. */
  microamps = 0;
  /** The share of the light that the limit let through, up to ONE. */
  scale = ONE;
  readonly #kernel: Kernel;
  #shares = new Int32Array(0);
  #runs = new Int32Array(0);
  /** Each bank, and its rows of `#runs`. */
  #banks: { bank: OpenBus["bank"]; registers: Uint8Array; from: number; to: number }[] = [];
  /** The driver of each eight channels. */
  #drivers: (ConstantCurrentDriver | undefined)[] = [];
  #switches: SwitchDevice[] = [];
  #switchRegisters = new Uint8Array(0);
  #firstSwitchRun = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Call when the devices, or their skipped or gradating channels, have changed. */
  mapOutputs(hardware: Hardware, channelCount: number): void {
    const rows: number[] = [];
    this.#banks = hardware.lines.map(({ bank, devices }) => {
      const from = rows.length / SEGMENT_SIZE;
      for (const device of devices) if (!device.switches) appendRuns(rows, device);
      return { bank, registers: bank.registers, from, to: rows.length / SEGMENT_SIZE };
    });
    this.#drivers = new Array(channelCount >> CHANNELS_SHIFT);
    for (const { chip, driver, switches } of hardware.devices) {
      const { first, partTable } = chip;
      if (!switches)
        this.#drivers.fill(driver, first >> CHANNELS_SHIFT, (first + partTable.channels) >> CHANNELS_SHIFT);
    }
    this.#firstSwitchRun = rows.length / SEGMENT_SIZE;
    this.#switches = hardware.devices.filter((device) => device.switches === true);
    this.#switches.forEach((device, index) => appendRuns(rows, device, index));
    this.#switchRegisters = new Uint8Array(this.#switches.length * SWITCH_BYTES);
    this.#runs = Int32Array.from(rows);
    if (this.#shares.length !== channelCount) this.#shares = new Int32Array(channelCount);
  }

  /** Stages the levels on the stage's canvas in the drivers. */
  prepare(showState: ShowState, nowMs: number): void {
    const { canvas, limitMicroamps: limit } = showState;
    const asked = this.#kernel.applyCurve(
      this.#shares,
      canvas.levels,
      this.#runs,
      canvas.shares,
      showState.master.at(nowMs),
    );
    const firstScale = asked > limit ? ((limit / asked) * (MARGIN * ONE)) | 0 : ONE;
    let scale = firstScale;
    let microamps = this.#writeDutyAndGain(scale, LEAST_DUTY);
    for (let pass = 1; microamps > limit; pass++) {
      // Each further pass aims lower, so this ends.
      if (pass !== GENTLE_PASSES) scale = (((scale * limit) / microamps) * (1 - 0.004 * pass * pass)) | 0;
      else scale = firstScale;
      if (scale < 0) scale = 0;
      microamps = this.#writeDutyAndGain(scale, pass < GENTLE_PASSES ? LEAST_DUTY : 0);
    }
    this.scale = scale;
    this.microamps = microamps;
  }

  /** Sends what has been prepared. */
  send(urgentChannel: number | undefined): void {
    const first = urgentChannel === undefined ? undefined : this.#flushFirst(urgentChannel);
    for (let i = 0, banks = this.#banks; i < banks.length; i++)
      if (banks[i].bank !== first) banks[i].bank.flush();
    if (this.#switches.length > 0) this.#showSwitches();
  }

  /** Sends the channel's bank, from its chip on, so that a command does not wait for a whole frame's bytes. */
  #flushFirst(channel: number): Bank | undefined {
    const driver = this.#drivers[channel >> CHANNELS_SHIFT];
    const bank = driver?.bank;
    if (driver && bank instanceof I2CBank) bank.startWith(driver.pwmOffset);
    bank?.flush();
    return bank;
  }

  #writeDutyAndGain(scale: number, faintDuty: number): number {
    let microamps = 0;
    for (let i = 0, banks = this.#banks; i < banks.length; i++) {
      const { registers, from, to } = banks[i];
      microamps += this.#kernel.writeDutyAndGain(
        registers,
        this.#shares,
        this.#runs,
        from,
        to,
        scale,
        faintDuty,
      );
    }
    return microamps;
  }

  #showSwitches(): void {
    const kernel = this.#kernel;
    const registers = this.#switchRegisters;
    kernel.writeDutyAndGain(
      registers,
      this.#shares,
      this.#runs,
      this.#firstSwitchRun,
      (this.#runs.length / SEGMENT_SIZE) | 0,
      ONE,
      LEAST_DUTY,
    );
    for (let i = 0, switches = this.#switches; i < switches.length; i++)
      showSwitches(switches[i], kernel.litMask(registers, i * SWITCH_BYTES, 16), this.#shares);
  }
}
