/** Decides whether the first bytes in the inbox, up to `to`, are text, from what they hold and what came before. */
import { CR, LF } from "../encoding.js";
import { findByte } from "../xs-search.js";
import { mayHoldHeader } from "./headers.js";
import type { Inbox } from "./inbox.js";
import {
  FILE_CONTROLS,
  HUMAN_CONTROLS,
  BinaryByteCounter,
  isNulAfterCr,
  PLAIN_CONTROLS,
  plainAscii,
} from "./binary-bytes.js";

const CTRL_C = 0x03;
/** While no stream runs, text may have a few binary bytes, far apart. Only the lines that hold them are refused. */
const TEXT_BYTES_PER_BINARY_BYTE = 16;
const MAX_BINARY_BYTES = 8;

export class TextClassifier {
  /** Whether the keys of the line editor count as text. */
  human = false;
  /** Whether a frame came within the last second. */
  streaming = false;
  /** Whether the bytes follow an Adalight frame directly, and so may be more of its pixels. */
  afterAdalight = false;
  /**
   * Bytes of exactly this length are taken for levels, however they read. It is what an incomplete frame lacked,
   * or what an Adalight sender last sent beyond its count.
   */
  suspectLength = 0;
  /** The count of text bytes since the last pause or frame. */
  burstBytes = 0;

  readonly #inbox: Inbox;
  readonly #binaryBytes = new BinaryByteCounter();

  constructor(inbox: Inbox) {
    this.#inbox = inbox;
  }

  /** After a pause, what came before has no bearing on what follows. */
  resetAfterPause(): void {
    this.burstBytes = 0;
    this.afterAdalight = false;
    this.#binaryBytes.reset();
  }

  /** Whether the bytes can be accepted as text without waiting to see what follows. */
  isTextAtOnce(to: number, beforeHeader: boolean): boolean {
    if (this.streaming || (beforeHeader && !this.endsLine(to))) return false;
    const allowed = this.human ? HUMAN_CONTROLS : PLAIN_CONTROLS;
    return this.#binaryBytes.count(this.#inbox.bytes, this.#inbox.start, to, allowed, 1) === 0;
  }

  /** All the bytes as text, if they are whole lines of ASCII with nothing to suggest a stream. */
  plainLines(): string | undefined {
    const { bytes, start, end } = this.#inbox;
    if (this.streaming || !this.endsLine(end)) return undefined;
    const text = plainAscii(bytes, start, end);
    if (text === undefined || mayHoldHeader(text)) return undefined;
    this.#binaryBytes.reset();
    return text;
  }

  isTextBeforeHeader(to: number): boolean {
    return this.endsLine(to) && this.#isStrictlyText(to);
  }

  isTextAtPause(to: number): boolean {
    if (this.endsLine(to)) return this.isLongText(to);
    if (!this.streaming || this.afterAdalight || !this.#isStrictlyText(to)) return false;
    // Someone may start to type just as a stream ends.
    const { bytes, start } = this.#inbox;
    return findByte(bytes, LF, start, to) === to && findByte(bytes, CR, start, to) === to;
  }

  /** For bytes that fill the inbox, and so need not end a line. */
  isLongText(to: number): boolean {
    if (this.streaming) return this.#isStrictlyText(to);
    const start = this.#inbox.start;
    return this.#hasAtMost(
      Math.min(MAX_BINARY_BYTES, (to - start + this.burstBytes) / TEXT_BYTES_PER_BINARY_BYTE),
      start,
      to,
    );
  }

  endsLine(to: number): boolean {
    const { bytes, start } = this.#inbox;
    const last = bytes[to - 1];
    return last === LF || last === CR || last === CTRL_C || isNulAfterCr(bytes, start, to - 1);
  }

  /** The test for text next to a frame: nothing at all may hint at levels. */
  #isStrictlyText(to: number): boolean {
    const { bytes, start } = this.#inbox;
    if (to - start === this.suspectLength) return false;
    if (this.afterAdalight && (bytes[start] === LF || bytes[start] === CR)) return false;
    return this.#hasAtMost(0, bytes[start] === CTRL_C ? start + 1 : start, to);
  }

  #hasAtMost(binaryBytes: number, from: number, to: number): boolean {
    this.#binaryBytes.reset();
    return (
      this.#binaryBytes.count(this.#inbox.bytes, from, to, FILE_CONTROLS, binaryBytes + 1) <= binaryBytes
    );
  }
}
