/** I²C transfers that behave alike on every board. */
import type { I2C, I2COptions } from "../io.js";
import { checkFunction, checkRange } from "./check.js";
import type { Part } from "./part.js";

/** Every part here can run at this clock. */
const DEFAULT_HZ = 400_000;

export function checkI2COptions(options: I2COptions | undefined, part?: Part): I2COptions {
  if (!options) throw new TypeError("i2c must give the bus's io class and pins");
  checkFunction("i2c.io", options.io);
  checkRange("i2c.hz", options.hz ?? DEFAULT_HZ, 1, part?.maxHz);
  return options;
}

export function openI2C(options: I2COptions, address: number): I2C {
  return new options.io({ ...options, hz: options.hz ?? DEFAULT_HZ, address } as never);
}

export function writeOrThrow(io: I2C, bytes: Uint8Array, stop = true): void {
  if (io.write(bytes, stop)) throw new Error("not acknowledged");
}

/** One buffer with a view for each length, since making a view costs as much as a transfer. */
export class TransferBuffer {
  readonly bytes: Uint8Array;
  readonly views: Uint8Array[];

  constructor(longest: number) {
    this.bytes = new Uint8Array(longest);
    this.views = new Array<Uint8Array>(longest + 1);
  }

  view(length: number): Uint8Array {
    return (this.views[length] ??= this.bytes.subarray(0, length));
  }

  /** Sends the control byte, and reads after a repeated start. The result lasts until the next transfer. */
  read(io: I2C, control: number, count: number): Uint8Array {
    this.bytes[0] = control;
    const answer = this.view(count);
    // The ESP32's `write` always ends with a stop, so only its `writeRead` gives a repeated start.
    if (io.writeRead) {
      io.writeRead(this.view(1), answer, false);
    } else {
      writeOrThrow(io, this.view(1), false);
      io.read(answer);
    }
    return answer;
  }
}
