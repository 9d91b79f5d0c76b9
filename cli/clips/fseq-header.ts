/** The header of an xLights sequence, FSEQ version 1 or 2, as `FalconChristmas/fpp` describes it. */
import { ClipFileError, damagedFile } from "./frames.js";

/** A file that is read a piece at a time. */
export interface ByteSource {
  readonly size: number;
  /** The caller keeps within the size. */
  read(position: number, count: number): Buffer;
}

/** The fields of the header, by their position. Those from `compression` on are in version 2 only. */
export const FSEQ_FIELDS = {
  dataStart: 4,
  minorVersion: 6,
  majorVersion: 7,
  headerSize: 8,
  channels: 10,
  frameCount: 14,
  stepMs: 18,
  /** Its top four bits are the top four of the number of blocks. */
  compression: 20,
  blockCount: 21,
  rangeCount: 22,
} as const;
export const FSEQ_MAGIC = "PSEQ";
/** Early releases of xLights wrote this. */
const OLD_MAGIC = "FSEQ";
const V1_HEADER_BYTES = 28;
export const V2_HEADER_BYTES = 32;
const BLOCK_ENTRY_BYTES = 8;
const RANGE_ENTRY_BYTES = 6;
export const COMPRESSIONS = ["none", "zstd", "zlib"] as const;

/** What a sparse range can name. */
const MOST_CHANNELS = 2 ** 24;
const MOST_FRAMES = 10_000_000;
const MOST_BLOCK_MEGABYTES = 256;

/** Adjacent channels of the whole sequence, counted from 0, which lie in each frame from `offset` on. */
export interface ChannelRange {
  readonly first: number;
  readonly count: number;
  readonly offset: number;
}

/** Some frames that are compressed together. */
export interface FrameBlock {
  readonly firstFrame: number;
  readonly frameCount: number;
  readonly position: number;
  readonly size: number;
}

export interface FseqHeader {
  /** The bytes in each frame. A sparse file leaves out the channels that are in none of its ranges. */
  readonly frameBytes: number;
  readonly frameCount: number;
  readonly stepMs: number;
  readonly dataStart: number;
  readonly compression: (typeof COMPRESSIONS)[number];
  readonly ranges: readonly ChannelRange[];
  readonly blocks: readonly FrameBlock[];
}

export function isFseq(start: Buffer): boolean {
  return [FSEQ_MAGIC, OLD_MAGIC].includes(start.toString("latin1", 0, 4));
}

const cutShort = (needed: number, { size }: ByteSource): ClipFileError =>
  new ClipFileError(`is cut short: it has ${size} bytes, and its header promises ${needed}`);

/** Throws a ClipFileError unless the header agrees with itself and with the file's size. */
export function readFseqHeader(file: ByteSource): FseqHeader {
  const head = readHead(file);
  const frameBytes = checkCount("channels", head.readUInt32LE(FSEQ_FIELDS.channels), MOST_CHANNELS);
  const frameCount = checkCount("frames", head.readUInt32LE(FSEQ_FIELDS.frameCount), MOST_FRAMES);
  const stepMs = head[FSEQ_FIELDS.stepMs];
  if (stepMs === 0) throw damagedFile("its frames are 0 ms long");

  const isVersion2 = head[FSEQ_FIELDS.majorVersion] === 2;
  const kinds = isVersion2 ? head[FSEQ_FIELDS.compression] : 0;
  const compression = COMPRESSIONS[kinds & 15];
  if (!compression) throw new ClipFileError(`has compression ${kinds & 15}, which is neither zstd nor zlib`);
  const blockCount = isVersion2 ? ((kinds >> 4) << 8) | head[FSEQ_FIELDS.blockCount] : 0;
  const rangesAt = V2_HEADER_BYTES + blockCount * BLOCK_ENTRY_BYTES;
  const rangesEnd = rangesAt + (isVersion2 ? head[FSEQ_FIELDS.rangeCount] * RANGE_ENTRY_BYTES : 0);
  if (isVersion2 && rangesEnd > head.length) throw damagedFile("its tables run into its frames");

  const layout = { frameBytes, frameCount, stepMs, dataStart: head.length, compression };
  const ranges = readRanges(head.subarray(rangesAt, rangesEnd), frameBytes);
  const blocks = compression === "none" ? [] : readBlocks(head.subarray(V2_HEADER_BYTES, rangesAt), layout);
  const last = blocks.at(-1);
  const end = last ? last.position + last.size : head.length + frameBytes * frameCount;
  if (end > file.size) throw cutShort(end, file);
  return { ...layout, ranges, blocks };
}

/** All the bytes before the frames. */
function readHead(file: ByteSource): Buffer {
  const start = file.read(0, Math.min(file.size, V1_HEADER_BYTES));
  if (!isFseq(start)) throw new ClipFileError("is not an FSEQ sequence");
  if (start.length < V1_HEADER_BYTES) throw new ClipFileError("is cut short: it ends within its header");
  const version = start[FSEQ_FIELDS.majorVersion];
  if (version !== 1 && version !== 2)
    throw new ClipFileError(`has FSEQ version ${version}, and only 1 and 2 can be read`);
  const dataStart = start.readUInt16LE(FSEQ_FIELDS.dataStart);
  if (dataStart < (version === 1 ? V1_HEADER_BYTES : V2_HEADER_BYTES))
    throw damagedFile("its frames start within its header");
  if (dataStart > file.size) throw cutShort(dataStart, file);
  return file.read(0, dataStart);
}

function checkCount(things: string, count: number, most: number): number {
  if (count === 0) throw new ClipFileError(`has no ${things}`);
  if (count > most) throw new ClipFileError(`claims to have ${count} ${things}: the limit is ${most}`);
  return count;
}

function readRanges(table: Buffer, frameBytes: number): ChannelRange[] {
  if (table.length === 0) return [{ first: 0, count: frameBytes, offset: 0 }];
  const ranges: ChannelRange[] = [];
  let offset = 0;
  for (let at = 0; at < table.length; at += RANGE_ENTRY_BYTES) {
    const count = table.readUIntLE(at + 3, 3);
    if (count > 0) ranges.push({ first: table.readUIntLE(at, 3), count, offset });
    offset += count;
  }
  if (offset !== frameBytes)
    throw damagedFile(`its sparse ranges have ${offset} channels, and its frames ${frameBytes}`);
  return ranges;
}

function readBlocks(table: Buffer, header: Omit<FseqHeader, "ranges" | "blocks">): FrameBlock[] {
  const entries: { firstFrame: number; size: number }[] = [];
  for (let at = 0; at < table.length; at += BLOCK_ENTRY_BYTES) {
    const size = table.readUInt32LE(at + 4);
    // A writer reserves the table before it knows how many blocks it needs, and leaves the rest empty.
    if (size > 0) entries.push({ firstFrame: table.readUInt32LE(at), size });
  }
  if (entries[0]?.firstFrame !== 0) throw damagedFile("no block holds its first frame");
  let end = header.dataStart;
  return entries.map(({ firstFrame, size }, index) => {
    const frameCount = (entries[index + 1]?.firstFrame ?? header.frameCount) - firstFrame;
    if (frameCount < 0) throw damagedFile("its blocks are out of order");
    if (Math.max(size, frameCount * header.frameBytes) > MOST_BLOCK_MEGABYTES * 2 ** 20)
      throw new ClipFileError(
        `claims to have a block of over ${MOST_BLOCK_MEGABYTES} MB, which is the limit`,
      );
    end += size;
    return { firstFrame, frameCount, position: end - size, size };
  });
}
