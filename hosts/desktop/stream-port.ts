/** The firmware's serial port, on Node's streams. */
import type { Readable } from "node:stream";
import type { SerialPort } from "../../console/ports.js";

/** The sender is held back while this many bytes are unread, as USB's flow control would do. */
const BACKLOG_BYTES = 16384;

/** Takes bytes for the other end, and returns how many it had room for. */
export type ByteSink = (bytes: Uint8Array) => number;

/** A sink that has no room while the stream's reader lags. */
export function streamSink(stream: NodeJS.WritableStream & { writableNeedDrain: boolean }): ByteSink {
  return (bytes) => {
    if (stream.writableNeedDrain) return 0;
    stream.write(Buffer.from(bytes));
    return bytes.length;
  };
}

export class StreamPort implements SerialPort {
  onReadable?: () => void;
  /** Where the firmware's output goes. Without one it is lost, as on an unplugged cable. */
  sink?: ByteSink;
  /** Where other programs reach it, as `--port` takes it. Empty while they cannot. */
  address = "";
  #backlog: Uint8Array = new Uint8Array(0);
  #source?: Readable;

  constructor(readonly human: boolean) {}

  /** Whether the firmware has read all that arrived. */
  get drained(): boolean {
    return this.#backlog.length === 0;
  }

  /** Feeds the firmware from a stream. */
  listenTo(source: Readable): void {
    this.#source = source;
    source.on("data", (bytes: Uint8Array) => this.receive(bytes));
  }

  /** Hands bytes to the firmware. Call it from the event loop, never from within the firmware. */
  receive(bytes: Uint8Array): void {
    this.#backlog = Buffer.concat([this.#backlog, bytes]);
    if (this.#backlog.length >= BACKLOG_BYTES) this.#source?.pause();
    this.onReadable?.();
  }

  read(into: Uint8Array, from: number, to: number): number {
    const count = Math.min(to - from, this.#backlog.length);
    into.set(this.#backlog.subarray(0, count), from);
    this.#backlog = this.#backlog.subarray(count);
    if (this.#backlog.length < BACKLOG_BYTES) this.#source?.resume();
    return count;
  }

  write(bytes: Uint8Array, from: number, to: number): number {
    return this.sink ? this.sink(bytes.subarray(from, to)) : to - from;
  }
}
