/** Joins an emulated microcontroller's pins and bus controllers to the chip models. */
import { GPIOPinState } from "rp2040js";
import { i2cControllerOf, spiControllerOf } from "../../../hosts/pico/pinout.js";
import type { VirtualBoard, VirtualI2CBus, VirtualSPIBus } from "../../../hosts/virtual/board.js";
import { i2cPins, spiPins } from "../../../hosts/xs/pins.js";
import type { DefaultPins, I2CPins, SPIPins } from "../../../hosts/xs/pins.js";
import type { Bus } from "../../../runner/board.js";
import type { BusController } from "./bus-controller.js";
import { I2CController } from "./i2c-controller.js";
import type { Machine, Microcontroller } from "./machine.js";
import { SPIController } from "./spi-controller.js";

const FUNCTION_SPI = 1;
const FUNCTION_I2C = 3;
const FUNCTION_NONE = 0x1f;
const ANALOG_PINS = [26, 27, 28];
const ADC_FULL_SCALE = 4095;
const RESET_REGISTER = 0;
/** A device that was sending a byte of zeros holds SDA for this many more clocks. */
const JAM_CLOCKS = 8;

export class Circuit {
  readonly i2cControllers: readonly I2CController[];
  readonly spiControllers: readonly SPIController[];
  readonly #mcu: Microcontroller;
  readonly #board: VirtualBoard;
  /** For each pin of an I²C bus, whether its line is high. */
  readonly #busLines = new Map<number, () => boolean>();

  constructor(machine: Machine, board: VirtualBoard, buses: readonly Bus[], defaults: DefaultPins) {
    this.#mcu = machine.mcu;
    this.#board = board;
    const { mcu } = machine;
    this.i2cControllers = mcu.i2c.map(({ irq }) => new I2CController(mcu, irq));
    this.spiControllers = mcu.spi.map((original) => new SPIController(mcu, original));
    replaceControllers(machine, mcu.i2c, this.i2cControllers, machine.resetBits.i2c);
    replaceControllers(machine, mcu.spi, this.spiControllers, machine.resetBits.spi);
    for (const bus of buses) {
      if (bus.kind === "i2c") this.#connectI2C(board.i2cBus(bus.name), i2cPins(bus, defaults));
      else this.#connectSPI(board.spiBus(bus.name), spiPins(bus, defaults));
    }
    for (const gpio of this.#mcu.gpio) this.#connectPin(gpio.index);
    this.updateInputs();
  }

  /** Shows the firmware what a test has done to the pins and buses since time last ran. */
  updateInputs(): void {
    for (const gpio of this.#mcu.gpio) this.#updateInput(gpio.index);
    ANALOG_PINS.forEach((pin, channel) => {
      this.#mcu.adc.channelValues[channel] = Math.round(this.#board.pin(pin).voltage * ADC_FULL_SCALE);
    });
  }

  #updateInput(index: number): void {
    const high = this.#busLines.get(index)?.() ?? this.#board.pin(index).read() === 1;
    const gpio = this.#mcu.gpio[index];
    if (gpio.inputValue !== high) gpio.setInputValue(high);
  }

  #hasFunction(pin: number, select: number): boolean {
    return this.#mcu.gpio[pin].functionSelect === select;
  }

  #connectPin(index: number): void {
    const pin = this.#board.pin(index);
    pin.configure(undefined, undefined);
    this.#mcu.gpio[index].addListener((state) => {
      const output = state === GPIOPinState.High ? 1 : state === GPIOPinState.Low ? 0 : undefined;
      // The pull-down of a pin that is not set up loses to a pull-up on the board.
      const pulledDown = state === GPIOPinState.InputPullDown && !this.#hasFunction(index, FUNCTION_NONE);
      pin.configure(output, state === GPIOPinState.InputPullUp ? 1 : pulledDown ? 0 : undefined);
      this.#updateInput(index);
    });
  }

  #connectI2C(bus: VirtualI2CBus, { data, clock }: I2CPins): void {
    bus.stop();
    this.i2cControllers[i2cControllerOf(data)].connectedBus = () =>
      this.#hasFunction(data, FUNCTION_I2C) && this.#hasFunction(clock, FUNCTION_I2C) ? bus : undefined;

    let pulses = 0;
    this.#busLines.set(data, () => !bus.jammed && this.#mcu.gpio[data].value !== GPIOPinState.Low);
    this.#busLines.set(clock, () => this.#mcu.gpio[clock].value !== GPIOPinState.Low);
    this.#mcu.gpio[clock].addListener((state) => {
      if (state !== GPIOPinState.Low || !bus.jammed || ++pulses < JAM_CLOCKS) return;
      pulses = 0;
      bus.jammed = false;
      this.#updateInput(data);
    });
  }

  #connectSPI(bus: VirtualSPIBus, pins: SPIPins): void {
    const controller = this.spiControllers[spiControllerOf(pins.clock)];
    const isWired = (pin: number): boolean => this.#hasFunction(pin, FUNCTION_SPI);
    controller.connectedBus = () => (isWired(pins.clock) && isWired(pins.out) ? bus : undefined);
    controller.hasInput = () => pins.in !== "none" && isWired(pins.in);
    bus.deselect();
    this.#mcu.gpio[pins.select].addListener((state) => {
      if (state === GPIOPinState.Low) bus.select();
      else bus.deselect();
    });
  }
}

/** Puts our controllers at the addresses of the emulator's, and has the RESET register reach them. */
function replaceControllers(
  machine: Machine,
  originals: readonly object[],
  controllers: readonly BusController[],
  firstResetBit: number,
): void {
  const { mcu } = machine;
  for (const [address, peripheral] of Object.entries(mcu.peripherals)) {
    const index = originals.indexOf(peripheral);
    if (index >= 0) mcu.peripherals[Number(address)] = controllers[index];
  }
  const resets = machine.peripheral("RESETS_BASE");
  const write = resets.writeUint32.bind(resets);
  resets.writeUint32 = (offset, value) => {
    write(offset, value);
    controllers.forEach((controller, index) => {
      if (offset === RESET_REGISTER && (value >> (firstResetBit + index)) & 1) controller.reset();
    });
  };
}
