/**
 * The layout of a stored clip (docs/clips.md, "The stored format"). Numbers are little-endian, and a position counts
 * bytes from the clip's start. Every later release must go on reading format 1.
 *
 * A header is followed by a table with an entry for each frame, and then by records. A record is a list of edits that
 * turn its base, which is an earlier record or else all zeros, into a frame.
 */

/** "GBCL", read as a number. */
export const CLIP_MAGIC = 0x4c434247;
export const CLIP_FORMAT = 1;

/** The header's fields, by their position. The checksum is the CRC-32 of all the bytes after it. */
export const CLIP_CHECKSUM_AT = 4;
export const CLIP_FORMAT_AT = 8;
export const CLIP_CHANNELS_AT = 10;
export const CLIP_SIZE_AT = 12;
export const CLIP_LENGTH_MS_AT = 16;
export const CLIP_FRAME_COUNT_AT = 20;
/** A picture has red, green and blue for each pixel, row by row. In a sequence, these two are 0. */
export const CLIP_WIDTH_AT = 24;
export const CLIP_HEIGHT_AT = 26;
export const CLIP_HEADER_BYTES = 28;

/** Times and positions in the table and in records have 24 bits. */
export const CLIP_NUMBER_BYTES = 3;
/** An entry is the time at which its frame starts, in milliseconds, and the position of its record. */
export const CLIP_ENTRY_BYTES = 2 * CLIP_NUMBER_BYTES;

/** A record starts with its base's position, or 0. A frame is made of this many at most, which bounds its time. */
export const MOST_RECORDS_IN_A_FRAME = 6;

/** An edit's first byte has its kind in the top two bits, and in the others how many values it covers, less one. */
export const EDIT_KIND_SHIFT = 6;
export const LONGEST_EDIT = 1 << EDIT_KIND_SHIFT;
/** The values stay as the base has them. */
export const EDIT_KEEP = 0;
/** A byte follows for each value. */
export const EDIT_SET = 1;
/** Four bits follow for each value, the low half of a byte first. They are a signed change, which wraps at 256. */
export const EDIT_ADD = 2;
/** A signed byte follows. Each value in turn becomes the one that far away: a new one before it, or an old one after. */
export const EDIT_COPY = 3;

/** Flash is erased in sectors. A clip's need not be adjacent, so that free space never comes in useless pieces. */
export const SECTOR_SHIFT = 12;
export const SECTOR_BYTES = 1 << SECTOR_SHIFT;
