/** Questions to a running board. Each first puts any pending change on the chips. */
import { ChipError } from "../../drivers/common/driver.js";
import { junctionTemperature, type ThermalConditions, type ThermalEstimate } from "../../drivers/design.js";
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import { probe } from "../../drivers/probe.js";
import { findByName } from "../checks.js";
import { reasonOf } from "../health/checkup.js";
import { FULL } from "../kernel/formats.js";
import type { Device } from "../output/device.js";
import type { OpenBus } from "../output/hardware.js";
import { fullMicroamps, registerOf } from "../rig/chip.js";
import { isConstantCurrent } from "../rig/parts.js";
import { channelOf } from "../rig/target.js";
import type { ShowState } from "../show-state.js";
import { type Faults, faultsOf } from "./faults.js";
import type { RunnerParts } from "./parts.js";
import { chipState, type Status, statusOf } from "./status.js";

export interface ChannelReading {
  readonly channel: string;
  /** From 0 to 1, before the master, the curve and the limit. */
  readonly level: number;
  /** The mean current that its registers ask for; at its peak, if an engine runs it. Null on a PCA9552. */
  readonly microamps: number | null;
}

export interface Sighting {
  readonly bus: string;
  /** On I²C: an address that answers, and the rig's chip there, if any. */
  readonly address?: number;
  readonly chip?: string;
  /** On SPI: how many chips the chain has, or null if SDO is not wired. */
  readonly length?: number | null;
}

interface Subject {
  readonly showState: ShowState;
  flush(): void;
}

/** The highest address that any of the parts can have. */
const LAST_ADDRESS = 0x7d;

export class Inspector {
  readonly #runner: Subject;
  readonly #parts: RunnerParts;
  readonly #clock: () => number;

  constructor(runner: Subject, parts: RunnerParts, clock: () => number) {
    this.#runner = runner;
    this.#parts = parts;
    this.#clock = clock;
  }

  status(): Status {
    return statusOf(this.#showState(), this.#parts, this.#clock());
  }

  faults(): Faults {
    return faultsOf(this.#showState().rig, this.#parts);
  }

  /** Runs the PCA9952/55 test, which blanks the outputs for a moment, and retries outputs that were switched off. */
  testLeds(chip?: string): void {
    this.#showState();
    const { hardware, leds, board } = this.#parts;
    const devices = chip === undefined ? hardware.devices : [this.#device(chip)];
    const failures: string[] = [];
    for (const device of devices) {
      const state = chipState(device);
      if (chip === undefined && (device.switches || state !== "ok")) continue;
      if (device.switches) throw new RangeError("a pca9552 cannot detect faults");
      if (state !== "ok") throw new RangeError(`chip ${device.chip.name} is ${state}, and cannot be tested`);
      try {
        leds.test(device, (ms) => board.delay(ms), this.#clock());
      } catch (error) {
        failures.push(`chip ${device.chip.name}: ${reasonOf(error)}`);
      }
    }
    if (failures.length > 0) throw new Error(failures.join("; "));
  }

  /** Each channel of a target, as of the last frame. They are read as they are asked for, to save memory. */
  channels(target: string): Iterable<ChannelReading> {
    const showState = this.#showState();
    const { slots } = showState.rig.resolve(target);
    return this.#read(showState, slots, showState.canvas.levels.slice());
  }

  /** Tries every address of one bus or of all, and writes to no register. Yields undefined where none answers. */
  *scan(bus?: string): Iterable<Sighting | undefined> {
    const { buses } = this.#showState().rig.wiring;
    const name = bus === undefined ? undefined : findByName("bus", bus, buses).name;
    if (buses.size === 0)
      throw new RangeError('there is no bus to scan; define one first, as in "bus wires i2c"');
    for (const line of this.#parts.hardware.lines) {
      if (name !== undefined && line.bus.name !== name) continue;
      const { bank } = line;
      if (bank instanceof PCA9745BChain)
        yield { bus: line.bus.name, length: bank.readable ? bank.measureLength() : null };
      else for (let address = 1; address <= LAST_ADDRESS; address++) yield this.#sight(line, address);
    }
  }

  readRegister(chip: string, register: string | number): number {
    const device = this.#device(chip);
    const bank = device.switches ? undefined : device.driver.bank;
    if (bank instanceof PCA9745BChain && !bank.readable)
      throw new RangeError(`chip ${device.chip.name} cannot be read, as bus ${device.chip.bus} has in=none`);
    try {
      return device.driver.readRegister(registerOf(device.chip, register).number);
    } catch (error) {
      throw error instanceof ChipError ? new Error(`chip ${device.chip.name}: ${error.detail}`) : error;
    }
  }

  /** The driver refuses what the data sheet forbids, and any IREF above the chip's `current`. */
  writeRegister(chip: string, register: string | number, value: number): void {
    const device = this.#device(chip);
    if (device.driver.suspended) throw new RangeError(`chip ${device.chip.name} is lost: ${device.trouble}`);
    device.driver.writeRegister(registerOf(device.chip, register).number, value);
    if (device.driver.suspended) throw new RangeError(`chip ${device.chip.name} failed: ${device.trouble}`);
  }

  /** The junction temperature with every channel that is in use at 100 %, unless `conditions` say otherwise. */
  thermal(name: string, conditions: Partial<ThermalConditions> = {}): ThermalEstimate {
    const { rig } = this.#runner.showState;
    const chip = rig.chip(name);
    if (!isConstantCurrent(chip.partTable))
      throw new RangeError("a pca9552 does not regulate, so its resistors take the heat");
    const channels = rig.usedChannels(chip);
    const usual = { ambientCelsius: 25, mismatchVolts: 0, currentMicroamps: fullMicroamps(chip), channels };
    return junctionTemperature(chip.partTable, { ...usual, ...conditions });
  }

  #showState(): ShowState {
    this.#runner.flush();
    return this.#runner.showState;
  }

  #device(name: string): Device {
    const chip = this.#showState().rig.chip(name);
    const device = this.#parts.hardware.deviceOf(chip);
    if (!device) throw new RangeError(`chip ${chip.name} could not be opened`);
    return device;
  }

  *#read({ rig }: ShowState, slots: Uint16Array, levels: Uint16Array): Iterable<ChannelReading> {
    let device: Device | undefined;
    for (const slot of slots) {
      const index = channelOf(slot);
      const chip = rig.wiring.chipAt(index);
      if (!chip) continue;
      if (device?.chip !== chip) device = this.#parts.hardware.deviceOf(chip);
      const channel = index - chip.first;
      const microamps =
        !device || device.switches
          ? null
          : device.driver.getMode(channel) === "off"
            ? 0
            : Math.round((device.driver.getCurrent(channel) * device.driver.getLevel(channel)) / 256);
      yield {
        channel: `${chip.name}.${channel}`,
        level: rig.skipped[index] ? 0 : levels[index] / FULL,
        microamps,
      };
    }
  }

  #sight({ bus, devices }: OpenBus, address: number): Sighting | undefined {
    const device = devices.find(({ chip }) => chip.address === address);
    if (!device)
      return bus.kind === "i2c" && probe(this.#parts.board.i2c(bus), address)
        ? { bus: bus.name, address }
        : undefined;
    try {
      device.driver.readRegister(0);
      return { bus: bus.name, address, chip: device.chip.name };
    } catch {
      return undefined;
    }
  }
}
