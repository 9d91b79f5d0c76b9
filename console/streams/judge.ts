/** Decides whether the first bytes in the inbox, up to `to`, are text, from what they hold and what came before. */
import { CR, LF } from "../encoding.js";
import { mayHoldHeader } from "./headers.js";
import type { Inbox } from "./inbox.js";
import { FILE_CONTROLS, HUMAN_CONTROLS, OddBytes, PLAIN_CONTROLS, plainAscii } from "./odd-bytes.js";

const CTRL_C = 0x03;
/** With no stream about, text may have a few odd bytes, far apart. Only the lines that hold them are refused. */
const BYTES_PER_STRAY = 16;
const MAX_STRAYS = 8;

export class Judge {
  /** Whether the keys of the line editor count as text. */
  human = false;
  /** Whether a frame came within the last second. */
  streaming = false;
  /** Whether the bytes follow an Adalight frame directly, and so may be more of its pixels. */
  afterAdalight = false;
  /** The length that levels would have if they came now: a torn frame's rest, or a sender's usual surplus. */
  suspectBytes = 0;
  /** Text since the last pause or frame. */
  burstBytes = 0;

  readonly #inbox: Inbox;
  readonly #odd = new OddBytes();

  constructor(inbox: Inbox) {
    this.#inbox = inbox;
  }

  /** After a pause, what came before has no bearing on what follows. */
  forget(): void {
    this.burstBytes = 0;
    this.afterAdalight = false;
    this.#odd.reset();
  }

  /** Whether the bytes can pass without waiting to see what follows. */
  isTextAtOnce(to: number, beforeHeader: boolean): boolean {
    if (this.streaming || (beforeHeader && !this.endsLine(to))) return false;
    const allowed = this.human ? HUMAN_CONTROLS : PLAIN_CONTROLS;
    return this.#odd.count(this.#inbox.bytes, this.#inbox.start, to, allowed, 1) === 0;
  }

  /** All the bytes as text, if they are whole lines of ASCII with nothing to suggest a stream. */
  plainLines(): string | undefined {
    const { bytes, start, end } = this.#inbox;
    if (this.streaming || !this.endsLine(end)) return undefined;
    const text = plainAscii(bytes, start, end);
    if (text === undefined || mayHoldHeader(text)) return undefined;
    this.#odd.reset();
    return text;
  }

  isTextBeforeHeader(to: number): boolean {
    return this.endsLine(to) && this.#isClean(to);
  }

  isTextAtPause(to: number): boolean {
    if (this.endsLine(to)) return this.isLongText(to);
    if (!this.streaming || this.afterAdalight || !this.#isClean(to)) return false;
    // Someone may start to type just as a stream ends.
    const inbox = this.#inbox;
    return inbox.find(LF, inbox.start, to) === to && inbox.find(CR, inbox.start, to) === to;
  }

  /** For bytes that fill the inbox, and so need not end a line. */
  isLongText(to: number): boolean {
    if (this.streaming) return this.#isClean(to);
    const start = this.#inbox.start;
    return this.#hasAtMost(Math.min(MAX_STRAYS, (to - start + this.burstBytes) / BYTES_PER_STRAY), start, to);
  }

  endsLine(to: number): boolean {
    const last = this.#inbox.bytes[to - 1];
    return last === LF || last === CR || last === CTRL_C;
  }

  /** The test for text next to a frame: nothing at all may hint at levels. */
  #isClean(to: number): boolean {
    const { bytes, start } = this.#inbox;
    if (to - start === this.suspectBytes) return false;
    if (this.afterAdalight && (bytes[start] === LF || bytes[start] === CR)) return false;
    return this.#hasAtMost(0, bytes[start] === CTRL_C ? start + 1 : start, to);
  }

  #hasAtMost(oddBytes: number, from: number, to: number): boolean {
    this.#odd.reset();
    return this.#odd.count(this.#inbox.bytes, from, to, FILE_CONTROLS, oddBytes + 1) <= oddBytes;
  }
}
