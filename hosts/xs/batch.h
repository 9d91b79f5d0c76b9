// What the boards' background senders share. drivers/common/sender.ts describes a sender and its batch.
#ifndef GLOWBUS_BATCH_H
#define GLOWBUS_BATCH_H

#include "xsmc.h"

#include <string.h>

// The same as in board.ts.
#define BATCH_BYTES 1152

enum { TRANSFER_ADDRESS, TRANSFER_COUNT, TRANSFER_HEADER };

// The bytes that the arguments (batch, length) name, once they are known to be whole transfers. XS may move them
// when it next allocates, so a sender works on a copy.
static inline const uint8_t *glowbus_argument_batch(xsMachine *the, uint32_t *length)
{
	*length = xsmcToInteger(xsArg(1));
	uint8_t *bytes;
	xsUnsignedValue size;
	xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &size);
	if (*length > size || *length > BATCH_BYTES)
		xsRangeError("the batch is too long");

	uint32_t at = 0;
	while (at + TRANSFER_HEADER < *length && bytes[at + TRANSFER_COUNT] > 0 && bytes[at + TRANSFER_ADDRESS] < 0x80)
		at += TRANSFER_HEADER + bytes[at + TRANSFER_COUNT];
	if (at != *length)
		xsRangeError("the batch is not whole transfers");
	return bytes;
}

// The time for so many clocks, in whole milliseconds and at least 1.
static inline uint32_t glowbus_wire_ms(uint32_t clocks, uint32_t hz)
{
	return clocks * 1000 / hz + 1;
}

#endif
