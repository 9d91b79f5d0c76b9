/** The pin rules of the ESP32 family, in which any signal can go to any pin. */
import type { Bus, I2CBus } from "../../runner/board.js";
import { BoardPinout } from "../xs/pinout.js";
import { i2cPins, spiPins } from "../xs/pins.js";
import type { I2CPins, PinSettings, SPIPins } from "../xs/pins.js";
import { MAX_ESP32_I2C_HZ, slowestSPIHz } from "./bus-clocks.js";
import { ESP32_VARIANTS } from "./variants.js";
import type { Esp32Variant } from "./variants.js";

/** Through the GPIO matrix, a faster clock reads back wrong. */
const MAX_SPI_HZ = 26_000_000;

export class Esp32Pinout extends BoardPinout {
  readonly #variant: Esp32Variant;

  constructor(settings?: PinSettings, variant: Esp32Variant = ESP32_VARIANTS.esp32) {
    super(variant.defaults, settings);
    this.#variant = variant;
  }

  checkPin(pin: number, use: "input" | "output"): void {
    const { title, lastPin, reservedPins } = this.#variant;
    const reserved = reservedPins.find(({ first, last }) => pin >= first && pin <= last);
    if (!Number.isInteger(pin) || pin < 0 || pin > lastPin || (reserved && !reserved.reason)) {
      throw new RangeError(`an ${title} has no pin ${pin}`);
    }
    if (reserved) throw new RangeError(`${this.#describe(pin)} ${reserved.reason}`);
    if (use === "output" && this.#isInputOnly(pin)) {
      throw new RangeError(`${this.#describe(pin)} can only be an input`);
    }
  }

  checkAnalogPin(pin: number): void {
    const { analogPins } = this.#variant;
    if (analogPins.some(({ first, last }) => pin >= first && pin <= last)) return;
    // A knob can stand anywhere at a reset.
    const hazard = this.#warnIfHighAtReset(pin, "a knob") ?? this.#warnIfLowAtReset(pin, "a knob");
    const ranges = analogPins.map(({ first, last }) => (first === last ? first : `${first}-${last}`));
    throw new RangeError(
      `${hazard ?? `${this.#describe(pin)} is not analog`}; use one of ${ranges.join(", ")}`,
    );
  }

  busWarning(bus: Bus): string | undefined {
    if (bus.kind === "spi") {
      const input = spiPins(bus, this.defaults).in;
      if (input === "none") return undefined;
      return this.#warnIfHighAtReset(input, "a chip's SDO") ?? this.#warnIfLowAtReset(input, "a chip's SDO");
    }
    const { data, clock } = i2cPins(bus, this.defaults);
    return (
      this.#warnIfHighAtReset(data, "the bus's pull-up") ??
      this.#warnIfHighAtReset(clock, "the bus's pull-up") ??
      (bus.hz > MAX_ESP32_I2C_HZ ? `an ${this.#variant.title} runs I2C at 400kHz at most` : undefined)
    );
  }

  pinWarning(pin: number, use: "input" | "output", pull?: "up" | "down" | "none"): string | undefined {
    // The outputs are OE and RESET lines, which are pulled up so that the chips have a level during a reset.
    if (use === "output" || pull === "up") {
      const warning = this.#warnIfHighAtReset(pin, "a pull-up");
      if (warning) return warning;
    }
    if (pull !== "up" && pull !== "down") return undefined;
    if (this.#isInputOnly(pin)) {
      return `${this.#describe(pin)} has no pull-${pull}: fit a resistor, and give pull=none`;
    }
    return pull === "down" ? this.#warnIfLowAtReset(pin, "a pull-down") : undefined;
  }

  protected checkI2C(_pins: I2CPins, _hz: number, others: readonly I2CBus[]): void {
    const { title, i2cControllers } = this.#variant;
    if (others.length < i2cControllers) return;
    const limit = i2cControllers === 1 ? `one I2C bus, and has ${others[0].name}` : "two I2C buses at most";
    throw new RangeError(`an ${title} runs ${limit}`);
  }

  protected checkSPI(_pins: SPIPins, hz: number): void {
    const { title } = this.#variant;
    const leastHz = slowestSPIHz(this.#variant);
    if (hz > MAX_SPI_HZ) throw new RangeError(`an ${title} runs SPI at 26MHz at most`);
    if (hz < leastHz) throw new RangeError(`an ${title} runs SPI at ${leastHz / 1000}kHz at least`);
  }

  #isInputOnly(pin: number): boolean {
    return pin >= (this.#variant.firstInputOnlyPin ?? Infinity);
  }

  #warnIfHighAtReset(pin: number, culprit: string): string | undefined {
    if (pin !== this.#variant.flashVoltagePin) return undefined;
    return `${this.#describe(pin)} sets the flash voltage at a reset, so ${culprit} can keep the board from starting`;
  }

  #warnIfLowAtReset(pin: number, culprit: string): string | undefined {
    if (pin !== this.#variant.bootModePin) return undefined;
    return `${this.#describe(pin)} selects the boot loader at a reset, so ${culprit} can keep the board from starting`;
  }

  #describe(pin: number): string {
    return `pin ${pin} of an ${this.#variant.title}`;
  }
}
