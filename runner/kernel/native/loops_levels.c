// The twin of channel-levels.ts.
#include "loops.h"

enum { OWN_WHITE = 0x100 };

static int32_t shareAt(const int32_t *curve, int32_t level)
{
	int32_t position = level + (level >> 15), base = curve[position >> 8];
	return plus(base, times(minus(curve[(position >> 8) + 1], base), position & 0xff) >> 8);
}

int32_t glowbus_subtract_white(int32_t level, int32_t white, const int32_t *curve)
{
	if (white == 0)
		return level;
	if (level <= white)
		return 0;
	int32_t rest = minus(shareAt(curve, level), shareAt(curve, white)), found = 0;
	for (int32_t bit = 0x8000; bit > 0; bit >>= 1)
		if (shareAt(curve, found | bit) <= rest)
			found |= bit;
	return found;
}

void glowbus_role_levels(int32_t packed, int32_t whites, const int32_t *curve, int32_t levels[ROLE_COUNT])
{
	int32_t *rgb = levels + RGB_RED, *rgbw = levels + RGBW_RED;
	if (packed < COLOR) {
		levels[PLAIN] = rgb[0] = rgb[1] = rgb[2] = rgbw[3] = packed & FULL;
		rgbw[0] = rgbw[1] = rgbw[2] = 0;
		return;
	}
	for (int32_t primary = 0; primary < 3; primary++)
		rgbw[primary] = rgb[primary] = ((packed >> (16 - 8 * primary)) & 0xff) * 257;
	levels[PLAIN] = most(rgb[0], most(rgb[1], rgb[2]));
	if ((whites & ~0xff) == OWN_WHITE) {
		rgbw[3] = (whites & 0xff) * 257;
		levels[PLAIN] = most(levels[PLAIN], rgbw[3]);
		return;
	}
	rgbw[3] = least(rgb[0], least(rgb[1], rgb[2]));
	for (int32_t primary = 0; primary < 3; primary++)
		rgbw[primary] = glowbus_subtract_white(rgb[primary], rgbw[3], curve);
}
