// The twin of tunable-white.ts.
#include "loops.h"

enum { LEAST_KELVIN = 1000, WARMEST_LEAN = 85 * 257 };

int32_t glowbus_fill_white_range(Int32s curve, Uint16s slots, int32_t range)
{
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t at = CURVE_SIZE + (slots.at[i] & CHANNEL_MASK);
		if (at < curve.length && curve.at[at] == 0)
			curve.at[at] = range;
	}
	return 0;
}

bool glowbus_has_tunable_slot(Uint16s slots)
{
	for (int32_t i = 0; i < slots.length; i++)
		if (isTunableSlot(slots.at[i]))
			return true;
	return false;
}

static int32_t coldPart(const LevelsByRole levels, uint32_t range)
{
	if (levels[WHITES_OF_VALUE] >= LEAST_KELVIN) {
		int32_t warmth = 32000000 / levels[WHITES_OF_VALUE], warmest = range >> 16, coldest = range & 0xffff;
		if (warmth >= warmest)
			return 0;
		return warmth <= coldest ? ONE : ((warmest - warmth) << 15) / (warmest - coldest);
	}
	int32_t lean = levels[RGB_RED + 2] - levels[RGB_RED];
	if (lean == 0)
		return ONE >> 1;
	int32_t fullLean = ((levels[PLAIN] * WARMEST_LEAN) >> 16) + 1;
	return most(0, least(ONE, (ONE >> 1) + lean * (1 << 14) / fullLean));
}

int32_t glowbus_tunable_level(const LevelsByRole levels, int32_t range, int32_t slot)
{
	int32_t cold = (levels[PLAIN] * coldPart(levels, range) + (ONE >> 1)) >> 15;
	return (slot & ~CHANNEL_MASK) == COLD_SLOT ? cold : levels[PLAIN] - cold;
}
