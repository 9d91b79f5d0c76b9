/** Converts between bytes and text. On XS, built-in functions convert ASCII, which is much faster. */
import { ALL_CONTROLS, findUnprintable, nativeAscii, nativeBytes } from "./xs-search.js";

/** Bytes 80 to 9F in Windows-1252. From A0 up it agrees with Unicode. */
const WINDOWS_1252 = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const REPLACEMENT = 0xfffd;
const SPLIT_BYTES = 256;

export const NUL = 0x00;
export const LF = 0x0a;
export const CR = 0x0d;

/** The text as UTF-8. */
export function encodeUtf8(text: string): Uint8Array {
  const native = nativeBytes(text);
  // Some builds of XS keep surrogates in a form that is not UTF-8, so only ASCII is taken on trust.
  if (native?.byteLength === text.length) return new Uint8Array(native);

  const bytes = new Uint8Array(native ? native.byteLength : 3 * text.length);
  let count = 0;
  for (const character of text) {
    let code = character.codePointAt(0) ?? 0;
    if (code < 0x80) {
      bytes[count++] = code;
      continue;
    }
    if (isSurrogate(code)) code = REPLACEMENT;
    let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[count++] = (0xff80 >> following) | (code >> (6 * following));
    while (following-- > 0) bytes[count++] = 0x80 | ((code >> (6 * following)) & 0x3f);
  }
  return bytes.slice(0, count);
}

/** Reads `bytes[from..to)` as UTF-8, and each byte that is not UTF-8 as Windows-1252. */
export function decodeText(bytes: Uint8Array, from = 0, to = bytes.length): string {
  let text = nativeAscii(bytes, from, to);
  if (text !== undefined) return text;

  text = "";
  for (let at = from; at < to;) {
    const byte = bytes[at];
    const code = byte < 0x80 ? byte : codePoint(bytes, at, to);
    if (code >= 0) text += String.fromCodePoint(code);
    else text += byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte);
    at += code < 0x80 ? 1 : sequenceLength(byte);
  }
  return text;
}

/** The lines of a file, one at a time, without their CR, LF or CRLF. They start after any byte-order mark. */
export function* splitLines(bytes: Uint8Array, from = byteOrderMarkLength(bytes)): Iterable<string> {
  // XS searches a string ten times as fast as a typed array, so a few lines are decoded at once and then split.
  while (from < bytes.length) {
    let to = Math.min(from + SPLIT_BYTES, bytes.length);
    while (to < bytes.length && bytes[to - 1] !== LF && (bytes[to - 1] !== CR || bytes[to] === LF)) to++;
    const lines = decodeText(bytes, from, to).replaceAll("\r\n", "\n").replaceAll("\r", "\n").split("\n");
    if (lines[lines.length - 1] === "") lines.pop();
    yield* lines;
    from = to;
  }
}

/** Whether each character is one byte, and so one column if it is printable. It is false for NUL and DEL too. */
export function isAscii(text: string): boolean {
  return findUnprintable(text, ALL_CONTROLS) < 0;
}

/** The length of the UTF-8 sequence that this byte would start; 1 if it starts none. */
export function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** How many bytes at the end of `bytes` are the start of a UTF-8 sequence whose rest is missing. */
export function unfinishedBytes(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count];
    if ((byte & 0xc0) !== 0x80) return sequenceLength(byte) > count ? count : 0;
  }
  return 0;
}

/** The value of the multi-byte sequence at `at`, or -1 if there is no valid one. */
function codePoint(bytes: Uint8Array, at: number, to: number): number {
  const length = sequenceLength(bytes[at]);
  if (length === 1 || at + length > to) return -1;
  let code = bytes[at] & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    const byte = bytes[at + index];
    if ((byte & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (byte & 0x3f);
  }
  const least = length === 2 ? 0x80 : length === 3 ? 0x800 : 0x10000;
  return code < least || code > 0x10ffff || isSurrogate(code) ? -1 : code;
}

function byteOrderMarkLength(bytes: Uint8Array): number {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
}

function isSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdfff;
}
