import type { SerialPort } from "../../console/ports.js";
import { ByteQueue } from "./byte-queue.js";
import { decodeWholeCharacters, asUtf8Bytes } from "./utf8.js";

/** A serial port whose far end is the caller. */
export class MemorySerial implements SerialPort {
  readonly human: boolean;
  /** How much output can wait to be taken. At 0 the port stalls, as when the PC does not read. */
  room = Infinity;
  onReadable?: () => void;
  readonly #input = new ByteQueue();
  readonly #output = new ByteQueue();

  constructor(human = false) {
    this.human = human;
  }

  /** Bytes that were sent, and that the firmware has not read yet. */
  get unread(): number {
    return this.#input.length;
  }

  read(into: Uint8Array, from: number, to: number): number {
    if (this.#input.length === 0) return 0;
    const bytes = this.#input.take(to - from);
    into.set(bytes, from);
    return bytes.length;
  }

  write(bytes: Uint8Array, from: number, to: number): number {
    const count = Math.max(0, Math.min(to - from, this.room - this.#output.length));
    this.#output.push(bytes.subarray(from, from + count));
    return count;
  }

  /** Queues input, text as UTF-8, and tells the firmware. */
  send(data: string | Uint8Array): void {
    this.#input.push(asUtf8Bytes(data));
    this.onReadable?.();
  }

  /** Drains the output. */
  takeBytes(): Uint8Array {
    return this.#output.take(this.#output.length).slice();
  }

  /** Drains the output as UTF-8. Half a character waits for its other half. */
  takeText(): string {
    const { text, byteCount } = decodeWholeCharacters(this.#output.bytes);
    this.#output.take(byteCount);
    return text;
  }
}
