/** The wires of a chain: whole frames out, and what SDO brings back (PCA9745B §8). */
import { checkFunction, checkRange } from "../common/check.js";
import type { BackgroundSender } from "../common/sender.js";
import type { SPI, SPIOptions } from "../io.js";
import { NO_OPERATION } from "../shadow/layout.js";

export const MAX_CHAIN_LENGTH = 64;
/** No part takes more. Each chip's own limit is checked when it joins. */
const MAX_HZ = 25_000_000;
/** SDO's 20 ns of delay and the next chip's 10 ns of set-up must fit in half a cycle. */
export const MAX_CHAIN_HZ = 16_666_666;
const DEFAULT_HZ = 10_000_000;

/** The first byte of the word that is sent through the chain to find its end: a harmless read of MODE2. */
const END_MARKER = 0x03;

/** Every buffer starts its own ArrayBuffer, as the Pico needs them aligned, and stays under its 255 bytes. */
function noOperations(words: number): Uint8Array {
  return new Uint8Array(2 * words).fill(NO_OPERATION);
}

/** The first word of a frame lands in the farthest chip. */
export function wordOffset(frame: Uint8Array, position: number): number {
  return frame.length - 2 - 2 * position;
}

/** The first byte of a word that reads the register. */
function readCommand(register: number): number {
  return (register << 1) | 1;
}

export class ChainLink {
  readonly io: SPI;
  /** The clock that was asked for. */
  readonly hz: number;
  readonly readable: boolean;
  /** How many chips the last count through SDO found. 0 if none answered, or SDO is not wired. */
  measuredLength = 0;
  /** For writes: a word for every chip that there may be. The padding at its start holds no-ops. */
  frame = noOperations(0);
  #declaredLength = 0;
  /** The frame that asks for registers. A transfer replaces it with the answers to the request before it. */
  #request = this.frame;
  #requestWords: Uint16Array = new Uint16Array(0);
  /** The frame that fetches the answers. It is a word longer, to carry END_MARKER through the chain. */
  #answers = this.frame;
  /** A frame that reads each chip's reset marker, as long as the longest chain. */
  readonly #resetMarkerRequests = noOperations(MAX_CHAIN_LENGTH);
  /** The end of the reset markers' requests that fits the present chain. */
  #markersInUse: Uint8Array | undefined;
  readonly #sender: BackgroundSender | undefined;

  constructor(options: SPIOptions | undefined, sender?: BackgroundSender) {
    this.#sender = sender;
    if (!options) throw new TypeError("spi must give the bus's io class and pins");
    checkFunction("spi.io", options.io);
    this.hz = checkRange("spi.hz", options.hz ?? DEFAULT_HZ, 1, MAX_HZ);
    this.readable = options.in !== undefined;
    // What comes back through SDO needs the same set-up time at the microcontroller as at a next chip.
    const hz = this.readable ? Math.min(this.hz, MAX_CHAIN_HZ) : this.hz;
    const settings = { ...options, hz, mode: 0, active: 0 };
    if (!this.readable) delete settings.in;
    this.io = new options.io(settings as never);
    // Boards leave the select line active after construction. An ESP32 only raises it after the first frame.
    this.io.flush(true);
  }

  /** Notes that the chain has at least this many chips. */
  declareLength(length: number): void {
    if (length > 1) checkRange("spi.hz of a chain", this.hz, 1, MAX_CHAIN_HZ);
    if (length > this.#declaredLength) this.#declaredLength = length;
    this.#resizeFrame();
  }

  /** Says which register `readStatus` is to read at a position, if any. */
  setResetMarker(position: number, register: number | undefined): void {
    const requests = this.#resetMarkerRequests;
    requests[wordOffset(requests, position)] = register === undefined ? NO_OPERATION : readCommand(register);
  }

  /** With `keepAnswer`, the bytes are replaced with what came back. */
  send(bytes: Uint8Array, keepAnswer = false): void {
    this.#sender?.finish();
    try {
      if (keepAnswer) this.io.transfer(bytes);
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
      this.io.write(noOperations(MAX_CHAIN_LENGTH));
      this.io.flush(true);
    } catch {
      // The select line stays low, and the next whole frame does the pushing.
    }
  }

  /** Sends END_MARKER and 64 no-ops. Only no-ops follow the marker out of SDO, so it is looked for from the end. */
  measure(): number {
    const bytes = noOperations(MAX_CHAIN_LENGTH + 1);
    bytes[0] = END_MARKER;
    this.send(bytes, true);
    let at = bytes.length - 1;
    while (at > 0 && bytes[at] === NO_OPERATION) at--;
    const length = at % 2 === 0 && bytes[at] === END_MARKER ? at >> 1 : 0;
    if (length !== this.measuredLength) {
      this.measuredLength = length;
      this.#request = noOperations(length);
      this.#requestWords = new Uint16Array(this.#request.buffer);
      this.#answers = noOperations(length + 1);
      this.#resizeFrame();
    }
    return length;
  }

  /** Reads a register that every part has, of every chip. Like the other reads, it fails if the length has changed. */
  readAll(register: number): boolean {
    this.#askAll(register);
    return this.#fetchAnswers();
  }

  /** The other chips get no-ops, as they may be parts that lack the register. */
  readOne(position: number, register: number): boolean {
    const request = this.#request;
    this.#requestWords.fill(0xffff);
    request[wordOffset(request, position)] = readCommand(register);
    this.send(request);
    return this.#fetchAnswers();
  }

  /** Reads `register` into `earlierAnswers` and each reset marker into `answers`, with overlapping frames (§8.5). */
  readStatus(register: number): boolean {
    this.#askAll(register);
    const request = this.#request;
    // The view is kept, because a health check must not allocate.
    if (this.#markersInUse?.length !== request.length)
      this.#markersInUse = this.#resetMarkerRequests.subarray(-request.length);
    request.set(this.#markersInUse);
    this.send(request, true);
    return this.#fetchAnswers();
  }

  /** After a read: each chip's answer, at `answerIndex`. */
  get answers(): Uint8Array {
    return this.#answers;
  }

  get earlierAnswers(): Uint8Array {
    return this.#request;
  }

  /** The farthest chip answers first, in the second byte of its word. */
  answerIndex(position: number): number {
    return 2 * (this.measuredLength - position) - 1;
  }

  #askAll(register: number): void {
    this.#request[0] = readCommand(register);
    this.#request[1] = NO_OPERATION;
    this.#requestWords.fill(this.#requestWords[0]);
    this.send(this.#request);
  }

  /** Returns whether END_MARKER came out straight after the answers, as it does if the length is as measured. */
  #fetchAnswers(): boolean {
    const answers = this.#answers;
    const end = 2 * this.measuredLength;
    answers.fill(NO_OPERATION)[0] = END_MARKER;
    this.send(answers, true);
    return answers[end] === END_MARKER && answers[end + 1] === NO_OPERATION;
  }

  /** A short frame would leave stale words in the chips beyond it, so an unknown length counts as the longest. */
  #resizeFrame(): void {
    const isUnknown = this.readable && !this.measuredLength;
    const words = isUnknown ? MAX_CHAIN_LENGTH : Math.max(this.#declaredLength, this.measuredLength);
    if (2 * words !== this.frame.length) this.frame = noOperations(words);
  }
}
