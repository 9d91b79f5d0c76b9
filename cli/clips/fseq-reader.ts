/** Reads some channels and frames of an xLights sequence. It holds one block of the file at a time. */
import { unzipSync } from "node:zlib";
import { missingPackageAdvice } from "../package.js";
import { ClipFileError, damagedFile } from "./frames.js";
import type { ByteSource, ChannelRange, FrameBlock, FseqHeader } from "./fseq-header.js";
import { decompressZstd } from "./zstd.js";

/** Channels of the whole sequence. `first` counts from 1, as xLights does. */
export interface ChannelChoice {
  readonly first?: number;
  readonly channels?: number;
}

/** Where some of the chosen channels are in a frame of the file, and where they go. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

export interface ChannelMap {
  readonly channels: number;
  readonly pieces: readonly Piece[];
}

const MOST_RANGES_NAMED = 6;

function describeRanges(ranges: readonly ChannelRange[]): string {
  const named = ranges
    .slice(0, MOST_RANGES_NAMED)
    .map(({ first, count }) => `${first + 1} to ${first + count}`);
  return named.join(", ") + (ranges.length > MOST_RANGES_NAMED ? " and more" : "");
}

/** By default, all from channel 1 to the last, or `most` of them. Those that a sparse file leaves out are dark. */
export function mapChannels(
  { ranges }: FseqHeader,
  { first = 1, channels }: ChannelChoice,
  most = Infinity,
): ChannelMap {
  const fileEnd = Math.max(...ranges.map((range) => range.first + range.count));
  const start = first - 1;
  const end = channels === undefined ? Math.min(fileEnd, start + most) : start + channels;
  const pieces = ranges.flatMap((range) => {
    const from = Math.max(start, range.first);
    const count = Math.min(end, range.first + range.count) - from;
    return count > 0 ? { from: range.offset + from - range.first, to: from - start, count } : [];
  });
  if (end <= fileEnd && pieces.length > 0) return { channels: end - start, pieces };
  const asked = end > first ? `channels ${first} to ${end}` : `channel ${first}`;
  throw new ClipFileError(`has channels ${describeRanges(ranges)}, so not ${asked}`);
}

/** The chosen channels of frames `from` to `to - 1`. Each frame is valid until the next is asked for. */
export function* readFseqFrames(
  file: ByteSource,
  header: FseqHeader,
  { channels, pieces }: ChannelMap,
  from = 0,
  to = header.frameCount,
): Iterable<Uint8Array> {
  const { frameBytes, dataStart } = header;
  const values = new Uint8Array(channels);
  const gather = (source: ByteSource, position: number): Uint8Array => {
    for (const piece of pieces) values.set(source.read(position + piece.from, piece.count), piece.to);
    return values;
  };
  if (header.compression === "none")
    for (let frame = from; frame < to; frame++) yield gather(file, dataStart + frame * frameBytes);
  for (const block of header.blocks) {
    const first = Math.max(from, block.firstFrame);
    const end = Math.min(to, block.firstFrame + block.frameCount);
    if (first >= end) continue;
    const frames = bytesInMemory(decompress(file, header, block));
    for (let frame = first; frame < end; frame++)
      yield gather(frames, (frame - block.firstFrame) * frameBytes);
  }
}

export function bytesInMemory(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (position, count) => bytes.subarray(position, position + count) };
}

function decompress(file: ByteSource, { compression, frameBytes }: FseqHeader, block: FrameBlock): Buffer {
  const data = file.read(block.position, block.size);
  const size = block.frameCount * frameBytes;
  const title = `the block with frames ${block.firstFrame} to ${block.firstFrame + block.frameCount - 1}`;
  let frames: Buffer;
  try {
    if (compression === "zlib") frames = unzipSync(data, { maxOutputLength: size });
    else {
      const room = Buffer.alloc(size);
      frames = room.subarray(0, decompressZstd(data, room));
    }
  } catch (error) {
    if (missingPackageAdvice(error as Error)) throw error;
    throw damagedFile(`${title} cannot be decompressed`);
  }
  if (frames.length !== size)
    throw damagedFile(`${title} has ${frames.length} bytes, and should have ${size}`);
  return frames;
}
