/** Text that has arrived and waits for its turn, with marks for what happened between its characters. */
import type { TextSink } from "../streams/splitter.js";
import { decodeText, unfinishedBytes } from "../encoding.js";

// The marks are control characters that no key of the editor sends.
/** The text paused here, within a line. */
export const PAUSE = "\x1c";
/** The line so far was part of a stream. */
export const DROP = "\x1d";
/** The line so far was part of noise. */
export const NOISE = "\x1e";
export const CTRL_C = "\x03";

const CAPACITY = 2048;
const LEAST_IN_VIEW = 64;
const REFILL = 128;
/** Stands in for a mark's character in the text itself. It makes the line unreadable just the same. */
const STRAY = "\x1f";

export class TypeAhead implements TextSink {
  /** The first of the text. It is kept short because each `drop` copies it, and XS measures a string by counting. */
  text = "";
  /** Whether a pause ends a character too: a typed Windows-1252 letter looks like the start of UTF-8. */
  human = false;
  #rest = "";
  /** The length of both parts. */
  #length = 0;
  #unfinished: Uint8Array | undefined;
  #hasInterrupt = false;

  add(bytes: Uint8Array, from: number, to: number): number {
    // Topping up a long backlog by a few bytes would copy all of it each time.
    const room = CAPACITY - this.#length;
    const count = Math.min(to - from, room);
    if (room < REFILL) return 0;
    let chunk = bytes.subarray(from, from + count);
    if (this.#unfinished) chunk = join(this.#unfinished, chunk);
    const whole = chunk.length - unfinishedBytes(chunk);
    this.#unfinished = whole < chunk.length ? chunk.slice(whole) : undefined;

    const text = decodeText(chunk, 0, whole);
    this.#append(text.replaceAll(PAUSE, STRAY).replaceAll(DROP, STRAY).replaceAll(NOISE, STRAY));
    if (text.includes(CTRL_C)) this.#hasInterrupt = true;
    return count;
  }

  addPlain(text: string): boolean {
    const { length } = text;
    if (this.#length > 0 || this.#unfinished || length > REFILL) return false;
    this.text = text;
    this.#length = length;
    return true;
  }

  pause(): void {
    if (this.human && this.#unfinished) {
      this.#append(decodeText(this.#unfinished));
      this.#unfinished = undefined;
    }
    this.#append(PAUSE);
  }

  dropLine(report: boolean): void {
    this.#unfinished = undefined;
    if (!(this.#rest || this.text).endsWith(NOISE)) this.#append(report ? NOISE : DROP);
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
  drop(count: number): void {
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
    if (this.#rest === "" || this.text.length >= LEAST_IN_VIEW) return;
    this.text += this.#rest.slice(0, REFILL);
    this.#rest = this.#rest.slice(REFILL);
  }
}

function join(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
