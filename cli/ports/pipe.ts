/**
 * Serves a port from piped standard input and output.
 *
 * Each line is sent after the reply to the one before it, so that none is lost to a `reboot` and the last reply
 * marks the end. From the first stream frame on, bytes are forwarded unchanged, and the firmware separates
 * frames from text.
 */
import { setTimeout as sleep } from "node:timers/promises";
import { PAUSE_MS } from "../../console/streams/silence.js";
import { decodeLines, wideEncodingOf } from "../files/decode.js";
import { FileError } from "../messages.js";
import {
  announcesReboot,
  endsReply,
  LineSplitter,
  requestSyncMarker,
  newSyncMarker,
  toConsoleLine,
} from "../link/replies.js";
import { ReadAhead } from "./read-ahead.js";
import { streamSink, type StreamPort } from "../../hosts/desktop/stream-port.js";

/** The console refuses a line that is too long when it ends. One of this length is taken never to end. */
const ENDLESS_LINE_BYTES = 2 ** 20;
/** A frame's header can hold a line end, but then has a control byte at most this far behind it. */
const HEADER_LOOKAHEAD_BYTES = 3;

/** The pace of a Pico's USB port. An endless device outruns it, and is refused for that. */
const BYTES_PER_MS = 1000;

/** This timer does not keep the process alive once the firmware has stopped. */
const pause = (ms: number): Promise<void> => sleep(ms, undefined, { ref: false });
const isLineEnd = (byte: number | undefined): boolean => byte === 0x0a || byte === 0x0d;
const isBinary = (byte: number): boolean => byte < 0x20 && byte !== 0x09 && !isLineEnd(byte);

export class PipedConsole {
  readonly #port: StreamPort;
  readonly #endMarker = newSyncMarker();
  #onLine?: (line: string) => void;
  #onRestart?: () => void;

  constructor(port: StreamPort) {
    this.#port = port;
    const print = streamSink(process.stdout);
    const splitter = new LineSplitter();
    port.sink = (bytes) => {
      const hidden = Buffer.from(bytes).includes(this.#endMarker);
      if (!hidden && print(bytes) === 0) return 0;
      for (const line of splitter.split(bytes)) this.#onLine?.(line);
      return bytes.length;
    };
  }

  /** Tells the pipe that the firmware has restarted. */
  restarted(): void {
    this.#onRestart?.();
  }

  /** Resolves when the input has ended, and all of it has been answered. */
  feed(): Promise<void> {
    return new Promise((resolve, reject) =>
      this.#feed(new ReadAhead(process.stdin, reject)).then(resolve, reject),
    );
  }

  async #feed(input: ReadAhead): Promise<void> {
    let pending = (await input.next()) ?? Buffer.alloc(0);
    if (startsWideText(pending)) return this.#ask(decodeLines(await input.gather(pending)) ?? []);

    // A long line comes in many chunks, and each is searched only once.
    for (let afterCr = false, searched = 0; ;) {
      const fresh = pending.subarray(searched);
      const found = fresh.findIndex(isLineEnd);
      if (fresh.subarray(0, found < 0 ? undefined : found + HEADER_LOOKAHEAD_BYTES).some(isBinary)) {
        return this.#forwardRawBytes(pending, input);
      }
      if (found >= 0) {
        const end = searched + found;
        const endsCrLf = afterCr && end === 0 && pending[0] === 0x0a;
        if (!endsCrLf) await this.#ask(decodeLines(pending.subarray(0, end + 1)) ?? []);
        afterCr = pending[end] === 0x0d;
        pending = pending.subarray(end + 1);
        searched = 0;
        continue;
      }
      if (pending.length > ENDLESS_LINE_BYTES) throw new FileError(["stdin: the line is far too long"]);
      const more = await input.next();
      if (!more) return this.#ask(decodeLines(pending) ?? []);
      searched = pending.length;
      pending = Buffer.concat([pending, more]);
    }
  }

  async #ask(lines: readonly string[]): Promise<void> {
    for (const line of lines) {
      const restart = new Promise<void>((resolve) => (this.#onRestart = resolve));
      if (announcesReboot(line, await this.#exchange(toConsoleLine(line), endsReply))) await restart;
    }
  }

  async #forwardRawBytes(first: Buffer, input: ReadAhead): Promise<void> {
    let last = first;
    for (let chunk: Buffer | undefined = first; chunk; chunk = await input.next()) {
      this.#port.receive((last = chunk));
      await pause(chunk.length / BYTES_PER_MS);
      while (!this.#port.drained) await pause(1);
    }
    // The silence ends a torn frame. The error for the marker then comes after every other reply.
    await pause(2 * PAUSE_MS);
    const ending = isLineEnd(last.at(-1)) ? "" : "\n";
    await this.#exchange(ending + requestSyncMarker(this.#endMarker), (line) =>
      line.includes(this.#endMarker),
    );
  }

  async #exchange(text: string, isLast: (line: string) => boolean): Promise<string> {
    const last = await new Promise<string>((resolve) => {
      this.#onLine = (line) => isLast(line) && resolve(line);
      this.#port.receive(Buffer.from(text));
    });
    // Timers and signals get their turn between two lines.
    await new Promise(setImmediate);
    return last;
  }
}

/** Detects UTF-16, which PowerShell sends. A stream frame can be as rich in zeros, but does not decode to text. */
function startsWideText(first: Buffer): boolean {
  return (
    wideEncodingOf(first) !== undefined && /^[\t -~]*$/.test(decodeLines(first)?.[0]?.slice(0, 2) ?? "\0")
  );
}
