// The twin of channel-levels.ts.
#include "led_shares.h"

enum { OWN_WHITE = 0x100 };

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

// Takes a colour's red, green and blue, and leaves the four levels of an RGBW LED.
static void splitOffWhite(int32_t *rgbw, int32_t top, const int32_t *curve)
{
	glowbus_shares_of_led(rgbw, RGB_WIDTH, top, curve, ONE);
	rgbw[3] = clampShare(least(rgbw[0], least(rgbw[1], rgbw[2])));
	for (int32_t primary = 0; primary < 3; primary++)
		rgbw[primary] = clampShare(rgbw[primary]) - rgbw[3];
	glowbus_levels_of_led(rgbw, WIDEST_LED, curve, ONE);
}

void glowbus_role_levels(int32_t packed, int32_t whites, const int32_t *curve, LevelsByRole levels)
{
	int32_t *rgb = levels + RGB_RED, *rgbw = levels + RGBW_RED;
	levels[WHITES_OF_VALUE] = whites;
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
	if (rgbw[3] == 0 || rgbw[3] == levels[PLAIN] || isStraight(curve))
		rgbw[0] -= rgbw[3], rgbw[1] -= rgbw[3], rgbw[2] -= rgbw[3];
	else
		splitOffWhite(rgbw, levels[PLAIN], curve);
}
