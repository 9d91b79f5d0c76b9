/** A clip as a board keeps it, and the check that it is whole. kernel/clip-format.ts has its layout. */
import {
  CLIP_CHANNELS_AT,
  CLIP_CHECKSUM_AT,
  CLIP_FORMAT,
  CLIP_FORMAT_AT,
  CLIP_FRAME_COUNT_AT,
  CLIP_HEADER_BYTES,
  CLIP_HEIGHT_AT,
  CLIP_LENGTH_MS_AT,
  CLIP_MAGIC,
  CLIP_SIZE_AT,
  CLIP_WIDTH_AT,
  SECTOR_BYTES,
} from "../kernel/clip-format.js";
import { ClipReader } from "../kernel/clip-frame.js";
import type { Kernel } from "../kernel/kernel.js";
import { limits, LONGEST_CLIP_MS } from "../limits.js";

const EXTENSION = ".clip";
const HEX_DIGITS = "0123456789abcdef";
const CHECKSUM_DIGITS = 8;

export const sectorsFor = (size: number): number => Math.ceil(size / SECTOR_BYTES);

/** A stored copy is named after its checksum, so a clip that has changed has another name. */
export function storedCopyName(checksum: number): string {
  return (checksum >>> 0).toString(16).padStart(CHECKSUM_DIGITS, "0") + EXTENSION;
}

export const isStoredCopyName = (file: string): boolean => file.toLowerCase().endsWith(EXTENSION);

/** The checksum in the name of a stored copy. Undefined for any other name. */
export function checksumInName(file: string): number | undefined {
  if (file.length !== CHECKSUM_DIGITS + EXTENSION.length || !isStoredCopyName(file)) return undefined;
  const digits = file.slice(0, CHECKSUM_DIGITS).toLowerCase();
  for (const digit of digits) if (!HEX_DIGITS.includes(digit)) return undefined;
  return parseInt(digits, 16) | 0;
}

/** The fields say what the header claims. They can be trusted once `findProblem` has found none. */
export class StoredClip {
  /** Flash, or on a PC memory. The clip lies in these `sectors` of it, in their order. */
  readonly bytes: Uint8Array;
  readonly sectors: Uint16Array;
  readonly checksum: number;
  readonly size: number;
  /** The values in a frame. */
  readonly channels: number;
  readonly lengthMs: number;
  readonly frameCount: number;
  /** A picture's size in pixels. For a sequence, 0. */
  readonly width: number;
  readonly height: number;

  /** Without `sectors`, the clip is all of the bytes. */
  constructor(bytes: Uint8Array, sectors?: Uint16Array) {
    this.bytes = bytes;
    this.sectors = sectors ?? Uint16Array.from({ length: sectorsFor(bytes.length) }, (_, index) => index);
    const header = new ClipReader(bytes, this.sectors);
    this.checksum = header.numberAt(CLIP_CHECKSUM_AT, 4) | 0;
    this.size = header.numberAt(CLIP_SIZE_AT, 4);
    this.channels = header.numberAt(CLIP_CHANNELS_AT, 2);
    this.lengthMs = header.numberAt(CLIP_LENGTH_MS_AT, 4);
    this.frameCount = header.numberAt(CLIP_FRAME_COUNT_AT, 4);
    this.width = header.numberAt(CLIP_WIDTH_AT, 2);
    this.height = header.numberAt(CLIP_HEIGHT_AT, 2);
  }

  get name(): string {
    return storedCopyName(this.checksum);
  }

  /** The bytes from that position on, as far as `count`, the clip and the sector go. They are not copied. */
  read(position: number, count: number): Uint8Array {
    const offset = position % SECTOR_BYTES;
    const start = this.sectors[(position - offset) / SECTOR_BYTES] * SECTOR_BYTES + offset;
    return this.bytes.subarray(start, start + Math.min(count, this.size - position, SECTOR_BYTES - offset));
  }

  /** Reads it in slices. Returns why it cannot be trusted, as the rest of a sentence; undefined if it is whole. */
  *findProblem(kernel: Kernel): Generator<undefined, string | undefined> {
    const { size, channels, lengthMs, width, height } = this;
    const header = new ClipReader(this.bytes, this.sectors);
    if (header.numberAt(0, 4) !== CLIP_MAGIC) return "is not a stored clip";
    const format = header.numberAt(CLIP_FORMAT_AT, 2);
    if (format > CLIP_FORMAT) return `has format ${format}, which needs a newer Glowbus`;
    if (size < CLIP_HEADER_BYTES || sectorsFor(size) !== this.sectors.length)
      return "is damaged: its size is wrong";

    const crc = new Int32Array(1);
    for (let position = CLIP_FORMAT_AT; position < size; yield) {
      const piece = this.read(position, SECTOR_BYTES);
      if (piece.length === 0) return "is damaged: its end is missing";
      kernel.addCrc32(crc, piece, 0, piece.length);
      position += piece.length;
    }
    if (crc[0] !== this.checksum) return "is damaged: its checksum is wrong";
    const isPlayable =
      format === CLIP_FORMAT &&
      channels >= 1 &&
      channels <= limits["channels in a clip"] &&
      lengthMs >= 1 &&
      lengthMs <= LONGEST_CLIP_MS &&
      (width + height === 0 || width * height * 3 === channels);
    return isPlayable ? undefined : "is damaged: its header makes no sense";
  }
}
