/** UTF-8 for the in-memory host, which has neither TextEncoder nor TextDecoder on XS. */
import { encodeUtf8 } from "../../console/encoding.js";

const REPLACEMENT = 0xfffd;
const LEAD_MARKS = Object.freeze([0x00, 0xc0, 0xe0, 0xf0]);

/** Text as UTF-8. Bytes pass through. */
export function asUtf8Bytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? encodeUtf8(data) : data;
}

/** Decodes all but an unfinished last character. A byte that fits no character becomes U+FFFD. */
export function decodeWholeCharacters(bytes: Uint8Array): { text: string; byteCount: number } {
  let text = "";
  let byteCount = 0;
  while (byteCount < bytes.length) {
    const lead = bytes[byteCount];
    const tail = lead > 0xf4 ? 0 : Number(lead >= 0xc2) + Number(lead >= 0xe0) + Number(lead >= 0xf0);
    let code = lead ^ LEAD_MARKS[tail];
    let end = byteCount + 1;
    while (end <= byteCount + tail && (bytes[end] & 0xc0) === 0x80)
      code = (code << 6) | (bytes[end++] & 0x3f);
    const whole = end > byteCount + tail;
    if (!whole && end === bytes.length) break;
    const valid = whole && (tail > 0 || lead < 0x80) && code <= 0x10ffff;
    text += String.fromCodePoint(valid ? code : REPLACEMENT);
    byteCount = end;
  }
  return { text, byteCount };
}
