/**
 * The pins of a Raspberry Pi Pico (RP2040 data sheet, 1.4.3 "GPIO Functions"). The RP2350 has I²C and SPI on the
 * same pins. All four Picos load the same shows, so what only some of them lack is a warning.
 */
import type { Bus, I2CBus } from "../../runner/board.js";
import { BoardPinout } from "../xs/pinout.js";
import { i2cPins, spiPins } from "../xs/pins.js";
import type { DefaultPins, I2CPins, PinSettings, SPIPins } from "../xs/pins.js";
import { PICOS, type PicoBoard } from "./boards.js";

/** The ones that the Pico's own pinout diagram marks as default. */
const DEFAULTS: DefaultPins = Object.freeze({
  i2c: Object.freeze({ data: 4, clock: 5 }),
  spi: Object.freeze({ clock: 18, out: 19, in: 16, select: 17 }),
});

/** On a board with a radio, this pin is the radio's chip select, and the LED is wired to the radio. */
const LED_PIN = 25;
const FIRST_ANALOG_PIN = 26;
const OTHER_RADIO_PINS = Object.freeze([23, 24, 29]);
/** Below this rate the I²C controller's counters overflow. */
const MIN_HZ = 2000;
/** Each chip's clock, 200 or 150 MHz, divided by the most that its SPI controller can: 254 × 256. */
const SLOWEST_SPI_HZ = Object.freeze({ rp2040: 3076, rp2350: 2307 });
const MAX_SPI_HZ = 50_000_000;

export const i2cControllerOf = (pin: number): number => (pin >> 1) & 1;
export const spiControllerOf = (pin: number): number => (pin >> 3) & 1;

const isOnHeader = (pin: number): boolean =>
  Number.isInteger(pin) && ((pin >= 0 && pin <= 22) || (pin >= 26 && pin <= 28));

export class PicoPinout extends BoardPinout {
  readonly #board: PicoBoard;

  constructor(settings?: PinSettings, board: PicoBoard = PICOS.pico) {
    super(DEFAULTS, settings);
    this.#board = board;
  }

  checkPin(pin: number, use: "input" | "output"): void {
    if (isOnHeader(pin) || (pin === LED_PIN && use === "output")) return;
    const { title, hasRadio } = this.#board;
    if (hasRadio && (pin === LED_PIN || OTHER_RADIO_PINS.includes(pin)))
      throw new RangeError(`pin ${pin} of a ${title} belongs to its radio; it has 0-22 and 26-28`);
    if (pin === LED_PIN) throw new RangeError(`pin ${pin} of a ${title} is its LED, and cannot be an input`);
    throw new RangeError(`a ${title} has no pin ${pin}; it has 0-22 and 26-28`);
  }

  checkAnalogPin(pin: number): void {
    if (pin < FIRST_ANALOG_PIN)
      throw new RangeError(`pin ${pin} of a ${this.#board.title} is not analog; 26, 27 and 28 are`);
  }

  pinWarning(pin: number, _use: "input" | "output", pull?: "up" | "down" | "none"): string | undefined {
    const { title, chip, hasRadio } = this.#board;
    if (hasRadio && pin === LED_PIN)
      return `pin ${pin} of a ${title} is its radio's chip select, not its LED`;
    if (chip === "rp2350" && pull === "down") {
      return (
        `the pull-down of a ${title} can leave pin ${pin} stuck high (erratum RP2350-E9); ` +
        "use pull=up, or pull=none with a resistor of at most 8.2k to ground"
      );
    }
    return undefined;
  }

  busWarning(bus: Bus): string | undefined {
    if (bus.kind !== "spi") return undefined;
    const slowestHz = SLOWEST_SPI_HZ[this.#board.chip];
    if (bus.hz < slowestHz) return `a ${this.#board.title} runs SPI at ${slowestHz}Hz at least`;
    // Chip select is the one signal that can be on any pin.
    return this.pinWarning(spiPins(bus, this.defaults).select, "output");
  }

  protected checkI2C({ data, clock }: I2CPins, hz: number, others: readonly I2CBus[]): void {
    const { title } = this.#board;
    if (hz < MIN_HZ) throw new RangeError(`a ${title} runs I2C at 2kHz at least`);
    if (data % 2 !== 0 || clock !== data + 1) {
      throw new RangeError(
        `a ${title} needs I2C data on an even pin and clock on the next, not data=${data} clock=${clock}`,
      );
    }
    const controller = i2cControllerOf(data);
    const rival = others.find((other) => i2cControllerOf(i2cPins(other, this.defaults).data) === controller);
    if (!rival) return;
    const free = controller === 0 ? "data=6 clock=7" : "data=4 clock=5";
    throw new RangeError(
      `pins ${data} and ${clock} need the I2C controller that ${rival.name} has; a ${title}'s other one is on pins such as ${free}`,
    );
  }

  protected checkSPI(pins: SPIPins, hz: number): void {
    const { title } = this.#board;
    if (hz < MIN_HZ || hz > MAX_SPI_HZ) throw new RangeError(`a ${title} runs SPI at 2kHz to 50MHz`);
    if (pins.clock % 4 !== 2) {
      throw new RangeError(`a ${title} has SPI clock on pin 2, 6, 10, 14, 18, 22 or 26, not ${pins.clock}`);
    }
    const controller = spiControllerOf(pins.clock);
    const check = (role: string, pin: number, remainder: number, choices: string): void => {
      if (pin % 4 === remainder && spiControllerOf(pin) === controller) return;
      throw new RangeError(
        `with clock=${pins.clock} a ${title} has SPI ${role} on pin ${choices}, not ${pin}`,
      );
    };
    check("out", pins.out, 3, controller === 0 ? "3, 7 or 19" : "11, 15 or 27");
    if (pins.in !== "none") check("in", pins.in, 0, controller === 0 ? "0, 4, 16 or 20" : "8, 12 or 28");
  }
}
