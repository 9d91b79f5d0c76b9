/** A board's default pins, and how a build's settings and a bus's own pins override them. */
import type { I2CBus, SPIBus } from "../../runner/board.js";

export interface I2CPins {
  readonly data: number;
  readonly clock: number;
}

export interface SPIPins {
  readonly clock: number;
  readonly out: number;
  readonly in: number | "none";
  readonly select: number;
}

/** The pins of a bus that names none. */
export interface DefaultPins {
  readonly i2c: I2CPins;
  readonly spi: SPIPins;
}

/** The `pins` setting of a build. What it leaves out stays as the board has it. */
export interface PinSettings {
  readonly i2c?: Partial<I2CPins>;
  readonly spi?: Partial<SPIPins>;
}

/** The pins of an I²C bus, defaults included. */
export function i2cPins(bus: Partial<I2CPins> | I2CBus, defaults: DefaultPins): I2CPins {
  return { data: bus.data ?? defaults.i2c.data, clock: bus.clock ?? defaults.i2c.clock };
}

/** The pins of an SPI bus, defaults included. */
export function spiPins(bus: Partial<SPIPins> | SPIBus, defaults: DefaultPins): SPIPins {
  return {
    clock: bus.clock ?? defaults.spi.clock,
    out: bus.out ?? defaults.spi.out,
    in: bus.in ?? defaults.spi.in,
    select: bus.select ?? defaults.spi.select,
  };
}

/** A board's defaults with a build's settings over them. */
export function applySettings(defaults: DefaultPins, settings: PinSettings = {}): DefaultPins {
  return { i2c: i2cPins(settings.i2c ?? {}, defaults), spi: spiPins(settings.spi ?? {}, defaults) };
}
