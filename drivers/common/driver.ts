/** What the drivers of all parts have in common. */
import type { DigitalOptions } from "../io.js";
import type { Delay } from "./delay.js";
import type { Part } from "./part.js";
import type { SharedPin } from "./pin.js";

/** Is told of a chip that failed in a flush. The chip is already suspended. */
export type ErrorHook = (driver: Driver, error: ChipError) => void;

/** The bits that `readStatus()` returns. 0 means that all is well. */
export const Status = Object.freeze({
  /** The chip has lost its registers. The next flush restores them. */
  reset: 0x01,
  /** Only from a chain's `readStatus()`: this position does not answer. */
  silent: 0x02,
  /** The chip has flagged an open or shorted LED. */
  fault: 0x40,
  overTemperature: 0x80,
});

export interface DriverOptions {
  /** What errors call the chip. The default is its part and place. */
  name?: string;
  /** The pin that is wired to RESET. */
  reset?: DigitalOptions | SharedPin;
  /** The `embedded:peripheral/LED/…` modules supply this. */
  delay?: Delay;
  /** Any value of the caller's, which becomes the driver's `target` property (ECMA-419). */
  target?: unknown;
}

export interface Driver {
  readonly name: string;
  readonly part: Part;
  /** The `target` option, if it was given. */
  target?: unknown;
  /** Flushes skip a suspended chip, and catch it up once this is false again. Reads still work. */
  suspended: boolean;
  /** Stages darkness on every output. */
  darken(): void;
  /** Sends what is staged. The first call brings the chip up from whatever state it is in. */
  flush(): void;
  /** Returns `Status` bits, and leaves the light alone. Throws if the chip does not answer. */
  readStatus(): number;
  /** Forgets what the chip holds, so that the next flush brings it up again. */
  restore(): void;
  /** Pulses the RESET pin. What is staged is kept, and the next flush sends it. */
  reset(): void;
  /** Reads from the chip, by the data sheet's name or number. */
  readRegister(register: string | number): number;
  /** Stages a value, by the data sheet's name or number, and flushes. */
  writeRegister(register: string | number, value: number): void;
  /** Releases the IO, and leaves the light as it is. */
  close(): void;
}

/** `silent`: a transfer failed. `wrongPart`: another part answers. `slept`: group mode needs a reset. */
export type Trouble = "silent" | "wrongPart" | "slept" | "faultTest";

/** A chip did not do as it was asked. The message is the chip's name, then `detail`. */
export class ChipError extends Error {
  readonly trouble: Trouble;
  readonly detail: string;

  constructor(chipName: string, trouble: Trouble, detail: string, cause?: unknown) {
    super(`${chipName}: ${detail}`, { cause });
    this.trouble = trouble;
    this.detail = detail;
  }
}

/** Names the chip in whatever an IO class threw. */
export function chipError(chipName: string, thrown: unknown): ChipError {
  return thrown instanceof ChipError ? thrown : new ChipError(chipName, "silent", "no chip answers", thrown);
}
