/**
 * Decompresses Zstandard (RFC 8878) with `fzstd`. That library believes a frame's header, and would take 2 GB if told
 * to. So each frame is walked here, and handed over a block at a time behind a header that asks only for what it needs.
 */
import { requireDependency } from "../package.js";

const FRAME_MAGIC = 0xfd2fb528;
/** Frames with these magic numbers, which differ in their last four bits, hold no data. */
const SKIPPABLE_MAGIC = 0x184d2a50;
const BLOCK_HEADER_BYTES = 3;
/** The type of a block that is one byte, repeated. */
const RUN_BLOCK = 1;
/** A window of 2 to this power holds the largest block. */
const LEAST_WINDOW_BITS = 17;
const WINDOW_BITS_BIAS = 10;
/** The library moves its whole window for each block, so a flood of tiny blocks would take hours. */
const MOST_BYTES_MOVED = 2 ** 35;

interface FrameHeader {
  readonly size: number;
  readonly windowBytes: number;
  readonly checksumBytes: number;
}

function readFrameHeader(data: Buffer, at: number): FrameHeader {
  if (data.readUInt32LE(at) !== FRAME_MAGIC) throw new RangeError("it is not zstd data");
  const flags = data.readUInt8(at + 4);
  const hasWindow = (flags & 0x20) === 0;
  const dictionaryBytes = [0, 1, 2, 4][flags & 3];
  const contentSizeBytes = [hasWindow ? 0 : 1, 2, 4, 8][flags >> 6];
  const window = data.readUInt8(at + 5);
  return {
    size: (hasWindow ? 6 : 5) + dictionaryBytes + contentSizeBytes,
    windowBytes: hasWindow ? 2 ** (WINDOW_BITS_BIAS + (window >> 3)) * (1 + (window & 7) / 8) : Infinity,
    checksumBytes: flags & 4,
  };
}

/** Fills `into` with what `data` holds, and returns the count. Throws if it is damaged, or holds more. */
export function decompressZstd(data: Buffer, into: Uint8Array): number {
  const { Decompress } = requireDependency<typeof import("fzstd")>("fzstd");
  let filled = 0;
  let moved = 0;
  const take = (piece: Uint8Array): void => {
    if (filled + piece.length > into.length) throw new RangeError("it holds too much");
    into.set(piece, filled);
    filled += piece.length;
  };
  for (let at = 0; at < data.length;) {
    if (data.readUInt32LE(at) >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      at += 8 + data.readUInt32LE(at + 4);
      continue;
    }
    const { size, windowBytes, checksumBytes } = readFrameHeader(data, at);
    const windowBits = Math.max(LEAST_WINDOW_BITS, Math.ceil(Math.log2(Math.min(windowBytes, into.length))));
    const decoder = new Decompress(take);
    decoder.push(Uint8Array.of(...data.subarray(at, at + 4), 0, (windowBits - WINDOW_BITS_BIAS) << 3));
    at += size;
    for (let isLast = false; !isLast;) {
      const header = data.readUIntLE(at, BLOCK_HEADER_BYTES);
      const end = at + BLOCK_HEADER_BYTES + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
      if (end > data.length) throw new RangeError("it ends early");
      if ((moved += 2 ** windowBits) > MOST_BYTES_MOVED) throw new RangeError("it is in too many pieces");
      isLast = (header & 1) === 1;
      // The library needs a plain Uint8Array, as it relies on `slice` to copy.
      decoder.push(new Uint8Array(data.subarray(at, end)), isLast);
      at = end;
    }
    at += checksumBytes;
  }
  return filled;
}
