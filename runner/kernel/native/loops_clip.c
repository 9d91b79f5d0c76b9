// The twins of clip-frame.ts and crc.ts.
#include <string.h>

#include "loops.h"

// clip-format.ts
enum { CLIP_FRAME_COUNT_AT = 20, CLIP_HEADER_BYTES = 28, CLIP_NUMBER_BYTES = 3, CLIP_ENTRY_BYTES = 6 };
enum { MOST_RECORDS_IN_A_FRAME = 6, SECTOR_SHIFT = 12, SECTOR_BYTES = 1 << SECTOR_SHIFT };
enum { EDIT_KIND_SHIFT = 6, LONGEST_EDIT = 1 << EDIT_KIND_SHIFT, EDIT_SET = 1, EDIT_ADD = 2, EDIT_COPY = 3 };

// The bytes from `at` to `end` are the rest of one sector, and the clip goes on at the position `next`.
typedef struct {
	const uint8_t *at, *end;
	int32_t next;
	bool damaged;
	Bytes bytes;
	Uint16s sectors;
} ClipReader;

static void moveTo(ClipReader *clip, int32_t position)
{
	clip->at = clip->end = NULL;
	clip->next = position;
}

// Looks up where the next byte lies, and returns it.
NOINLINE int32_t enterSector(ClipReader *clip)
{
	int32_t index = clip->next >> SECTOR_SHIFT, offset = clip->next & (SECTOR_BYTES - 1);
	if (index < clip->sectors.length) {
		int32_t start = (int32_t)clip->sectors.at[index] << SECTOR_SHIFT;
		int32_t end = least(start + SECTOR_BYTES, clip->bytes.length);
		if (start + offset < end) {
			clip->at = clip->bytes.at + start + offset;
			clip->end = clip->bytes.at + end;
			clip->next += end - start - offset;
			return *clip->at++;
		}
	}
	clip->damaged = true;
	return 0;
}

ALWAYS_INLINE int32_t nextByte(ClipReader *clip)
{
	return clip->at != clip->end ? *clip->at++ : enterSector(clip);
}

NOINLINE int32_t numberAt(ClipReader *clip, int32_t position)
{
	int32_t number = 0;
	moveTo(clip, position);
	for (int32_t i = 0; i < CLIP_NUMBER_BYTES; i++)
		number |= nextByte(clip) << (8 * i);
	return number;
}

static int32_t findRecord(ClipReader *clip, int32_t timeMs)
{
	int32_t first = 0, end = numberAt(clip, CLIP_FRAME_COUNT_AT);
	while (end - first > 1) {
		int32_t middle = (first + end) >> 1;
		if (numberAt(clip, CLIP_HEADER_BYTES + middle * CLIP_ENTRY_BYTES) <= timeMs)
			first = middle;
		else
			end = middle;
	}
	return numberAt(clip, CLIP_HEADER_BYTES + first * CLIP_ENTRY_BYTES + CLIP_NUMBER_BYTES);
}

NOINLINE bool applyEdits(ClipReader *clip, uint8_t *values, int32_t count)
{
	for (int32_t at = 0, end; at < count; at = end) {
		int32_t edit = nextByte(clip), kind = edit >> EDIT_KIND_SHIFT;
		end = at + (edit & (LONGEST_EDIT - 1)) + 1;
		if (end > count)
			return false;
		if (kind == EDIT_SET) {
			while (at < end)
				values[at++] = nextByte(clip);
		}
		else if (kind == EDIT_ADD) {
			while (at < end) {
				int32_t pair = nextByte(clip);
				values[at++] += ((pair & 15) ^ 8) - 8;
				if (at < end)
					values[at++] += ((pair >> 4) ^ 8) - 8;
			}
		}
		else if (kind == EDIT_COPY) {
			int32_t distance = (nextByte(clip) ^ 128) - 128;
			if (at + distance < 0 || end + distance > count)
				return false;
			for (; at < end; at++)
				values[at] = values[at + distance];
		}
	}
	return true;
}

NOINLINE bool applyRecord(ClipReader *clip, int32_t record, int32_t basesLeft, uint8_t *values, int32_t count)
{
	int32_t base = numberAt(clip, record);
	if (base != 0 && (basesLeft == 0 || !applyRecord(clip, base, basesLeft - 1, values, count)))
		return false;
	moveTo(clip, record + CLIP_NUMBER_BYTES);
	return applyEdits(clip, values, count);
}

// An empty buffer may have no address, which memset must not be given.
static void clear(uint8_t *values, int32_t count)
{
	if (count > 0)
		memset(values, 0, count);
}

int32_t glowbus_decode_clip_frame(Bytes values, Bytes bytes, Uint16s sectors, int32_t count, int32_t timeMs)
{
	if (count < 0 || count > values.length)
		return REFUSED;
	ClipReader clip = { .bytes = bytes, .sectors = sectors };
	clear(values.at, count);
	int32_t record = findRecord(&clip, timeMs);
	if (applyRecord(&clip, record, MOST_RECORDS_IN_A_FRAME - 1, values.at, count) && !clip.damaged)
		return true;
	clear(values.at, count);
	return false;
}

static const uint32_t REMAINDERS[16] = {
	0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c,
	0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
};

int32_t glowbus_add_crc32(Int32s crc, Bytes bytes, int32_t from, int32_t to)
{
	if (crc.length < 1 || from < 0 || to > bytes.length)
		return REFUSED;
	uint32_t sum = ~(uint32_t)crc.at[0];
	for (; from < to; from++) {
		sum ^= bytes.at[from];
		sum = (sum >> 4) ^ REMAINDERS[sum & 15];
		sum = (sum >> 4) ^ REMAINDERS[sum & 15];
	}
	crc.at[0] = (int32_t)~sum;
	return 0;
}
