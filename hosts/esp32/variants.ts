/**
 * How the members of the ESP32 family differ, from the ESP-IDF's `soc_caps.h` and its guides to GPIO, I²C and SPI.
 * The tables are frozen, so that they stay in flash.
 */
import type { DefaultPins } from "../xs/pins.js";

export interface PinRange {
  readonly first: number;
  readonly last: number;
}

/** Pins that a show cannot have. */
export interface ReservedPins extends PinRange {
  /** Completes "pin 6 of an ESP32 …". Left out where there are no such pins. */
  readonly reason?: string;
}

export interface Esp32Variant {
  readonly title: string;
  readonly defaults: DefaultPins;
  readonly lastPin: number;
  readonly reservedPins: readonly ReservedPins[];
  /** The pins that reach a converter, of those that a show can have, and that are not read at a reset. */
  readonly analogPins: readonly PinRange[];
  /** Pins from this one up have neither an output nor pulls. */
  readonly firstInputOnlyPin?: number;
  /** If this pin is low at a reset, the chip waits for an image. Boards pull it up, and have a button on it. */
  readonly bootModePin: number;
  /** If this pin is high at a reset, the flash memory gets 1.8 V, which is too little for most modules. */
  readonly flashVoltagePin?: number;
  readonly i2cControllers: number;
  readonly i2cSourceHz: number;
  /** Whether the I²C controller divides its source down before it counts the halves of a clock period. */
  readonly hasI2CPrescaler: boolean;
  /** The ESP-IDF's number for the SPI controller whose own pins are the defaults, as far as they are free. */
  readonly spiPort: number;
  readonly maxSPIPrescale: number;
}

const FLASH = "belongs to its flash memory";
const CONSOLE = "carries the console";
const USB = "carries USB";

function pins(first: number, last: number, reason?: string): ReservedPins {
  return Object.freeze({ first, last, reason });
}

/** The pins are those of an ESP32-WROOM module. */
const esp32: Esp32Variant = Object.freeze({
  title: "ESP32",
  // These are the pins of SPI3. Those of SPI2 include the flash voltage pin.
  defaults: Object.freeze({
    i2c: Object.freeze({ data: 21, clock: 22 }),
    spi: Object.freeze({ clock: 18, out: 23, in: 19, select: 5 }),
  }),
  lastPin: 39,
  reservedPins: Object.freeze([
    pins(1, 1, CONSOLE),
    pins(3, 3, CONSOLE),
    pins(6, 11, FLASH),
    pins(20, 20),
    pins(24, 24),
    pins(28, 31),
    pins(37, 38),
  ]),
  analogPins: Object.freeze([pins(2, 2), pins(4, 4), pins(13, 15), pins(25, 27), pins(32, 36), pins(39, 39)]),
  firstInputOnlyPin: 34,
  bootModePin: 0,
  flashVoltagePin: 12,
  i2cControllers: 2,
  i2cSourceHz: 80_000_000,
  hasI2CPrescaler: false,
  spiPort: 2,
  maxSPIPrescale: 8192,
});

const esp32s3: Esp32Variant = Object.freeze({
  title: "ESP32-S3",
  defaults: Object.freeze({
    i2c: Object.freeze({ data: 4, clock: 5 }),
    spi: Object.freeze({ clock: 12, out: 11, in: 13, select: 10 }),
  }),
  lastPin: 48,
  reservedPins: Object.freeze([pins(19, 20, USB), pins(22, 25), pins(26, 32, FLASH), pins(43, 44, CONSOLE)]),
  analogPins: Object.freeze([pins(1, 18)]),
  bootModePin: 0,
  flashVoltagePin: 45,
  i2cControllers: 2,
  i2cSourceHz: 40_000_000,
  hasI2CPrescaler: true,
  spiPort: 1,
  maxSPIPrescale: 16,
});

const esp32c3: Esp32Variant = Object.freeze({
  title: "ESP32-C3",
  // The SDK has I²C on pin 2, which is SPI2's own input. It should be high at a reset, which suits I²C better.
  defaults: Object.freeze({
    i2c: Object.freeze({ data: 2, clock: 3 }),
    spi: Object.freeze({ clock: 6, out: 7, in: 5, select: 10 }),
  }),
  lastPin: 21,
  reservedPins: Object.freeze([pins(11, 17, FLASH), pins(18, 19, USB), pins(20, 21, CONSOLE)]),
  // Pin 5 reaches the second converter, which a fault in the chip makes useless.
  analogPins: Object.freeze([pins(0, 4)]),
  bootModePin: 9,
  i2cControllers: 1,
  i2cSourceHz: 40_000_000,
  hasI2CPrescaler: true,
  spiPort: 1,
  maxSPIPrescale: 16,
});

/** By the names that the ESP-IDF has for them. */
export const ESP32_VARIANTS = Object.freeze({ esp32, esp32s3, esp32c3 });

export type Esp32VariantName = keyof typeof ESP32_VARIANTS;
