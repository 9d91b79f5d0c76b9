/** Counts binary bytes, which are those that text would not hold. They tell levels and noise from commands. */
import { CR, NUL, sequenceLength } from "../encoding.js";
import { findUnprintable, nativeAscii } from "../xs-search.js";

// Sets of control bytes: bit n stands for byte n.
/** Tab, LF, form feed and CR. */
export const FILE_CONTROLS = (1 << 9) | (1 << 10) | (1 << 12) | (1 << 13);
/** Also Ctrl-C, backspace and ESC. */
export const PLAIN_CONTROLS = FILE_CONTROLS | (1 << 3) | (1 << 8) | (1 << 27);
/** Also Ctrl-A to Ctrl-F, and K, N, P, U, W and Y. */
export const HUMAN_CONTROLS =
  PLAIN_CONTROLS | 0x7e | (1 << 11) | (1 << 14) | (1 << 16) | (1 << 21) | (1 << 23) | (1 << 25);

/** No word has more accented letters in a row, so more bytes than this that are not UTF-8 count as binary. */
const MAX_WINDOWS_1252_IN_A_ROW = 4;

export class BinaryByteCounter {
  /** How many more bytes the current UTF-8 character needs. */
  #continuationsDue = 0;
  #highBytesInARow = 0;

  /** Forgets the bytes before. */
  reset(): void {
    this.#continuationsDue = this.#highBytesInARow = 0;
  }

  /** Counts in `bytes[from..to)`, up to `enough`. `allowed` is one of the sets of control bytes. */
  count(bytes: Uint8Array, from: number, to: number, allowed: number, enough: number): number {
    if (plainAscii(bytes, from, to) !== undefined) {
      this.reset();
      return 0;
    }
    let count = 0;
    for (let at = from; at < to && count < enough; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) {
        if (this.#isBinaryHighByte(byte)) count++;
        continue;
      }
      this.#continuationsDue = this.#highBytesInARow = 0;
      if (byte < 0x20 && (allowed & (1 << byte)) === 0 && !isNulAfterCr(bytes, from, at)) count++;
    }
    return count;
  }

  #isBinaryHighByte(byte: number): boolean {
    if (this.#continuationsDue > 0 && byte < 0xc0) {
      if (--this.#continuationsDue === 0) this.#highBytesInARow = 0;
      return false;
    }
    this.#continuationsDue = sequenceLength(byte) - 1;
    // Non-breaking spaces and dashes do come in rows.
    if (byte === 0xa0 || byte === 0x96 || byte === 0x97) return false;
    return ++this.#highBytesInARow > MAX_WINDOWS_1252_IN_A_ROW || byte === 0xff;
  }
}

/** Whether the byte at `at` completes Telnet's line end, CR NUL. Bytes before `from` do not count. */
export function isNulAfterCr(bytes: Uint8Array, from: number, at: number): boolean {
  return bytes[at] === NUL && at > from && bytes[at - 1] === CR;
}

/** The bytes as text, if XS can tell natively that they are ASCII with no controls but FILE_CONTROLS. */
export function plainAscii(bytes: Uint8Array, from: number, to: number): string | undefined {
  const text = nativeAscii(bytes, from, to);
  return text === undefined || findUnprintable(text, FILE_CONTROLS) >= 0 ? undefined : text;
}
