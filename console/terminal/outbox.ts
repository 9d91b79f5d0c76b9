/** Output that the port has not taken yet. */
import type { SerialPort } from "../ports.js";
import { encodeUtf8 } from "../encoding.js";

/** The buffer grows for a backlog, and shrinks to this size again once it is empty. */
const INITIAL_BYTES = 256;

export class Outbox {
  /** Bytes queued. */
  size = 0;
  /** How long the port has refused every byte. */
  stalledMs = 0;

  readonly #port: SerialPort;
  #bytes = new Uint8Array(INITIAL_BYTES);
  #start = 0;
  #checkedAtMs: number | undefined;

  constructor(port: SerialPort) {
    this.#port = port;
  }

  addText(text: string): void {
    if (text !== "") this.add(encodeUtf8(text));
  }

  add(bytes: Uint8Array): void {
    const size = this.size + bytes.length;
    if (this.#start + size > this.#bytes.length) {
      const queued = this.#bytes.subarray(this.#start, this.#start + this.size);
      if (size > this.#bytes.length) this.#bytes = new Uint8Array(size + (size >> 1));
      this.#bytes.set(queued);
      this.#start = 0;
    }
    this.#bytes.set(bytes, this.#start + this.size);
    this.size = size;
  }

  /** Adds the bytes and flushes. With nothing queued they go straight to the port. */
  send(bytes: Uint8Array): void {
    const { length } = bytes;
    const count = this.size === 0 ? this.#port.write(bytes, 0, length) : 0;
    if (count === length) return;
    this.add(bytes.subarray(count));
    this.flush();
  }

  /** Sends what the port has room for. */
  flush(): void {
    if (this.size === 0) return;
    const count = this.#port.write(this.#bytes, this.#start, this.#start + this.size);
    if (count === 0) return;
    this.#start += count;
    this.size -= count;
    this.stalledMs = 0;
    this.#checkedAtMs = undefined;
    if (this.size > 0) return;
    this.#start = 0;
    if (this.#bytes.length > INITIAL_BYTES) this.#bytes = new Uint8Array(INITIAL_BYTES);
  }

  /** Flushes, and brings `stalledMs` up to date. */
  service(nowMs: number): void {
    this.flush();
    if (this.size === 0) return;
    if (this.#checkedAtMs !== undefined) this.stalledMs += (nowMs - this.#checkedAtMs) | 0;
    this.#checkedAtMs = nowMs;
  }
}
