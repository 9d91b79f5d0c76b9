/** Reads a GIF, with `omggif`. */
import type { Frame, GifReader } from "omggif";
import { requireDependency } from "../package.js";
import { type Animation, checkAnimation, type Patch, RGBA_BYTES } from "./animation.js";
import { ClipFileError, damagedFile } from "./frames.js";

const TRAILER = 0x3b;
const DISPOSALS: Record<number, Patch["disposal"]> = { 2: "clear", 3: "restore" };
/** Browsers show a frame with a delay of 0 or 10 ms for this long, and GIFs are made to look right in them. */
const DEFAULT_DELAY_MS = 100;
/** The first row and the spacing of each pass of an interlaced frame. */
const INTERLACED_PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
];
const MOST_CODE_BITS = 12;

export function isGif(start: Buffer): boolean {
  return /^GIF8[79]a/.test(start.toString("latin1", 0, 6));
}

export function readGif(bytes: Buffer): Animation {
  const reader = openGif(bytes);
  const patches = Array.from({ length: reader.numFrames() }, (_, index): Patch => {
    const { x, y, width, height, delay, disposal } = reader.frameInfo(index);
    return {
      ...{ left: x, top: y, width, height },
      delayMs: delay > 1 ? delay * 10 : DEFAULT_DELAY_MS,
      blend: "over",
      disposal: DISPOSALS[disposal] ?? "keep",
      decode: () => decodeFrame(bytes, reader, index),
    };
  });
  return checkAnimation({ width: reader.width, height: reader.height, patches });
}

function openGif(bytes: Buffer): GifReader {
  const omggif = requireDependency<typeof import("omggif")>("omggif");
  let reader: GifReader;
  try {
    reader = new omggif.GifReader(bytes);
  } catch {
    throw damagedFile("it is cut short, or its blocks make no sense");
  }
  const last = reader.numFrames() > 0 ? reader.frameInfo(reader.numFrames() - 1) : undefined;
  if (!bytes.includes(TRAILER, last ? last.data_offset + last.data_length : 0))
    throw new ClipFileError("is cut short: its end is missing");
  return reader;
}

function decodeFrame(bytes: Buffer, reader: GifReader, index: number): Uint8Array {
  const frame = reader.frameInfo(index);
  const { x, y, width, height, interlaced } = frame;
  if (frame.palette_offset === null || countPixels(bytes, frame) !== width * height)
    throw damagedFile(`the pixels of frame ${index + 1} make no sense`);
  const canvas = new Uint8Array(reader.width * reader.height * RGBA_BYTES);
  // The library misplaces the rows of an interlaced frame that has few, so they are put in order here.
  frame.interlaced = false;
  reader.decodeAndBlitFrameRGBA(index, canvas);
  frame.interlaced = interlaced;

  const pixels = new Uint8Array(width * height * RGBA_BYTES);
  let from = (y * reader.width + x) * RGBA_BYTES;
  for (const [first, spacing] of interlaced ? INTERLACED_PASSES : [[0, 1]])
    for (let row = first; row < height; row += spacing, from += reader.width * RGBA_BYTES)
      pixels.set(canvas.subarray(from, from + width * RGBA_BYTES), row * width * RGBA_BYTES);
  return pixels;
}

/**
 * How many pixels a frame's LZW codes stand for, or NaN if one of them is not defined. The library checks neither,
 * and can loop for ever on a damaged frame.
 */
function countPixels(bytes: Buffer, { data_offset: start }: Frame): number {
  const pixelBits = bytes[start];
  if (pixelBits < 1 || pixelBits >= MOST_CODE_BITS) return NaN;
  const clearCode = 1 << pixelBits;
  const endCode = clearCode + 1;
  const lengths = new Uint16Array(1 << MOST_CODE_BITS).fill(1);
  let [count, lastLength, nextCode, codeBits] = [0, 0, endCode + 1, pixelBits + 1];
  let [bits, bitCount] = [0, 0];
  for (let block = start + 1; bytes[block] > 0; block += bytes[block] + 1) {
    for (let at = block + 1; at <= block + bytes[block]; at++) {
      bits |= bytes[at] << bitCount;
      for (bitCount += 8; bitCount >= codeBits;) {
        const code = bits & ((1 << codeBits) - 1);
        bits >>= codeBits;
        bitCount -= codeBits;
        if (code === endCode) return count;
        if (code === clearCode) {
          [lastLength, nextCode, codeBits] = [0, endCode + 1, pixelBits + 1];
          continue;
        }
        if (lastLength > 0 && nextCode < lengths.length) {
          lengths[nextCode++] = lastLength + 1;
          if (nextCode >= 1 << codeBits && codeBits < MOST_CODE_BITS) codeBits++;
        }
        if (code >= nextCode) return NaN;
        count += lastLength = lengths[code];
      }
    }
  }
  return count;
}
