/**
 * Questions to a running board. Each first puts any pending change on the chips. What grows with the rig also comes
 * as a `SlicedReport`, so that the console can let frames run between its slices.
 */
import type { ThermalConditions, ThermalEstimate } from "../../drivers/design.js";
import { findByName } from "../checks.js";
import { failureReason } from "../health/chip-checker.js";
import { FULL, ONE } from "../kernel/formats.js";
import type { Device } from "../output/device.js";
import type { OpenBus } from "../output/opener.js";
import { type Chip, fullMicroamps, registerOf } from "../rig/chip.js";
import { ChipError, isConstantCurrent, junctionTemperature, probe } from "../rig/parts.js";
import { gatherWhiteBalances } from "../rig/led-runs.js";
import { channelOf } from "../rig/target.js";
import type { ShowState } from "../show-state.js";
import { clockParts } from "../time/clock-parts.js";
import type { Faults, FaultyChip, FaultyLed, UnjudgedChannels } from "./faults.js";
import { cannotDetectText, faultyChips, faultyLeds, unjudgedChannels } from "./faults.js";
import { collect, type Subsystems, type SlicedReport } from "./subsystems.js";
import type {
  BusStatus,
  ChipSummary,
  EngineStatus,
  InputStatus,
  LayerStatus,
  RunnerStatus,
  StatusSummary,
} from "./status.js";
import {
  busStatuses,
  chipHealth,
  chipStatuses,
  engineStatuses,
  inputStatuses,
  layerStatuses,
  statusSummary,
} from "./status.js";

export interface ChannelReading {
  readonly channel: string;
  /** From 0 to 1, before the master, the curve and the limit. */
  readonly level: number;
  /**
   * The mean current that its registers ask for; at its peak, if an engine runs it. Null on a chip that only
   * switches.
   */
  readonly microamps: number | null;
}

export interface ScanResult {
  readonly bus: string;
  /** On I²C: an address that answers, and the rig's chip there, if any. */
  readonly address?: number;
  readonly chip?: string;
  /** On SPI: how many chips the chain has, or null if SDO is not wired. */
  readonly length?: number | null;
}

interface InspectedRunner {
  readonly showState: ShowState;
  flush(): void;
  /** Returns false if no chip was waiting. */
  openNextChips(): boolean;
}

/** The highest address that any of the parts can have. */
const LAST_ADDRESS = 0x7d;

export class Inspector {
  readonly #runner: InspectedRunner;
  readonly #subsystems: Subsystems;
  readonly #clock: () => number;

  constructor(runner: InspectedRunner, subsystems: Subsystems, clock: () => number) {
    this.#runner = runner;
    this.#subsystems = subsystems;
    this.#clock = clock;
  }

  /**
   * Brings up the chips that a change of the rig has left waiting, a slice at a time. Any question would
   * otherwise do it in one go.
   */
  *prepare(): Iterable<undefined> {
    while (this.#runner.openNextChips()) yield;
  }

  status(): RunnerStatus {
    return {
      ...this.statusSummary(),
      layers: collect(this.layerStatuses()),
      buses: collect(this.busStatuses()),
      chips: collect(this.chipStatuses()),
      engines: collect(this.engineStatuses()),
      inputs: collect(this.inputStatuses()),
    };
  }

  statusSummary(): StatusSummary {
    return statusSummary(this.#showState(), this.#subsystems, this.#clock());
  }

  layerStatuses(): Iterable<LayerStatus> {
    return layerStatuses(this.#showState(), this.#clock);
  }

  busStatuses(): Iterable<BusStatus> {
    return busStatuses(this.flushedSubsystems());
  }

  chipStatuses(): Iterable<ChipSummary> {
    return chipStatuses(this.chips(), this.#subsystems);
  }

  engineStatuses(): SlicedReport<EngineStatus> {
    return engineStatuses(this.flushedSubsystems());
  }

  inputStatuses(): Iterable<InputStatus> {
    return inputStatuses(this.flushedSubsystems());
  }

  /** It holds an object for each faulty LED, which may not fit in a board's memory. `faultyLeds` gives one at a time. */
  faults(): Faults {
    return {
      leds: collect(this.faultyLeds()),
      chips: collect(this.faultyChips()),
      unjudged: collect(this.unjudgedChannels()),
    };
  }

  /** With `ranges`, more than a few LEDs of one chip come as one entry, which has a `count`. */
  faultyLeds({ ranges = false } = {}): SlicedReport<FaultyLed> {
    return faultyLeds(this.flushedSubsystems(), ranges);
  }

  faultyChips(): SlicedReport<FaultyChip> {
    return faultyChips(this.chips(), this.#subsystems);
  }

  unjudgedChannels(): SlicedReport<UnjudgedChannels> {
    return unjudgedChannels(this.flushedSubsystems());
  }

  /** Runs the chips' fault test, which blanks the outputs for a moment, and retries outputs that were switched off. */
  testLeds(chip?: string): void {
    collect(this.testLedsInSlices(chip));
  }

  *testLedsInSlices(chip?: string): Iterable<undefined> {
    const { hardware, leds } = this.flushedSubsystems();
    const failures: string[] = [];
    for (const device of chip === undefined ? hardware.devices : [this.testableDevice(chip)]) {
      const sensor = device.ledSensor;
      const isTestable = (): boolean => chipHealth(device) === "ok" && hardware.devices.includes(device);
      if (!sensor || !isTestable()) continue;
      try {
        for (const pause of leds.test(sensor)) {
          yield pause;
          if (!isTestable()) break;
        }
      } catch (error) {
        failures.push(`chip ${device.chip.name}: ${failureReason(error)}`);
      }
      yield;
    }
    if (failures.length > 0) throw new Error(failures.join("; "));
  }

  /** Each channel of a target, as of the last frame. They are read as they are asked for, to save memory. */
  channels(target: string): Iterable<ChannelReading> {
    const showState = this.#showState();
    const { slots } = showState.rig.resolve(target);
    const { canvas, rig } = showState;
    const levels = canvas.levels.slice();
    // A white balance is an overlay that only dims.
    canvas.kernel.fill(canvas.scratch[0], 0);
    gatherWhiteBalances(rig, canvas.scratch[1]);
    canvas.kernel.overlay(levels, canvas.scratch[0], canvas.scratch[1], ONE);
    return this.readChannels(showState, slots, levels);
  }

  /** Tries every address of one bus or of all, and writes to no register. Yields undefined where none answers. */
  *scan(bus?: string): Iterable<ScanResult | undefined> {
    const { buses } = this.#showState().rig.wiring;
    const name = bus === undefined ? undefined : findByName("bus", bus, buses).name;
    if (buses.size === 0)
      throw new RangeError('there is no bus to scan; define one first, as in "bus wires i2c"');
    const { hardware } = this.#subsystems;
    for (const openBus of hardware.buses) {
      const { chain, bus: definition } = openBus;
      const isOpen = (): boolean => hardware.buses.includes(openBus);
      if ((name !== undefined && definition.name !== name) || !isOpen()) continue;
      if (chain) yield { bus: definition.name, length: chain.readable ? chain.measureLength() : null };
      else
        for (let address = 1; address <= LAST_ADDRESS && isOpen(); address++)
          yield this.tryAddress(openBus, address);
    }
  }

  readRegister(chip: string, register: string | number): number {
    const device = this.device(chip);
    if (!device.readable)
      throw new RangeError(`chip ${device.chip.name} cannot be read, as bus ${device.chip.bus} has in=none`);
    try {
      return device.driver.readRegister(registerOf(device.chip, register).number);
    } catch (error) {
      throw error instanceof ChipError ? new Error(`chip ${device.chip.name}: ${error.detail}`) : error;
    }
  }

  /** The driver refuses what the data sheet forbids, and any IREF above the chip's `current`. */
  writeRegister(chip: string, register: string | number, value: number): void {
    const device = this.device(chip);
    if (device.driver.suspended) throw new RangeError(`chip ${device.chip.name} is lost: ${device.trouble}`);
    device.driver.writeRegister(registerOf(device.chip, register).number, value);
    if (device.driver.suspended) throw new RangeError(`chip ${device.chip.name} failed: ${device.trouble}`);
  }

  /** The junction temperature with every channel that is in use at 100 %, unless `conditions` say otherwise. */
  thermal(name: string, conditions: Partial<ThermalConditions> = {}): ThermalEstimate {
    const { rig } = this.#runner.showState;
    const chip = rig.chip(name);
    if (!isConstantCurrent(chip.partTable))
      throw new RangeError(`a ${chip.part} does not regulate, so its resistors take the heat`);
    if ((conditions.celsiusPerWatt ?? chip.partTable.thermal.celsiusPerWatt) === undefined)
      throw new RangeError(
        `the thermal resistance of a ${chip.part} is not known; give rth= from its data sheet`,
      );
    const channels = rig.usedChannels(chip);
    const usual = { ambientCelsius: 25, mismatchVolts: 0, currentMicroamps: fullMicroamps(chip), channels };
    return junctionTemperature(chip.partTable, { ...usual, ...conditions });
  }

  #showState(): ShowState {
    this.#runner.flush();
    return this.#runner.showState;
  }

  private flushedSubsystems(): Subsystems {
    this.#runner.flush();
    return this.#subsystems;
  }

  /** A copy, since the rig may change between two slices. */
  private chips(): Chip[] {
    return this.#showState().rig.wiring.chips.slice();
  }

  private testableDevice(name: string): Device {
    const device = this.device(name);
    if (!device.ledSensor) throw new RangeError(cannotDetectText(device.chip));
    const state = chipHealth(device);
    if (state !== "ok") throw new RangeError(`chip ${device.chip.name} is ${state}, and cannot be tested`);
    return device;
  }

  private device(name: string): Device {
    const chip = this.#showState().rig.chip(name);
    const device = this.#subsystems.hardware.deviceOf(chip);
    if (!device) throw new RangeError(`chip ${chip.name} could not be opened`);
    return device;
  }

  private *readChannels(
    { rig }: ShowState,
    slots: Uint16Array,
    levels: Uint16Array,
  ): Iterable<ChannelReading> {
    for (const slot of slots) {
      const index = channelOf(slot);
      const device = this.#subsystems.output.deviceAt(index);
      const chip = device?.chip ?? rig.wiring.chipAt(index);
      if (!chip) continue;
      const channel = index - chip.first;
      yield {
        channel: `${chip.name}.${channel}`,
        level: rig.skipped[index] ? 0 : levels[index] / FULL,
        microamps: device ? device.microampsOf(channel) : null,
      };
    }
  }

  private isClockChip(bus: string, address: number): boolean {
    const { clockChip } = this.#runner.showState.rig.wiring;
    return clockChip?.bus === bus && clockParts[clockChip.part].address === address;
  }

  private tryAddress({ bus, devices }: OpenBus, address: number): ScanResult | undefined {
    const device = devices.find(({ chip }) => chip.address === address);
    if (!device)
      return bus.kind === "i2c" && probe(this.#subsystems.board.i2c(bus), address)
        ? { bus: bus.name, address, ...(this.isClockChip(bus.name, address) && { chip: "rtc" }) }
        : undefined;
    try {
      device.driver.readRegister(0);
      return { bus: bus.name, address, chip: device.chip.name };
    } catch {
      return undefined;
    }
  }
}
