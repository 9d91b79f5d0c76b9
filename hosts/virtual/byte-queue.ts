/** Bytes that are added at one end and taken from the other, in time proportional to their count. */
export class ByteQueue {
  #buffer = new Uint8Array(0);
  #from = 0;
  #to = 0;

  get length(): number {
    return this.#to - this.#from;
  }

  /** A view of the content, valid until the next `push`. */
  get bytes(): Uint8Array {
    return this.#buffer.subarray(this.#from, this.#to);
  }

  push(bytes: Uint8Array): void {
    if (this.#to + bytes.length > this.#buffer.length) {
      const kept = this.bytes;
      this.#buffer = new Uint8Array(2 * kept.length + bytes.length + 256);
      this.#buffer.set(kept);
      this.#from = 0;
      this.#to = kept.length;
    }
    this.#buffer.set(bytes, this.#to);
    this.#to += bytes.length;
  }

  /** Removes up to `count` bytes, and returns a view of them. Nothing overwrites it. */
  take(count: number): Uint8Array {
    const taken = this.bytes.subarray(0, count);
    this.#from += taken.length;
    return taken;
  }
}
