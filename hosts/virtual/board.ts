/** A board whose buses and pins lead to chip models. */
import type { Simulator } from "../../console/ports.js";
import type {
  AnalogClass,
  Board,
  Bus,
  ClockChipDriver,
  ClockChipWiring,
  ClockPartName,
  EdgeLatch,
  I2CBus,
  Pinout,
  SPIBus,
} from "../../runner/board.js";
import { Simulation, type TimeSource, type Transfer } from "./simulation.js";
import { VirtualI2CBus } from "./buses/i2c-bus.js";
import {
  type VirtualI2CClass,
  createI2CClass,
  type VirtualSPIClass,
  createSPIClass,
} from "./buses/io-classes.js";
import { VirtualSPIBus } from "./buses/spi-bus.js";
import type { ChipModel, ModelledPart, ModelWiring } from "./chips/chip-model.js";
import { ConstantCurrentModel } from "./chips/constant-current.js";
import { DS3231Model } from "./chips/ds3231.js";
import * as parts from "./chips/parts.js";
import { VirtualClockChipDriver } from "./clock-chip-driver.js";
import { ANY_PINOUT, createAnalogClass, createDigitalClass, createEdgeLatch, VirtualPin } from "./pins.js";
import { createSimulator } from "./simulator.js";

export type { ChipModel, Transfer, VirtualI2CBus, VirtualSPIBus };

export interface VirtualBoardOptions extends TimeSource {
  readonly pinout?: Pinout;
}

export class VirtualBoard implements Board {
  readonly pinout: Pinout;
  readonly Digital: Board["Digital"];
  readonly Analog: AnalogClass;
  readonly simulator: Simulator = createSimulator(this);
  /** The model of the clock chip. Like a chip with a battery, it keeps counting while no show uses it. */
  clockChip: DS3231Model | undefined;
  readonly #simulation: Simulation;
  readonly #buses = new Map<string, VirtualI2CBus | VirtualSPIBus>();
  readonly #pins = new Map<number, VirtualPin>();
  #chips: readonly ChipModel[] = [];
  #locked = false;

  constructor(options: VirtualBoardOptions) {
    this.#simulation = new Simulation(options);
    this.pinout = options.pinout ?? ANY_PINOUT;
    this.Digital = createDigitalClass(this.pinout, (pin) => this.pin(pin));
    this.Analog = createAnalogClass(this.pinout, (pin) => this.pin(pin));
  }

  /** The models, in the order in which `fit` was given them. */
  get chips(): readonly ChipModel[] {
    return this.#chips;
  }

  /** Traffic that a data sheet forbids or leaves undefined: the first 100 cases since the list was emptied. */
  get violations(): string[] {
    return this.#simulation.violations;
  }

  /** Called after each transfer has taken effect. */
  get onTransfer(): ((transfer: Transfer) => void) | undefined {
    return this.#simulation.onTransfer;
  }

  set onTransfer(observer: ((transfer: Transfer) => void) | undefined) {
    this.#simulation.onTransfer = observer;
  }

  /** Gives the board a model for each chip. A chip whose part and place are unchanged keeps its state. */
  fit(wiring: {
    readonly buses: readonly Bus[];
    readonly chips: readonly ModelWiring[];
    readonly clockChip?: ClockChipWiring;
  }): void {
    if (this.#locked) return;
    // The parts are looked up first, so that an unknown one changes nothing.
    const chipParts = wiring.chips.map((chip) => findPart(chip.part));
    const spare = [...this.#chips];
    this.#chips = wiring.chips.map((chip, chipIndex) => {
      const index = spare.findIndex((model) => isSameChip(model.wiring, chip));
      const model =
        index < 0 ? chipParts[chipIndex].createModel(this.#simulation, chip) : spare.splice(index, 1)[0];
      model.wiring = chip;
      this.#applyPinLevels(model);
      return model;
    });
    for (const [name, bus] of [...this.#buses]) {
      bus.connect([]);
      if (!wiring.buses.some((kept) => kept.name === name)) this.#buses.delete(name);
    }
    for (const described of wiring.buses) {
      const bus = this.#busFor(described);
      bus.hz = described.hz;
      if (bus.kind === "spi") bus.inputWired = (described as SPIBus).in !== "none";
      const chips = this.#chips.filter((chip) => chip.wiring.bus === bus.name);
      if (bus.kind === "spi" || wiring.clockChip?.bus !== bus.name) bus.connect(chips);
      else bus.connect(chips, (this.clockChip ??= new DS3231Model(this.#simulation)).on(bus));
    }
  }

  /** Ignores every later `fit`, so that the hardware can differ from what the firmware declares. */
  lock(): void {
    this.#locked = true;
  }

  /** Closes every IO instance, as a restart of the microcontroller does. The chips keep their state. */
  closeAll(): void {
    for (const bus of this.#buses.values()) bus.closeAll();
    for (const pin of this.#pins.values()) pin.owner?.close();
  }

  chip(name: string): ChipModel {
    const chip = this.#chips.find((model) => model.name === name);
    if (!chip) throw new RangeError(`no virtual chip is named ${name}`);
    return chip;
  }

  bus(name: string): VirtualI2CBus | VirtualSPIBus {
    const bus = this.#buses.get(name);
    if (!bus) throw new RangeError(`no virtual bus is named ${name}`);
    return bus;
  }

  /** As `bus`, for a caller who knows the kind. */
  i2cBus(name: string): VirtualI2CBus {
    const bus = this.bus(name);
    if (bus.kind !== "i2c") throw new RangeError(`${name} is not an I2C bus`);
    return bus;
  }

  /** As `bus`, for a caller who knows the kind. */
  spiBus(name: string): VirtualSPIBus {
    const bus = this.bus(name);
    if (bus.kind !== "spi") throw new RangeError(`${name} is not an SPI bus`);
    return bus;
  }

  /** A back door: from its next fault test on, a PCA9952/55's FAULTTEST bit stays at 1. */
  stickFaultTest(name: string, sticks = true): void {
    const chip = this.chip(name);
    if (!(chip instanceof ConstantCurrentModel) || !chip.faultTest) {
      throw new RangeError(`${name} is a ${chip.part}, which has no fault test`);
    }
    chip.faultTest.sticks = sticks;
  }

  pin(number: number): VirtualPin {
    let pin = this.#pins.get(number);
    if (!pin) {
      pin = new VirtualPin(() => this.#chips.forEach((chip) => this.#applyPinLevels(chip)));
      this.#pins.set(number, pin);
    }
    return pin;
  }

  openClockChip(_part: ClockPartName, bus: I2CBus): ClockChipDriver {
    return new VirtualClockChipDriver(this.i2c(bus));
  }

  openEdgeLatch(onEdge: () => void): EdgeLatch {
    return createEdgeLatch((pin) => this.pin(pin), onEdge);
  }

  i2c(bus: I2CBus): { io: VirtualI2CClass; hz: number } {
    this.#busFor(bus);
    return { io: createI2CClass(this.i2cBus(bus.name)), hz: bus.hz };
  }

  spi(bus: SPIBus): { io: VirtualSPIClass; hz: number; in?: number | string } {
    this.#busFor(bus);
    const options = { io: createSPIClass(this.spiBus(bus.name)), hz: bus.hz };
    return bus.in === "none" ? options : { ...options, in: bus.in ?? "default" };
  }

  delay(ms: number): void {
    this.#simulation.time.delay(ms);
  }

  freeBus({ name }: I2CBus): boolean {
    const bus = this.#buses.get(name);
    if (bus?.kind !== "i2c" || !bus.jammed) return false;
    bus.jammed = false;
    bus.stop();
    return true;
  }

  #busFor({ name, kind, hz }: Bus): VirtualI2CBus | VirtualSPIBus {
    let bus = this.#buses.get(name);
    if (bus?.kind !== kind) {
      bus = new (kind === "i2c" ? VirtualI2CBus : VirtualSPIBus)(this.#simulation, name, hz);
      this.#buses.set(name, bus);
    }
    return bus;
  }

  /** A pin that the wiring leaves out is tied so that the chip runs. One that it names has a pull-up. */
  #applyPinLevels(chip: ChipModel): void {
    const { oe, reset } = chip.wiring;
    chip.sensePins(
      oe !== undefined && this.pin(oe).level !== 0,
      reset === undefined || this.pin(reset).level !== 0,
    );
  }
}

function findPart(name: string): ModelledPart {
  const part = Object.values(parts).find((candidate) => candidate.name === name);
  if (!part) throw new RangeError(`there is no model of a part named ${name}`);
  return part;
}

function isSameChip(a: ModelWiring, b: ModelWiring): boolean {
  return a.part === b.part && a.bus === b.bus && a.address === b.address && a.position === b.position;
}
