// The twin of drivers/shadow/batches.ts.
#include "loops.h"
#include "planner_layout.h"

#include <string.h>

enum { TRANSFER_HEADER = 2, LONGEST_TRANSFER = TRANSFER_HEADER + LONGEST_BURST };

int32_t glowbus_pack_bursts(Bytes wanted, Bytes held, Bytes table, Bytes addresses, Bytes batch, int32_t first)
{
	int32_t chips = addresses.length, transfers = 0, length = 0;
	if (table.length != times(chips, ROW_SIZE) || first < 0 || first > chips)
		return REFUSED;
	if (batch.length < LONGEST_TRANSFER || batch.length > 0xffff)
		return REFUSED;
	for (int32_t turn = 0; turn < chips; turn++) {
		int32_t chip = first + turn < chips ? first + turn : first + turn - chips;
		const uint8_t *row = table.at + chip * ROW_SIZE;
		while (row[NEXT] < row[END] && length + LONGEST_TRANSFER <= batch.length) {
			uint8_t *transfer = batch.at + length;
			int32_t burst = glowbus_next_burst(wanted, held, table, (Bytes){ transfer + TRANSFER_HEADER, LONGEST_BURST }, chip);
			if (burst == REFUSED)
				return REFUSED;
			transfer[0] = addresses.at[chip];
			transfer[1] = burst;
			length += TRANSFER_HEADER + (burst & 0xff);
			transfers++;
		}
	}
	return transfers << 16 | length;
}

int32_t glowbus_pack_frames(Bytes held, Bytes table, Bytes batch, int32_t frameLength, int32_t count)
{
	if (frameLength < 0 || frameLength > 0xff || count < 0)
		return REFUSED;
	int32_t size = TRANSFER_HEADER + frameLength;
	if (count > batch.length / size)
		return REFUSED;
	for (uint8_t *transfer = batch.at, *end = transfer + count * size; transfer != end; transfer += size) {
		transfer[0] = 0;
		transfer[1] = frameLength;
		memset(transfer + TRANSFER_HEADER, NO_OPERATION, frameLength);
		if (glowbus_next_frame(held, table, (Bytes){ transfer + TRANSFER_HEADER, frameLength }) == REFUSED)
			return REFUSED;
	}
	return count * size;
}
