import type { SerialPort } from "../../console/ports.js";
import { ByteQueue } from "../virtual/byte-queue.js";
import { TimerClock } from "../xs/clock.js";

const POLL_MS = 10;
const CHUNK_BYTES = 4096;

/** The console's port: mcsim's standard input and output. It polls, since mcsim's event loop differs by platform. */
export class StdioSerial implements SerialPort {
  readonly human: boolean = native("glowbus_stdio_is_human").call(this);
  onReadable?: () => void;
  readonly #chunk = new Uint8Array(CHUNK_BYTES);
  readonly #input = new ByteQueue();
  readonly #timer = new TimerClock();

  constructor() {
    this.#timer.onWake = () => this.#poll();
    this.#timer.wakeAfter(POLL_MS);
  }

  read(into: Uint8Array, from: number, to: number): number {
    const bytes = this.#input.take(to - from);
    into.set(bytes, from);
    return bytes.length;
  }

  write(bytes: Uint8Array, from: number, to: number): number {
    return native("glowbus_stdio_write").call(this, bytes.subarray(from, to));
  }

  #poll(): void {
    this.#timer.wakeAfter(POLL_MS);
    if (this.#input.length >= CHUNK_BYTES) return;
    const count: number = native("glowbus_stdio_read").call(this, this.#chunk);
    if (count === 0) return;
    this.#input.push(this.#chunk.subarray(0, count));
    this.onReadable?.();
  }
}
