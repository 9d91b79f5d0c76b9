/** Turns frames into a stored clip (runner/kernel/clip-format.ts). Nothing is lost. */
import { createHash } from "node:crypto";
import {
  CLIP_CHANNELS_AT,
  CLIP_CHECKSUM_AT,
  CLIP_ENTRY_BYTES,
  CLIP_FORMAT,
  CLIP_FORMAT_AT,
  CLIP_FRAME_COUNT_AT,
  CLIP_HEADER_BYTES,
  CLIP_HEIGHT_AT,
  CLIP_LENGTH_MS_AT,
  CLIP_MAGIC,
  CLIP_NUMBER_BYTES,
  CLIP_SIZE_AT,
  CLIP_WIDTH_AT,
  MOST_RECORDS_IN_A_FRAME,
} from "../../runner/kernel/clip-format.js";
import { addCrc32 } from "../../runner/kernel/crc.js";
import { EditFinder } from "./edits.js";
import { ClipFileError, type ClipFrames } from "./frames.js";

/** More than any board holds, and well within what a position can name. */
const MOST_MEGABYTES = 4;
export const MOST_CLIP_BYTES = MOST_MEGABYTES * 2 ** 20;

interface ClipRecord {
  readonly base: ClipRecord | undefined;
  readonly edits: Uint8Array;
  /** From the start of the first record. */
  readonly offset: number;
}

interface Entry {
  readonly startMs: number;
  readonly record: ClipRecord;
}

/** Gives each frame a record. A frame that has been seen before, as in a loop, shares the record that it had then. */
class RecordList {
  readonly byContent = new Map<string, ClipRecord>();
  size = 0;
  readonly #finder: EditFinder;
  readonly #zeros: Uint8Array;
  /** The newest record after its bases, each with the frame that it gives. */
  readonly #chain: { record: ClipRecord; values: Uint8Array }[] = [];

  constructor(channels: number) {
    this.#finder = new EditFinder(channels);
    this.#zeros = new Uint8Array(channels);
  }

  recordOf(values: Uint8Array): ClipRecord {
    const content = createHash("sha256").update(values).digest("base64");
    const record = this.byContent.get(content) ?? this.#add(values);
    this.byContent.set(content, record);
    return record;
  }

  /** A record builds on the one before while the chain has room, unless it is as short with no base. */
  #add(values: Uint8Array): ClipRecord {
    const chain = this.#chain;
    if (chain.length === MOST_RECORDS_IN_A_FRAME) chain.length = 1;
    const last = chain.at(-1);
    const alone = this.#finder.find(this.#zeros, values);
    const onLast = last ? this.#finder.find(last.values, values) : alone;
    const standsAlone = alone.length <= onLast.length;
    if (standsAlone) chain.length = 0;
    const record = { base: chain.at(-1)?.record, edits: standsAlone ? alone : onLast, offset: this.size };
    chain.push({ record, values: Uint8Array.from(values) });
    this.size += CLIP_NUMBER_BYTES + record.edits.length;
    return record;
  }
}

export function encodeClip(clip: ClipFrames): Uint8Array {
  const records = new RecordList(clip.channels);
  const entries: Entry[] = [];
  for (const { startMs, values } of clip.frames) {
    const record = records.recordOf(values);
    if (record !== entries.at(-1)?.record) entries.push({ startMs, record });
    if (CLIP_HEADER_BYTES + entries.length * CLIP_ENTRY_BYTES + records.size > MOST_CLIP_BYTES)
      throw new ClipFileError(
        `would take over ${MOST_MEGABYTES} MB, which is the limit; take less of it with channels= or for=`,
      );
  }

  const recordsAt = CLIP_HEADER_BYTES + entries.length * CLIP_ENTRY_BYTES;
  const bytes = Buffer.alloc(recordsAt + records.size);
  entries.forEach(({ startMs, record }, index) => {
    const next = bytes.writeUIntLE(startMs, CLIP_HEADER_BYTES + index * CLIP_ENTRY_BYTES, CLIP_NUMBER_BYTES);
    bytes.writeUIntLE(recordsAt + record.offset, next, CLIP_NUMBER_BYTES);
  });
  for (const { base, edits, offset } of records.byContent.values())
    bytes.set(
      edits,
      bytes.writeUIntLE(base ? recordsAt + base.offset : 0, recordsAt + offset, CLIP_NUMBER_BYTES),
    );
  writeHeader(bytes, clip, entries.length);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

function writeHeader(bytes: Buffer, { channels, lengthMs, grid }: ClipFrames, frameCount: number): void {
  bytes.writeUInt32LE(CLIP_MAGIC);
  bytes.writeUInt16LE(CLIP_FORMAT, CLIP_FORMAT_AT);
  bytes.writeUInt16LE(channels, CLIP_CHANNELS_AT);
  bytes.writeUInt32LE(bytes.length, CLIP_SIZE_AT);
  bytes.writeUInt32LE(lengthMs, CLIP_LENGTH_MS_AT);
  bytes.writeUInt32LE(frameCount, CLIP_FRAME_COUNT_AT);
  bytes.writeUInt16LE(grid?.width ?? 0, CLIP_WIDTH_AT);
  bytes.writeUInt16LE(grid?.height ?? 0, CLIP_HEIGHT_AT);
  const crc = new Int32Array(1);
  addCrc32(crc, bytes, CLIP_FORMAT_AT, bytes.length);
  bytes.writeInt32LE(crc[0], CLIP_CHECKSUM_AT);
}
