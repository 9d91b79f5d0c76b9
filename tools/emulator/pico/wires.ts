/** Joins an emulated RP2040's pins to the chip models, and charges the time that the wires take. */
import { GPIOPinState, I2CMode } from "rp2040js";
import type { RP2040 } from "rp2040js";
import type { VirtualBoard, VirtualI2CBus, VirtualSPIBus } from "../../../hosts/virtual/board.js";
import { i2cPins, spiPins } from "../../../hosts/xs/pins.js";
import type { DefaultPins, I2CPins, SPIPins } from "../../../hosts/xs/pins.js";
import type { Bus } from "../../../runner/board.js";

const FUNCTION_SPI = 1;
const FUNCTION_I2C = 3;
const IC_CLR_TX_ABRT = 0x54;
const TX_EMPTY = 1 << 4;
/** A device that was sending a byte of zeros holds SDA for this many more clocks. */
const JAM_CLOCKS = 8;

export class Wires {
  readonly #mcu: RP2040;
  readonly #board: VirtualBoard;
  readonly #spend: (nanos: number) => void;
  /** What drives each bus's input pin. */
  readonly #lines = new Map<number, () => boolean>();

  /** `spend` lets time pass while the core is held up. */
  constructor(mcu: RP2040, board: VirtualBoard, spend: (nanos: number) => void) {
    this.#mcu = mcu;
    this.#board = board;
    this.#spend = spend;
  }

  connect(buses: readonly Bus[], defaults: DefaultPins): void {
    for (const bus of buses) {
      if (bus.kind === "i2c") this.#connectI2C(this.#board.i2cBus(bus.name), i2cPins(bus, defaults));
      else this.#connectSPI(this.#board.spiBus(bus.name), spiPins(bus, defaults));
    }
    for (const gpio of this.#mcu.gpio) {
      const pin = this.#board.pin(gpio.index);
      pin.configure(undefined, undefined);
      // Pads start with their input enabled (RP2040 data sheet 2.19.6.3), but not in rp2040js.
      gpio.padValue |= 0x40;
      gpio.addListener((state) => {
        const output = state === GPIOPinState.High ? 1 : state === GPIOPinState.Low ? 0 : undefined;
        // The pull-down of a pin that is not set up loses to a pull-up on the board.
        const pulledDown = state === GPIOPinState.InputPullDown && gpio.functionSelect !== 0x1f;
        pin.configure(output, state === GPIOPinState.InputPullUp ? 1 : pulledDown ? 0 : undefined);
        this.#sensePin(gpio.index);
      });
    }
    this.sense();
  }

  /** Shows the firmware what a test has done to the pins and buses since time last ran. */
  sense(): void {
    for (const gpio of this.#mcu.gpio) this.#sensePin(gpio.index);
  }

  #sensePin(index: number): void {
    const high = this.#lines.get(index)?.() ?? this.#board.pin(index).read() === 1;
    const gpio = this.#mcu.gpio[index];
    if (gpio.inputValue !== high) gpio.setInputValue(high);
  }

  #routed(pin: number, to: number): boolean {
    return this.#mcu.gpio[pin].functionSelect === to;
  }

  /** The SDK waits for each byte to leave before it queues the next, so the core is simply held meanwhile. */
  #connectI2C(bus: VirtualI2CBus, { data, clock }: I2CPins): void {
    const i2c = this.#mcu.i2c[(data >> 1) & 1];
    const wired = () => this.#routed(data, FUNCTION_I2C) && this.#routed(clock, FUNCTION_I2C);
    const clocks = (count: number) => this.#spend((count * 1e9) / bus.hz);
    bus.stop();
    i2c.onStart = () => {
      if (bus.jammed && wired()) {
        // The transfer never ends, and the SDK waits out its time-out.
        i2c.arbitrationLost();
        i2c.readUint32(IC_CLR_TX_ABRT);
        return;
      }
      bus.hz = Math.round(this.#mcu.clkSys / (i2c.sclHighPeriod + i2c.sclLowPeriod));
      clocks(1);
      i2c.completeStart();
    };
    i2c.onConnect = (address, mode) => {
      clocks(9);
      const acknowledged = wired() && bus.start(address, mode === I2CMode.Read);
      i2c.completeConnect(acknowledged);
      // An abort empties the FIFO, which silicon reports and rp2040js does not.
      if (!acknowledged) (i2c as unknown as { setInterrupts(mask: number): void }).setInterrupts(TX_EMPTY);
    };
    i2c.onWriteByte = (byte) => {
      clocks(9);
      i2c.completeWrite(bus.write(byte));
    };
    i2c.onReadByte = () => {
      clocks(9);
      i2c.completeRead(bus.read());
    };
    i2c.onStop = () => {
      clocks(1);
      bus.stop();
      i2c.completeStop();
    };

    let pulses = 0;
    this.#lines.set(data, () => !bus.jammed && this.#mcu.gpio[data].value !== GPIOPinState.Low);
    this.#lines.set(clock, () => this.#mcu.gpio[clock].value !== GPIOPinState.Low);
    this.#mcu.gpio[clock].addListener((state) => {
      if (state !== GPIOPinState.Low || !bus.jammed || ++pulses < JAM_CLOCKS) return;
      pulses = 0;
      bus.jammed = false;
      this.#sensePin(data);
    });
  }

  /** The controller has a FIFO, so the core runs on while a byte is shifted. */
  #connectSPI(bus: VirtualSPIBus, pins: SPIPins): void {
    const spi = this.#mcu.spi[(pins.clock >> 3) & 1];
    let sent = 0;
    const shifted = this.#mcu.clock.createAlarm(() => {
      const wired = this.#routed(pins.clock, FUNCTION_SPI) && this.#routed(pins.out, FUNCTION_SPI);
      const answer = wired ? bus.exchange(sent) : 0;
      spi.completeTransmit(pins.in !== "none" && this.#routed(pins.in, FUNCTION_SPI) ? answer : 0);
    });
    spi.onTransmit = (byte) => {
      if (spi.spiMode !== 0) bus.violate(`it runs in SPI mode ${spi.spiMode}, not 0`);
      sent = byte;
      bus.hz = spi.clockFrequency;
      shifted.schedule(8e9 / bus.hz);
    };
    bus.deselect();
    this.#mcu.gpio[pins.select].addListener((state) => {
      if (state === GPIOPinState.Low) bus.select();
      else bus.deselect();
    });
  }
}
