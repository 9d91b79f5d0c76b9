/** Checks the three bytes that end a frame of AWA, HyperHDR's variant of Adalight. */
import { AWA_STATE_BYTES, type Kernel } from "../../runner/index.js";
import { ADALIGHT } from "./headers.js";

/** The sender writes this in place of a third sum of "A", which could be taken for the start of a header. */
const ESCAPED_A = 0xaa;

export class AwaChecksum {
  readonly #kernel: Kernel;
  readonly #state = new Uint8Array(AWA_STATE_BYTES);

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  reset(): void {
    this.#state.fill(0);
  }

  add(bytes: Uint8Array, from: number, to: number): void {
    this.#kernel.addAwaChecksum(this.#state, bytes, from, to);
  }

  /** Whether the checksum at `at` is that of the bytes that were added. */
  matches(bytes: Uint8Array, at: number): boolean {
    const sums = this.#state;
    const third = sums[2] === ADALIGHT ? ESCAPED_A : sums[2];
    return bytes[at] === sums[0] && bytes[at + 1] === sums[1] && bytes[at + 2] === third;
  }
}
