import { checkInteger } from "./common/check.js";
import { checkBus, open } from "./common/i2c.js";
import type { I2COptions } from "./io.js";

/**
 * Whether a device answers at a 7-bit address. It reads one byte and writes nothing. Boards refuse an address
 * that is already open, which throws: ask that chip's driver for its status instead.
 */
export function probe(i2c: I2COptions, address: number): boolean {
  const io = open(checkBus(i2c), checkInteger("address", address, 1, 127));
  try {
    io.read(new Uint8Array(1));
    return true;
  } catch {
    return false;
  } finally {
    io.close();
  }
}
