/** Decodes one frame of a stored clip. It keeps no state, so a clip can be entered at any time. */
import {
  CLIP_ENTRY_BYTES,
  CLIP_FRAME_COUNT_AT,
  CLIP_HEADER_BYTES,
  CLIP_NUMBER_BYTES,
  EDIT_ADD,
  EDIT_COPY,
  EDIT_KIND_SHIFT,
  EDIT_SET,
  LONGEST_EDIT,
  MOST_RECORDS_IN_A_FRAME,
  SECTOR_BYTES,
  SECTOR_SHIFT,
} from "./clip-format.js";
import { refuse } from "./refuse.js";

/** Reads a clip that lies in some sectors of `bytes`. Outside them it gives 0, and notes that the clip is damaged. */
export class ClipReader {
  position = 0;
  damaged = false;
  readonly #bytes: Uint8Array;
  readonly #sectors: Uint16Array;

  constructor(bytes: Uint8Array, sectors: Uint16Array) {
    this.#bytes = bytes;
    this.#sectors = sectors;
  }

  nextByte(): number {
    const index = this.position >> SECTOR_SHIFT;
    const offset = this.position++ & (SECTOR_BYTES - 1);
    const at = index < this.#sectors.length ? (this.#sectors[index] << SECTOR_SHIFT) + offset : Infinity;
    if (at < this.#bytes.length) return this.#bytes[at];
    this.damaged = true;
    return 0;
  }

  /** The number in `count` bytes from that position. */
  numberAt(position: number, count = CLIP_NUMBER_BYTES): number {
    this.position = position;
    let number = 0;
    for (let i = 0; i < count; i++) number |= this.nextByte() << (8 * i);
    return number >>> 0;
  }
}

/** The position of the record of the last frame that starts at `timeMs` or before. */
function findRecord(clip: ClipReader, timeMs: number): number {
  let first = 0;
  let end = clip.numberAt(CLIP_FRAME_COUNT_AT);
  while (end - first > 1) {
    const middle = (first + end) >> 1;
    if (clip.numberAt(CLIP_HEADER_BYTES + middle * CLIP_ENTRY_BYTES) <= timeMs) first = middle;
    else end = middle;
  }
  return clip.numberAt(CLIP_HEADER_BYTES + first * CLIP_ENTRY_BYTES + CLIP_NUMBER_BYTES);
}

/** Carries out the edits at the reader's position. Returns false if one reaches outside the frame. */
function applyEdits(clip: ClipReader, values: Uint8Array, count: number): boolean {
  for (let at = 0, end; at < count; at = end) {
    const edit = clip.nextByte();
    const kind = edit >> EDIT_KIND_SHIFT;
    end = at + (edit & (LONGEST_EDIT - 1)) + 1;
    if (end > count) return false;
    if (kind === EDIT_SET) while (at < end) values[at++] = clip.nextByte();
    else if (kind === EDIT_ADD) {
      while (at < end) {
        const pair = clip.nextByte();
        values[at++] += ((pair & 15) ^ 8) - 8;
        if (at < end) values[at++] += ((pair >> 4) ^ 8) - 8;
      }
    } else if (kind === EDIT_COPY) {
      const distance = (clip.nextByte() ^ 128) - 128;
      if (at + distance < 0 || end + distance > count) return false;
      for (; at < end; at++) values[at] = values[at + distance];
    }
  }
  return true;
}

/** Applies a record after its bases, of which there may be `basesLeft`. */
function applyRecord(
  clip: ClipReader,
  record: number,
  basesLeft: number,
  values: Uint8Array,
  count: number,
): boolean {
  const base = clip.numberAt(record);
  if (base !== 0 && (basesLeft === 0 || !applyRecord(clip, base, basesLeft - 1, values, count))) return false;
  clip.position = record + CLIP_NUMBER_BYTES;
  return applyEdits(clip, values, count);
}

/**
 * Fills the first `count` values, which is as many as the clip has channels, with its frame at `timeMs`. Whatever the
 * bytes hold, it reads nothing outside them and takes a bounded time. Returns false, with zeros, if they make no sense.
 */
export function decodeClipFrame(
  values: Uint8Array,
  bytes: Uint8Array,
  sectors: Uint16Array,
  count: number,
  timeMs: number,
): boolean {
  if (count < 0 || count > values.length) refuse();
  const clip = new ClipReader(bytes, sectors);
  values.fill(0, 0, count);
  const record = findRecord(clip, timeMs);
  if (applyRecord(clip, record, MOST_RECORDS_IN_A_FRAME - 1, values, count) && !clip.damaged) return true;
  values.fill(0, 0, count);
  return false;
}
