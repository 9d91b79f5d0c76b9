/**
 * Which rate to ask the ESP-IDF for, so that a bus never runs faster than the show says. Left to itself, it rounds
 * an SPI clock to the nearest rate that it can make, and an I²C clock up.
 */
import type { Esp32Variant } from "./variants.js";

/** The most that Espressif supports on any of the variants. */
export const MAX_ESP32_I2C_HZ = 400_000;

const SPI_SOURCE_HZ = 80_000_000;
/** An SPI clock period is from 2 to this many periods of the prescaled source. */
const MAX_SPI_COUNT = 64;
/** The ESP-IDF sets the I²C prescaler so that a clock period is less than this many periods of its output. */
const MAX_I2C_COUNT = 1024;
/** The search for an I²C rate goes down in steps of this share. */
const I2C_SEARCH_STEP = 0.001;

export function slowestSPIHz(variant: Esp32Variant): number {
  return Math.ceil(SPI_SOURCE_HZ / (variant.maxSPIPrescale * MAX_SPI_COUNT));
}

/** A rate that the dividers give exactly, at `limitHz` or just below. */
export function spiHzWithin(limitHz: number): number {
  const leastDivisor = Math.ceil(SPI_SOURCE_HZ / limitHz);
  const prescale = Math.ceil(leastDivisor / MAX_SPI_COUNT);
  const count = Math.ceil(leastDivisor / prescale);
  return Math.floor(SPI_SOURCE_HZ / (prescale * count));
}

/** The rate to ask for that gives `limitHz`, or as little less as can be. */
export function i2cHzWithin(limitHz: number, variant: Esp32Variant): number {
  const wantedHz = Math.min(limitHz, MAX_ESP32_I2C_HZ);
  let askedHz = wantedHz;
  while (resultingI2CHz(askedHz, variant) > wantedHz) askedHz -= Math.ceil(wantedHz * I2C_SEARCH_STEP);
  return askedHz;
}

function resultingI2CHz(askedHz: number, { i2cSourceHz, hasI2CPrescaler }: Esp32Variant): number {
  const prescale = hasI2CPrescaler ? Math.floor(i2cSourceHz / (askedHz * MAX_I2C_COUNT)) + 1 : 1;
  const countedHz = i2cSourceHz / prescale;
  return countedHz / (2 * Math.floor(countedHz / askedHz / 2));
}
