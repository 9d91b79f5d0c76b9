/** The pins of a Raspberry Pi Pico (RP2040 data sheet, 1.4.3 "GPIO Functions"). */
import type { I2CBus } from "../../runner/board.js";
import { BoardPinout } from "../xs/pinout.js";
import { i2cPins } from "../xs/pins.js";
import type { DefaultPins, I2CPins, PinSettings, SPIPins } from "../xs/pins.js";

/** The ones that the Pico's own pinout diagram marks as default. */
const DEFAULTS: DefaultPins = Object.freeze({
  i2c: Object.freeze({ data: 4, clock: 5 }),
  spi: Object.freeze({ clock: 18, out: 19, in: 16, select: 17 }),
});

const LED_PIN = 25;
/** Below these the clock dividers overflow at 125 MHz. */
const MIN_HZ = 2000;
const MAX_SPI_HZ = 50_000_000;

const i2cController = (pin: number): number => (pin >> 1) & 1;
const spiController = (pin: number): number => (pin >> 3) & 1;

export class PicoPinout extends BoardPinout {
  constructor(settings?: PinSettings) {
    super(DEFAULTS, settings);
  }

  checkPin(pin: number, use: "input" | "output"): void {
    if (Number.isInteger(pin) && ((pin >= 0 && pin <= 22) || (pin >= 26 && pin <= 28))) return;
    if (pin !== LED_PIN) throw new RangeError(`a Pico has no pin ${pin}; it has 0-22 and 26-28`);
    if (use === "input") throw new RangeError(`pin ${pin} of a Pico is its LED, and cannot be an input`);
  }

  protected checkI2C({ data, clock }: I2CPins, hz: number, others: readonly I2CBus[]): void {
    if (hz < MIN_HZ) throw new RangeError("a Pico runs I2C at 2kHz at least");
    if (data % 2 !== 0 || clock !== data + 1) {
      throw new RangeError(
        `a Pico needs I2C data on an even pin and clock on the next, not data=${data} clock=${clock}`,
      );
    }
    const controller = i2cController(data);
    const rival = others.find((other) => i2cController(i2cPins(other, this.defaults).data) === controller);
    if (!rival) return;
    const free = controller === 0 ? "data=6 clock=7" : "data=4 clock=5";
    throw new RangeError(
      `pins ${data} and ${clock} need the I2C controller that ${rival.name} has; a Pico's other one is on pins such as ${free}`,
    );
  }

  protected checkSPI(pins: SPIPins, hz: number): void {
    if (hz < MIN_HZ || hz > MAX_SPI_HZ) throw new RangeError("a Pico runs SPI at 2kHz to 50MHz");
    if (pins.clock % 4 !== 2) {
      throw new RangeError(`a Pico has SPI clock on pin 2, 6, 10, 14, 18, 22 or 26, not ${pins.clock}`);
    }
    const controller = spiController(pins.clock);
    const check = (role: string, pin: number, remainder: number, choices: string): void => {
      if (pin % 4 === remainder && spiController(pin) === controller) return;
      throw new RangeError(`with clock=${pins.clock} a Pico has SPI ${role} on pin ${choices}, not ${pin}`);
    };
    check("out", pins.out, 3, controller === 0 ? "3, 7 or 19" : "11, 15 or 27");
    if (pins.in !== "none") check("in", pins.in, 0, controller === 0 ? "0, 4, 16 or 20" : "8, 12 or 28");
  }
}
