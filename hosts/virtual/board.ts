/** A board whose buses and pins lead to chip models. */
import type { Simulator } from "../../console/ports.js";
import type { Board, Bus, ChipWiring, I2CBus, Pinout, SPIBus, BoardWiring } from "../../runner/board.js";
import { Bench, type TimeSource, type Transfer } from "./bench.js";
import { VirtualI2CBus } from "./buses/i2c-bus.js";
import { type I2CClass, i2cClass, type SPIClass, spiClass } from "./buses/io-classes.js";
import { VirtualSPIBus } from "./buses/spi-bus.js";
import type { ChipModel } from "./chips/chip-model.js";
import { I2CChip } from "./chips/i2c-chip.js";
import { PARTS } from "./chips/parts.js";
import { PCA9552 } from "./chips/pca9552.js";
import { SPIChip } from "./chips/spi-chip.js";
import { ANY_PINOUT, digitalClass, VirtualPin } from "./pins.js";
import { createSimulator } from "./simulator.js";

export type { ChipModel, Transfer, VirtualI2CBus, VirtualSPIBus };

export interface VirtualBoardOptions extends TimeSource {
  readonly pinout?: Pinout;
}

export class VirtualBoard implements Board {
  readonly pinout: Pinout;
  readonly Digital: Board["Digital"];
  readonly simulator: Simulator = createSimulator(this);
  readonly #bench: Bench;
  readonly #buses = new Map<string, VirtualI2CBus | VirtualSPIBus>();
  readonly #pins = new Map<number, VirtualPin>();
  #chips: readonly ChipModel[] = [];
  #locked = false;

  constructor(options: VirtualBoardOptions) {
    this.#bench = new Bench(options);
    this.pinout = options.pinout ?? ANY_PINOUT;
    this.Digital = digitalClass(this.pinout, (pin) => this.pin(pin));
  }

  /** In wiring order. */
  get chips(): readonly ChipModel[] {
    return this.#chips;
  }

  /** Traffic that a data sheet forbids or leaves undefined: the first 100 cases since the list was emptied. */
  get violations(): string[] {
    return this.#bench.violations;
  }

  /** Called after each transfer has taken effect. */
  get onTransfer(): ((transfer: Transfer) => void) | undefined {
    return this.#bench.onTransfer;
  }

  set onTransfer(observer: ((transfer: Transfer) => void) | undefined) {
    this.#bench.onTransfer = observer;
  }

  /** Fits a model for each chip. One whose part and place are unchanged keeps its state. */
  fit(wiring: BoardWiring): void {
    if (this.#locked) return;
    const spare = [...this.#chips];
    this.#chips = wiring.chips.map((chip) => {
      const index = spare.findIndex((model) => isSameChip(model.wiring, chip));
      const model = index < 0 ? this.#createModel(chip) : spare.splice(index, 1)[0];
      model.wiring = chip;
      this.#showPins(model);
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
      bus.connect(this.#chips.filter((chip) => chip.wiring.bus === bus.name));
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
    if (!(chip instanceof I2CChip) || (chip.part !== "pca9952" && chip.part !== "pca9955")) {
      throw new RangeError(`${name} is a ${chip.part}, which has no fault test`);
    }
    chip.faultTest.sticks = sticks;
  }

  pin(number: number): VirtualPin {
    let pin = this.#pins.get(number);
    if (!pin) {
      pin = new VirtualPin(() => this.#chips.forEach((chip) => this.#showPins(chip)));
      this.#pins.set(number, pin);
    }
    return pin;
  }

  i2c(bus: I2CBus): { io: I2CClass; hz: number } {
    this.#busFor(bus);
    return { io: i2cClass(this.i2cBus(bus.name)), hz: bus.hz };
  }

  spi(bus: SPIBus): { io: SPIClass; hz: number; in?: number | string } {
    this.#busFor(bus);
    const options = { io: spiClass(this.spiBus(bus.name)), hz: bus.hz };
    return bus.in === "none" ? options : { ...options, in: bus.in ?? "default" };
  }

  delay(ms: number): void {
    this.#bench.time.delay(ms);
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
      bus = new (kind === "i2c" ? VirtualI2CBus : VirtualSPIBus)(this.#bench, name, hz);
      this.#buses.set(name, bus);
    }
    return bus;
  }

  #createModel(wiring: ChipWiring): ChipModel {
    if (wiring.part === "pca9552") return new PCA9552(this.#bench, wiring);
    const part = PARTS[wiring.part];
    return part.i2c
      ? new I2CChip(this.#bench, wiring, part, part.i2c)
      : new SPIChip(this.#bench, wiring, part);
  }

  /** A pin that the wiring leaves out is tied so that the chip runs. One that it names has a pull-up. */
  #showPins(chip: ChipModel): void {
    const { oe, reset } = chip.wiring;
    chip.sensePins(
      oe !== undefined && this.pin(oe).level !== 0,
      reset === undefined || this.pin(reset).level !== 0,
    );
  }
}

function isSameChip(a: ChipWiring, b: ChipWiring): boolean {
  return a.part === b.part && a.bus === b.bus && a.address === b.address && a.position === b.position;
}
