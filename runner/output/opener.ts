/** Opens buses and devices on a board. This is the only place that chooses a kind of device. */
import type { ErrorHook } from "../../drivers/common/driver.js";
import type { BackgroundSender } from "../../drivers/common/sender.js";
import type { ChipBank, ChipChain } from "../../drivers/interfaces.js";
import type { Planner } from "../../drivers/shadow/planner.js";
import type { Board, Bus, I2CBus } from "../board.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Chip } from "../rig/chip.js";
import {
  isConstantCurrent,
  openChain,
  openDimmingDriver,
  openI2CBank,
  openSwitchingDriver,
  SharedPin,
} from "../rig/parts.js";
import type { Device } from "./device.js";
import { DimmingDevice } from "./dimming-device.js";
import { SwitchingDevice } from "./switching-device.js";

/** A bus, and the bank that flushes its constant-current chips together. */
export interface OpenBus {
  readonly bus: Bus;
  readonly bank: ChipBank;
  /** On SPI: the bank again, as the chain that it is. */
  readonly chain?: ChipChain;
  devices: Device[];
  /** The share of the last second or so for which it carried levels, and its bank's count of bytes at the end. */
  load: number;
  sampledBytes: number;
  /** Whether its chips have been given their time to power up. */
  poweredUp?: boolean;
  /** Whether the bus has been clocked free since a chip last answered. */
  clockedFree?: boolean;
  /** How many chips the rig gave a chain when it was last measured. */
  comparedLength?: number;
}

export class Opener {
  readonly #board: Board;
  readonly #kernel: Kernel;
  readonly #planner: Planner | undefined;
  readonly #onError: ErrorHook;
  readonly #pins = new Map<number, SharedPin>();
  readonly #delay = (ms: number): void => this.#board.delay(ms);

  /** A chip that fails in a flush is suspended, and `onError` is told. */
  constructor(board: Board, kernel: Kernel, planner: Planner | undefined, onError: ErrorHook) {
    this.#board = board;
    this.#kernel = kernel;
    this.#planner = planner;
    this.#onError = onError;
  }

  /** For a bus of the rig. Its frames go out in the background, if the board can do that. */
  openBus(bus: Bus): OpenBus {
    const sender = this.#board.openSender?.(bus);
    try {
      return this.#open(bus, sender);
    } catch (error) {
      sender?.close();
      throw error;
    }
  }

  /** For a brief use of wires that the rig may have open too. */
  openBlockingBus(bus: Bus): OpenBus {
    return this.#open(bus, undefined);
  }

  /** It makes no traffic. The next flush brings the chip up. */
  openDevice(chip: Chip, { bus, bank }: OpenBus): Device {
    const { part, address, position, rextOhms = 0, currentMicroamps = 0 } = chip;
    const common = { delay: this.#delay, reset: this.#sharedPin(chip.reset), address };
    if (isConstantCurrent(chip.partTable)) {
      const options = { ...common, position, rextOhms, currentMicroamps, oe: this.#sharedPin(chip.oe) };
      return new DimmingDevice(chip, openDimmingDriver(part, bank, options));
    }
    const options = { ...common, i2c: this.#board.i2c(bus as I2CBus), onError: this.#onError };
    return new SwitchingDevice(chip, openSwitchingDriver(part, options), this.#kernel);
  }

  #open(bus: Bus, sender: BackgroundSender | undefined): OpenBus {
    const options = { delay: this.#delay, planner: this.#planner, onError: this.#onError, sender };
    const unused = { bus, devices: [], load: 0, sampledBytes: 0 };
    if (bus.kind === "i2c")
      return { ...unused, bank: openI2CBank({ ...options, i2c: this.#board.i2c(bus) }) };
    const chain = openChain({ ...options, spi: this.#board.spi(bus) });
    return { ...unused, bank: chain, chain };
  }

  #sharedPin(pin: number | undefined): SharedPin | undefined {
    if (pin === undefined) return undefined;
    if (!this.#pins.has(pin)) this.#pins.set(pin, new SharedPin({ io: this.#board.Digital, pin }));
    return this.#pins.get(pin);
  }
}
