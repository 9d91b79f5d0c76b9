/**
 * What the pin rules of all boards share. It touches no hardware, so that the desktop can check a show for any
 * board.
 */
import type { Bus, I2CBus, Pinout } from "../../runner/board.js";
import { applySettings, i2cPins, spiPins } from "./pins.js";
import type { DefaultPins, I2CPins, PinSettings, SPIPins } from "./pins.js";

/** Fast-mode Plus, the most that the boards' controllers and the chips do. */
const MAX_I2C_HZ = 1_000_000;

export abstract class BoardPinout implements Pinout {
  readonly defaults: DefaultPins;

  constructor(defaults: DefaultPins, settings?: PinSettings) {
    this.defaults = applySettings(defaults, settings);
  }

  busPins(bus: Bus, others: readonly Bus[]): number[] {
    if (bus.kind === "i2c") {
      const pins = i2cPins(bus, this.defaults);
      this.checkPin(pins.data, "output");
      this.checkPin(pins.clock, "output");
      if (bus.hz > MAX_I2C_HZ) throw new RangeError("this board runs I2C at 1MHz at most");
      const otherI2CBuses = others.filter((other): other is I2CBus => other.kind === "i2c");
      this.checkI2C(pins, bus.hz, otherI2CBuses);
      return [pins.data, pins.clock];
    }
    // The SDK drives one SPI controller in all, and gives its clock pin to one instance.
    const otherSPIBus = others.find((other) => other.kind === "spi");
    if (otherSPIBus) throw new RangeError(`this board runs one SPI bus, and has ${otherSPIBus.name}`);
    const pins = spiPins(bus, this.defaults);
    for (const pin of [pins.clock, pins.out, pins.select]) this.checkPin(pin, "output");
    if (pins.in !== "none") this.checkPin(pins.in, "input");
    this.checkSPI(pins, bus.hz);
    return pins.in === "none"
      ? [pins.clock, pins.out, pins.select]
      : [pins.clock, pins.out, pins.in, pins.select];
  }

  abstract checkPin(pin: number, use: "input" | "output"): void;

  /** Throws a RangeError unless a controller is left that reaches these pins at this rate. */
  protected abstract checkI2C(pins: I2CPins, hz: number, others: readonly I2CBus[]): void;

  /** Throws a RangeError unless a controller reaches these pins at this rate. */
  protected abstract checkSPI(pins: SPIPins, hz: number): void;
}
