/** The frame headers of the protocols, and how to find one among other bytes. */
import { findByte, nativeAscii } from "../xs-search.js";
import type { Inbox } from "./inbox.js";

// A protocol is known by its first byte. AWA shares its "A" with Adalight, and is known by its second.
export const ADALIGHT = 0x41;
export const AWA = 0x77;
export const TPM2 = 0xc9;
export const ENTTEC = 0x7e;

export const TPM2_END = 0x36;
export const ENTTEC_END = 0xe7;
export const ADALIGHT_HEADER_BYTES = 6;
/** The header of TPM2, and of Enttec. */
export const SHORT_HEADER_BYTES = 4;
export const AWA_CHECKSUM_BYTES = 3;
export const ENTTEC_LABEL_DMX = 6;

/** Results of `frameSize` other than a size. */
const NO_FRAME = 0;
const INCOMPLETE = -1;

const ADALIGHT_SECOND = 0x64;
const TPM2_DATA = 0xda;
const LOWER_A = 0x61;
const UPPER_A = 0x41;
const AWA_CALIBRATION_BYTES = 4;
const ENTTEC_MAX_DATA_BYTES = 600;
/** xLights goes beyond Enttec's limit, and sends a start code and up to 4,800 channels. */
const XLIGHTS_MAX_DATA_BYTES = 4801;

/** The protocol of the header at `at`. */
export function protocolAt(bytes: Uint8Array, at: number): number {
  return bytes[at] === ADALIGHT && bytes[at + 1] === AWA ? AWA : bytes[at];
}

/** The bytes after the pixels of the AWA frame at `at`. "AwA" has a white calibration before its checksum. */
export function awaTrailerBytes(bytes: Uint8Array, at: number): number {
  return AWA_CHECKSUM_BYTES + (bytes[at + 2] === UPPER_A ? AWA_CALIBRATION_BYTES : 0);
}

/** The size of the whole frame whose header is at `at`, 0 if none is, or -1 while it is not all there. */
export function frameSize(inbox: Inbox, at: number): number {
  const bytes = inbox.bytes;
  const held = inbox.end - at;
  switch (bytes[at]) {
    case ADALIGHT:
      return adalightSize(bytes, at, held);
    case TPM2:
      return tpm2Size(bytes, at, held);
    case ENTTEC:
      return enttecSize(bytes, at, held);
    default:
      return NO_FRAME;
  }
}

/** Where the first header in `[from..to)` starts, or `to`. Unless `whole`, the first part of one counts too. */
export function findHeader(inbox: Inbox, from: number, to: number, whole: boolean): number {
  if (from >= to || frameSize(inbox, from) > 0) return from;
  const bytes = inbox.bytes;
  // On XS a string is searched in a tenth of the time, and one loop is quicker than three typed-array searches.
  const text = to - from > SHORT_HEADER_BYTES ? nativeAscii(bytes, from, to) : undefined;
  if (text !== undefined && !mayHoldHeader(text)) from = to - "Ad".length;
  for (let at = from; at < to; at++) {
    const byte = bytes[at];
    if ((byte === ADALIGHT || byte === TPM2 || byte === ENTTEC) && isHeader(inbox, at, whole)) return at;
  }
  return to;
}

/** A quick test for ASCII text, which cannot hold a TPM2 header. It misses an "A" or "Ad" at the very end. */
export function mayHoldHeader(text: string): boolean {
  return text.includes("~") || text.includes("Ada") || text.includes("Aw");
}

/** `findHeader` for Adalight alone. It allocates nothing. */
export function findAdalight(inbox: Inbox, from: number, to: number, whole: boolean): number {
  let at = findByte(inbox.bytes, ADALIGHT, from, to);
  while (at < to && !isHeader(inbox, at, whole)) {
    // Skipping to the next "d" crosses a long stretch of pixels at level 41 hex in one step.
    const second = findByte(inbox.bytes, ADALIGHT_SECOND, at + 2, to < inbox.end ? to + 1 : to);
    at = findByte(inbox.bytes, ADALIGHT, second - 1 > at ? second - 1 : at + 1, to);
  }
  return at;
}

function isHeader(inbox: Inbox, at: number, whole: boolean): boolean {
  const size = frameSize(inbox, at);
  return size > 0 || (size === INCOMPLETE && !whole);
}

/** The header starts with "Ada", or for AWA with "Awa" or "AwA". */
function adalightSize(bytes: Uint8Array, at: number, held: number): number {
  const isAwa = bytes[at + 1] === AWA;
  if (held > 1 && bytes[at + 1] !== ADALIGHT_SECOND && !isAwa) return NO_FRAME;
  if (held > 2 && bytes[at + 2] !== LOWER_A && !(isAwa && bytes[at + 2] === UPPER_A)) return NO_FRAME;
  const high = bytes[at + 3];
  if (held > 3 && high >= 0x20) return NO_FRAME;
  if (held < ADALIGHT_HEADER_BYTES) return INCOMPLETE;
  const low = bytes[at + 4];
  const check = bytes[at + 5];
  // "Ada", CR, LF, "R" has a right checksum too.
  if (check !== (high ^ low ^ 0x55) || (isText(high) && isText(low) && isText(check))) return NO_FRAME;
  return ADALIGHT_HEADER_BYTES + 3 * ((high << 8) + low + 1) + (isAwa ? awaTrailerBytes(bytes, at) : 0);
}

function tpm2Size(bytes: Uint8Array, at: number, held: number): number {
  if (held > 1 && bytes[at + 1] !== TPM2_DATA) return NO_FRAME;
  if (held < SHORT_HEADER_BYTES) return INCOMPLETE;
  const high = bytes[at + 2];
  return high < 0x20 ? SHORT_HEADER_BYTES + (high << 8) + bytes[at + 3] + 1 : NO_FRAME;
}

function enttecSize(bytes: Uint8Array, at: number, held: number): number {
  if (held < SHORT_HEADER_BYTES) return INCOMPLETE;
  const high = bytes[at + 3];
  const count = (high << 8) + bytes[at + 2];
  // A high byte of 1 or 2 is also Ctrl-A or Ctrl-B, after a typed "~" and two letters.
  if (high > 0 && bytes[at + 1] >= 0x20) return NO_FRAME;
  if (count > ENTTEC_MAX_DATA_BYTES) {
    // Only DMX with start code 0 may be this long, so that noise seldom passes for it.
    if (count > XLIGHTS_MAX_DATA_BYTES || bytes[at + 1] !== ENTTEC_LABEL_DMX) return NO_FRAME;
    if (held === SHORT_HEADER_BYTES) return INCOMPLETE;
    if (bytes[at + SHORT_HEADER_BYTES] !== 0) return NO_FRAME;
  }
  return SHORT_HEADER_BYTES + count + 1;
}

function isText(byte: number): boolean {
  return byte < 0x20 ? byte === 0x09 || byte === 0x0a || byte === 0x0d : byte < 0x7f;
}
