import { checkInteger } from "./common/check.js";
import { checkI2COptions, openI2C } from "./common/i2c.js";
import type { I2C, I2COptions } from "./io.js";

/** How an I2C class refuses a second instance at one address: the SDK's words, and the chip models'. */
function isAlreadyOpen(error: unknown): boolean {
  const message = error instanceof Error ? error.message : "";
  return message.includes("duplicate address") || message.includes("already in use");
}

/**
 * Whether there is a device at a 7-bit address. It reads one byte and writes nothing. An address that the app
 * already has open cannot be tried, and counts as a device.
 */
export function probe(i2c: I2COptions, address: number): boolean {
  let io: I2C;
  try {
    io = openI2C(checkI2COptions(i2c), checkInteger("address", address, 1, 127));
  } catch (error) {
    if (isAlreadyOpen(error)) return true;
    throw error;
  }
  try {
    io.read(new Uint8Array(1));
    return true;
  } catch {
    return false;
  } finally {
    io.close();
  }
}
