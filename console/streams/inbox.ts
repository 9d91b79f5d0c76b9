/** Bytes that have been read from the port and not yet dealt with: `bytes[start..end)`. */
import type { SerialPort } from "../ports.js";

/** Room for the part of a long frame that is used, and enough more to skip its rest in large steps. */
export const INBOX_BYTES = 2048;

export class Inbox {
  /** One more than is ever filled, for the sentinel of `findByte`. */
  readonly bytes = new Uint8Array(INBOX_BYTES + 1);
  start = 0;
  end = 0;

  /** Reads until `limit` bytes are held, and returns how many came. */
  fill(port: SerialPort, limit: number): number {
    if (this.start > 0) {
      if (this.end > this.start) this.bytes.copyWithin(0, this.start, this.end);
      this.end -= this.start;
      this.start = 0;
    }
    const count = this.end < limit ? port.read(this.bytes, this.end, limit) : 0;
    this.end += count;
    return count;
  }

  /** Takes `[from..to)` out of the middle. */
  cut(from: number, to: number): void {
    this.bytes.copyWithin(from, to, this.end);
    this.end -= to - from;
  }
}
