/**
 * Text that has arrived and waits to be read as lines. What happened between its characters, such as a pause, is
 * kept in the text as a mark, so that it stays in order with no list of objects.
 */
import type { TextSink } from "../streams/sinks.js";
import { decodeText, unfinishedBytes } from "../encoding.js";

// The marks are control characters that no key of the editor sends.
/** The text paused here, within a line. */
export const PAUSE_MARK = "\x1c";
/** The line so far was part of a stream. */
export const STREAM_MARK = "\x1d";
/** The line so far was part of noise. */
export const NOISE_MARK = "\x1e";
export const CTRL_C = "\x03";

const CAPACITY = 2048;
const REFILL_BELOW = 64;
const REFILL_CHARACTERS = 128;
/** Replaces a mark's character that the sender typed. It is a control character too, so it has the same effect. */
const ESCAPED_MARK = "\x1f";

export class TypeAhead implements TextSink {
  /** The start of the text. It is kept short, because `consume` copies it and XS counts a string to get its length. */
  text = "";
  /** Whether a pause ends a character too: a typed Windows-1252 letter looks like the start of UTF-8. */
  human = false;
  #rest = "";
  /** The length of `text` and `#rest` together. */
  #length = 0;
  /** The first bytes of a UTF-8 character whose rest has not arrived. */
  #unfinished: Uint8Array | undefined;
  #hasInterrupt = false;

  add(bytes: Uint8Array, from: number, to: number): number {
    // Topping up a long backlog by a few bytes would copy all of it each time.
    const room = CAPACITY - this.#length;
    const count = Math.min(to - from, room);
    if (room < REFILL_CHARACTERS) return 0;
    let chunk = bytes.subarray(from, from + count);
    if (this.#unfinished) chunk = join(this.#unfinished, chunk);
    const whole = chunk.length - unfinishedBytes(chunk);
    this.#unfinished = whole < chunk.length ? chunk.slice(whole) : undefined;

    const text = decodeText(chunk, 0, whole);
    this.#append(
      text
        .replaceAll(PAUSE_MARK, ESCAPED_MARK)
        .replaceAll(STREAM_MARK, ESCAPED_MARK)
        .replaceAll(NOISE_MARK, ESCAPED_MARK),
    );
    if (text.includes(CTRL_C)) this.#hasInterrupt = true;
    return count;
  }

  addPlain(text: string): boolean {
    const { length } = text;
    if (this.#length > 0 || this.#unfinished || length > REFILL_CHARACTERS) return false;
    this.text = text;
    this.#length = length;
    return true;
  }

  pause(): void {
    if (this.human && this.#unfinished) {
      this.#append(decodeText(this.#unfinished));
      this.#unfinished = undefined;
    }
    this.#append(PAUSE_MARK);
  }

  dropLine(report: boolean): void {
    this.#unfinished = undefined;
    if (!(this.#rest || this.text).endsWith(NOISE_MARK)) this.#append(report ? NOISE_MARK : STREAM_MARK);
  }

  /** If a Ctrl-C is waiting, drops all that is ahead of it and returns true. */
  skipToInterrupt(): boolean {
    if (!this.#hasInterrupt) return false;
    const all = this.text + this.#rest;
    const at = all.indexOf(CTRL_C);
    this.#hasInterrupt = at >= 0;
    if (at < 0) return false;
    this.text = this.#rest = "";
    this.#length = 0;
    this.#append(all.slice(at));
    return true;
  }

  /** Removes the first `count` of `text`. */
  consume(count: number): void {
    this.text = this.text.slice(count);
    this.#length -= count;
    this.#refill();
  }

  #append(text: string): void {
    this.#rest += text;
    this.#length += text.length;
    this.#refill();
  }

  #refill(): void {
    if (this.#rest === "" || this.text.length >= REFILL_BELOW) return;
    this.text += this.#rest.slice(0, REFILL_CHARACTERS);
    this.#rest = this.#rest.slice(REFILL_CHARACTERS);
  }
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
