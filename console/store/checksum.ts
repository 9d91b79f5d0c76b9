/** The stored format's checksum. It takes four bytes a step and calls nothing, because XS is slow. */

const BLOCK_BYTES = 512;

/** Both boards and desktops are little-endian, so words are read in that order through a typed array. */
export class Checksum {
  /** The caller puts bytes here, and then calls `add`. */
  readonly block = new Uint8Array(BLOCK_BYTES);
  readonly #words = new Int32Array(this.block.buffer);
  #sum = 1;

  /** Takes in the first `count` bytes of the block. Only the last block may be short; zeros pad it to a word. */
  add(count: number): void {
    this.block.fill(0, count, (count + 3) & ~3);
    const words = this.#words;
    let sum = this.#sum;
    // Marsaglia's xorshift32 is a one-to-one step, so a change within one word always shows.
    for (let index = 0, end = (count + 3) >> 2; index < end; index++) {
      sum ^= words[index];
      sum ^= sum << 13;
      sum ^= sum >>> 17;
      sum ^= sum << 5;
    }
    this.#sum = sum;
  }

  /** Eight hex digits. */
  toString(): string {
    const half = (bits: number): string => (bits & 0xffff).toString(16).padStart(4, "0");
    return half(this.#sum >> 16) + half(this.#sum);
  }
}
