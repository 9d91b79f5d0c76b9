/** The pins of an ESP32-WROOM board (ESP32 data sheet, 2.2 "Pin Overview"). Any signal can go to any pin. */
import type { I2CBus } from "../../runner/board.js";
import { BoardPinout } from "../xs/pinout.js";
import type { DefaultPins, I2CPins, PinSettings, SPIPins } from "../xs/pins.js";

/** SPI is on VSPI's own pins. HSPI's include 12, which sets the flash voltage if a chip drives it at reset. */
const DEFAULTS: DefaultPins = Object.freeze({
  i2c: Object.freeze({ data: 21, clock: 22 }),
  spi: Object.freeze({ clock: 18, out: 23, in: 19, select: 5 }),
});

const ABSENT = Object.freeze([20, 24, 28, 29, 30, 31, 37, 38]);
const FIRST_INPUT_ONLY = 34;
const I2C_CONTROLLERS = 2;
/** Through the GPIO matrix, a faster clock reads back wrong. */
const MAX_SPI_HZ = 26_000_000;

export class Esp32Pinout extends BoardPinout {
  constructor(settings?: PinSettings) {
    super(DEFAULTS, settings);
  }

  checkPin(pin: number, use: "input" | "output"): void {
    if (!Number.isInteger(pin) || pin < 0 || pin > 39 || ABSENT.includes(pin)) {
      throw new RangeError(`an ESP32 has no pin ${pin}`);
    }
    if (pin >= 6 && pin <= 11) throw new RangeError(`pin ${pin} of an ESP32 belongs to its flash memory`);
    if (pin === 1 || pin === 3) throw new RangeError(`pin ${pin} of an ESP32 carries the console`);
    if (use === "output" && pin >= FIRST_INPUT_ONLY) {
      throw new RangeError(`pin ${pin} of an ESP32 can only be an input`);
    }
  }

  protected checkI2C(_pins: I2CPins, _hz: number, others: readonly I2CBus[]): void {
    if (others.length >= I2C_CONTROLLERS) throw new RangeError("an ESP32 runs two I2C buses at most");
  }

  protected checkSPI(_pins: SPIPins, hz: number): void {
    if (hz > MAX_SPI_HZ) throw new RangeError("an ESP32 runs SPI at 26MHz at most");
  }
}
