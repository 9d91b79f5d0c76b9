// The twin of checksum.ts.
#include "loops.h"

enum { AWA_STATE_BYTES = 4 };

// The sum of two bytes modulo 255. It subtracts because a Cortex-M0+ has no instruction that divides.
ALWAYS_INLINE uint32_t addModulo255(uint32_t a, uint32_t b)
{
	uint32_t sum = a + b;
	while (sum >= 255)
		sum -= 255;
	return sum;
}

int32_t glowbus_add_awa_checksum(Bytes state, Bytes bytes, int32_t from, int32_t to)
{
	if (state.length < AWA_STATE_BYTES || from < 0 || to > bytes.length)
		return REFUSED;
	uint32_t first = state.at[0], second = state.at[1], third = state.at[2];
	uint8_t position = state.at[3];
	for (; from < to; from++) {
		first = addModulo255(first, bytes.at[from]);
		second = addModulo255(second, first);
		third = addModulo255(third, bytes.at[from] ^ position++);
	}
	state.at[0] = first, state.at[1] = second, state.at[2] = third, state.at[3] = position;
	return 0;
}
