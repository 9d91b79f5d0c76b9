/** The wires of a chain: whole frames out, and what SDO brings back (PCA9745B §8). */
import { checkFunction, checkNumber } from "../common/check.js";
import type { SPI, SPIOptions } from "../io.js";
import { NO_OPERATION } from "../shadow/layout.js";

export const MAX_LENGTH = 64;
export const MAX_HZ = 25_000_000;
/** SDO's 20 ns of delay and the next chip's 10 ns of set-up must fit in half a cycle. */
export const MAX_CHAIN_HZ = 16_666_666;
const DEFAULT_HZ = 10_000_000;

/** The first byte of the word that is sent through the chain to find its end: a harmless read of MODE2. */
const MARKER = 0x03;

/** Every buffer starts its own ArrayBuffer, as the Pico needs them aligned, and stays under its 255 bytes. */
function noOperations(words: number): Uint8Array {
  return new Uint8Array(2 * words).fill(NO_OPERATION);
}

export class Link {
  readonly io: SPI;
  readonly hz: number;
  readonly readable: boolean;
  /** How many chips the last look through SDO found. 0 if none answered, or SDO is not wired. */
  measured = 0;
  /** For writes: a word for every chip that there may be. The padding at its start holds no-ops. */
  frame = noOperations(0);
  #declared = 0;
  #request = this.frame;
  #requestWords: Uint16Array = new Uint16Array(0);
  #marked = this.frame;

  constructor(options: SPIOptions | undefined) {
    if (!options) throw new TypeError("spi must give the bus's io class and pins");
    checkFunction("spi.io", options.io);
    this.hz = checkNumber("spi.hz", options.hz ?? DEFAULT_HZ, 1, MAX_HZ);
    this.readable = options.in !== undefined;
    const settings = { ...options, hz: this.hz, mode: 0, active: 0 };
    if (!this.readable) delete settings.in;
    this.io = new options.io(settings as never);
    // Boards leave the select line active after construction.
    this.io.flush(true);
  }

  /** The chain has at least this many chips, as far as the caller knows. */
  declare(length: number): void {
    if (length > 1) checkNumber("spi.hz of a chain", this.hz, 1, MAX_CHAIN_HZ);
    if (length > this.#declared) this.#declared = length;
    this.#fitFrame();
  }

  send(bytes: Uint8Array, answered = false): void {
    try {
      if (answered) this.io.transfer(bytes);
      else this.io.write(bytes);
      this.io.flush(true);
    } catch (error) {
      this.abandonFrame();
      throw error;
    }
  }

  /** Half a frame would latch words in the wrong chips, so it is pushed out before the select line rises. */
  abandonFrame(): void {
    try {
      this.io.write(noOperations(MAX_LENGTH));
      this.io.flush(true);
    } catch {
      // The select line stays low, and the next whole frame does the pushing.
    }
  }

  /** Sends the marker and 64 no-ops. All that follows the marker out of SDO is no-ops, so it is found from the end. */
  measure(): number {
    const bytes = noOperations(MAX_LENGTH + 1);
    bytes[0] = MARKER;
    this.send(bytes, true);
    let at = bytes.length - 1;
    while (at > 0 && bytes[at] === NO_OPERATION) at--;
    const length = at % 2 === 0 && bytes[at] === MARKER ? at >> 1 : 0;
    if (length !== this.measured) {
      this.measured = length;
      this.#request = noOperations(length);
      this.#requestWords = new Uint16Array(this.#request.buffer);
      this.#marked = noOperations(length + 1);
      this.#fitFrame();
    }
    return length;
  }

  /**
   * Reads a register of every measured chip, or two with overlapping frames (§8.5). The marker rides on the
   * last frame: if it is not where it should be, the chain has changed and this returns false.
   */
  read(register: number, earlier?: number): boolean {
    const marked = this.#marked;
    if (earlier !== undefined) this.#ask(earlier, false);
    this.#ask(register, earlier !== undefined);
    marked.fill(NO_OPERATION)[0] = MARKER;
    this.send(marked, true);
    return marked[2 * this.measured] === MARKER && marked[2 * this.measured + 1] === NO_OPERATION;
  }

  /** After `read`: each chip's `register`, at `answerIndex`. */
  get answers(): Uint8Array {
    return this.#marked;
  }

  /** After `read`: each chip's `earlier` register, at `answerIndex`. */
  get earlierAnswers(): Uint8Array {
    return this.#request;
  }

  /** The farthest chip answers first, in the second byte of its word. */
  answerIndex(position: number): number {
    return 2 * (this.measured - position) - 1;
  }

  #ask(register: number, answered: boolean): void {
    this.#request[0] = (register << 1) | 1;
    this.#request[1] = NO_OPERATION;
    this.#requestWords.fill(this.#requestWords[0]);
    this.send(this.#request, answered);
  }

  /** A short frame would leave stale words in the chips beyond it, so an unknown length counts as the longest. */
  #fitFrame(): void {
    const words = this.readable && !this.measured ? MAX_LENGTH : Math.max(this.#declared, this.measured);
    if (2 * words !== this.frame.length) this.frame = noOperations(words);
  }
}
