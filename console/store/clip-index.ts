/**
 * Says which clip each sector of the clips' flash belongs to (docs/clips.md, "The stored format"). It is a file that is
 * replaced in one step, so a clip is there wholly or not at all. Every later release must go on reading format 1.
 */
import type { Kernel } from "../../runner/index.js";
import type { Storage } from "../ports.js";

const INDEX = "clips.index";
const TEMPORARY = "clips.tmp";
/** The file is 32-bit words: "GBI" with the format, the CRC-32 of the rest, and then one for each sector. */
const MAGIC = 0x01494247;
const HEADER_WORDS = 2;
const WORD_BYTES = 4;
/** Enough for 8 MB of flash. A longer file is damaged, and would take too much memory. */
const MOST_BYTES = (HEADER_WORDS + 2048) * WORD_BYTES;
/** A sector's word is the checksum of its clip, or this. A clip's sectors are in rising order. */
export const FREE_SECTOR = 0;

function crcOf(file: Uint8Array, kernel: Kernel): number {
  const crc = new Int32Array(1);
  kernel.addCrc32(crc, file, HEADER_WORDS * WORD_BYTES, file.length);
  return crc[0];
}

/** The word of each sector. Without a sound index, all are free, and `push` sends the clips again. */
export function loadClipIndex(storage: Storage, kernel: Kernel, sectorCount: number): Int32Array {
  const owners = new Int32Array(sectorCount);
  const size = storage.size(INDEX) ?? 0;
  if (size < HEADER_WORDS * WORD_BYTES || size > MOST_BYTES || size % WORD_BYTES !== 0) return owners;
  const words = new Int32Array(size / WORD_BYTES);
  const file = new Uint8Array(words.buffer);
  storage.read(INDEX, 0, file);
  if (words[0] !== MAGIC || words[1] !== crcOf(file, kernel)) return owners;
  // The image that wrote the file may have left more or fewer sectors than this one. The last is always the same.
  const count = Math.min(sectorCount, words.length - HEADER_WORDS);
  owners.set(words.subarray(words.length - count), sectorCount - count);
  return owners;
}

export function* saveClipIndex(storage: Storage, kernel: Kernel, owners: Int32Array): Generator<undefined> {
  const words = new Int32Array(HEADER_WORDS + owners.length);
  const bytes = new Uint8Array(words.buffer);
  words.set(owners, HEADER_WORDS);
  words[0] = MAGIC;
  words[1] = crcOf(bytes, kernel);
  const file = storage.create(TEMPORARY);
  try {
    yield;
    file.write(bytes);
    yield;
  } finally {
    file.close();
  }
  yield;
  storage.rename(TEMPORARY, INDEX);
}
