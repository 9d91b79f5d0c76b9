/** Counts the bytes that text would not hold, which is how levels and noise give themselves away. */
import { nativeAscii, sequenceLength } from "../encoding.js";

// Sets of control bytes: bit n stands for byte n.
/** Tab, LF, form feed and CR. */
export const FILE_CONTROLS = (1 << 9) | (1 << 10) | (1 << 12) | (1 << 13);
/** Also Ctrl-C, backspace and ESC. */
export const PLAIN_CONTROLS = FILE_CONTROLS | (1 << 3) | (1 << 8) | (1 << 27);
/** Also Ctrl-A to Ctrl-F, and K, N, P, U, W and Y. */
export const HUMAN_CONTROLS =
  PLAIN_CONTROLS | 0x7e | (1 << 11) | (1 << 14) | (1 << 16) | (1 << 21) | (1 << 23) | (1 << 25);

/** No word has more Windows-1252 letters in a row. */
const LONGEST_LEGACY_RUN = 4;

export class OddBytes {
  #continuationsDue = 0;
  #legacyRun = 0;

  /** Forgets the bytes before. */
  reset(): void {
    this.#continuationsDue = this.#legacyRun = 0;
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
        if (this.#isOddHighByte(byte)) count++;
        continue;
      }
      this.#continuationsDue = this.#legacyRun = 0;
      if (byte < 0x20 && (allowed & (1 << byte)) === 0) count++;
    }
    return count;
  }

  #isOddHighByte(byte: number): boolean {
    if (this.#continuationsDue > 0 && byte < 0xc0) {
      if (--this.#continuationsDue === 0) this.#legacyRun = 0;
      return false;
    }
    this.#continuationsDue = sequenceLength(byte) - 1;
    // Non-breaking spaces and dashes do come in rows.
    if (byte === 0xa0 || byte === 0x96 || byte === 0x97) return false;
    return ++this.#legacyRun > LONGEST_LEGACY_RUN || byte === 0xff;
  }
}

/**
 * The bytes as text, if the engine can tell natively that they are ASCII with no controls but FILE_CONTROLS.
 * JSON writes each other control as \u00… or \b.
 */
export function plainAscii(bytes: Uint8Array, from: number, to: number): string | undefined {
  const text = nativeAscii(bytes, from, to);
  if (text === undefined) return undefined;
  const json = JSON.stringify(text);
  return json.includes("\\u") || json.includes("\\b") ? undefined : text;
}
