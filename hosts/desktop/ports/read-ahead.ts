/** Reads a pipe as fast as it comes, so that an endless one is found out at once. */
import type { Readable } from "node:stream";
import { MAX_BYTES, TOO_LARGE } from "../files/read.js";
import { FileError, reasonOf } from "../messages.js";

export class ReadAhead {
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #ended = false;
  #wake?: () => void;

  /** `onFailure` is called if the source fails, or gets too far ahead. */
  constructor(source: Readable, onFailure: (error: FileError) => void) {
    source.on("error", (error) => onFailure(new FileError([`stdin: ${reasonOf(error)}`])));
    source.on("data", (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.#size += chunk.length;
      if (this.#size > MAX_BYTES) source.destroy(new RangeError(TOO_LARGE));
      this.#wake?.();
    });
    source.on("end", () => {
      this.#ended = true;
      this.#wake?.();
    });
  }

  /** Undefined at the end of the input. */
  async next(): Promise<Buffer | undefined> {
    if (this.#chunks.length === 0 && !this.#ended)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    const chunk = this.#chunks.shift();
    this.#size -= chunk?.length ?? 0;
    return chunk;
  }
}
