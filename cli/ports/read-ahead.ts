/** Reads a pipe as fast as it comes, so that an endless one is refused early. */
import type { Readable } from "node:stream";
import { MAX_BYTES, TOO_LARGE } from "../files/read.js";
import { FileError, reasonOf } from "../messages.js";

export class ReadAhead {
  /** Why the source has stopped short, once it has. */
  failure?: FileError;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #ended = false;
  #wake?: () => void;

  /** `onFailure` is called if the source fails, or gets too far ahead. */
  constructor(source: Readable, onFailure?: (error: FileError) => void) {
    source.on("error", (error) => {
      this.failure = new FileError([`stdin: ${reasonOf(error)}`]);
      onFailure?.(this.failure);
      this.#wake?.();
    });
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
    if (this.#chunks.length === 0 && !this.#ended && !this.failure)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    if (this.failure) throw this.failure;
    const chunk = this.#chunks.shift();
    this.#size -= chunk?.length ?? 0;
    return chunk;
  }

  /** Joins `first` and what follows it, up to a chunk that `isLast` accepts, or else to the end of the input. */
  async gather(first: Buffer, isLast?: (chunk: Buffer) => boolean): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for (let chunk: Buffer | undefined = first; chunk; chunk = await this.next()) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_BYTES) throw new FileError([`stdin: ${TOO_LARGE}`]);
      if (isLast?.(chunk)) break;
    }
    return Buffer.concat(chunks);
  }
}
