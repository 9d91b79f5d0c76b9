// The twin of led-shares.ts, and the table of runs. Several loops inline these.
#ifndef GLOWBUS_LED_SHARES_H
#define GLOWBUS_LED_SHARES_H

#include "loops.h"

#ifdef __GNUC__
	#define RARELY(condition) __builtin_expect(condition, 0)
#else
	#define RARELY(condition) (condition)
#endif

enum { WHOLE = 0x100000, LAST_POSITION = 0x10000, RGB_WIDTH = 3, WIDEST_LED = 4 };

// A row of the table of runs, as in formats.ts.
typedef struct { uint16_t width, ledCount, channels[WIDEST_LED], balances[WIDEST_LED]; } Run;
enum { RUN_SIZE = sizeof(Run) / sizeof(uint16_t) };

// The number of rows, or REFUSED where checkRuns in runs.ts throws.
int32_t glowbus_check_runs(Uint16s runs, int32_t channelCount);

ALWAYS_INLINE int32_t shareAtPosition(const int32_t *curve, uint32_t position)
{
	const int32_t *entry = curve + (position >> 8);
	return plus(entry[0], times(minus(entry[1], entry[0]), (uint8_t)position) >> 8);
}

ALWAYS_INLINE int32_t shareAt(const int32_t *curve, uint32_t level)
{
	return shareAtPosition(curve, level + (level >> 15));
}

ALWAYS_INLINE bool isStraight(const int32_t *curve) { return curve[128] == WHOLE >> 1; }

ALWAYS_INLINE int32_t dimmedShare(const int32_t *curve, uint32_t level, int32_t master)
{
	if (master != ONE)
		level = (level * master + ONE - 1) >> 15;
	int32_t share = shareAt(curve, level);
	if (RARELY(share == 0))
		return level > 0;
	return share;
}

// `level` is not 0.
ALWAYS_INLINE uint32_t reciprocalOf(uint32_t level)
{
	int32_t shift = 0;
	for (; !(level >> 15); level <<= 1)
		shift++;
	int32_t estimate = 92521 - (level * 61681 >> 16);
	estimate += estimate * ((int32_t)(0x80000000u - level * estimate) >> 15) >> 16;
	estimate += estimate * ((int32_t)(0x80000000u - level * estimate) >> 15) >> 16;
	return (uint32_t)estimate << shift;
}

ALWAYS_INLINE int32_t partOfShare(int32_t share, int32_t part)
{
	return plus(times(share >> 10, part), times(share & 0x3ff, part) >> 10) >> 10;
}

ALWAYS_INLINE int32_t raiseTop(int32_t top, int32_t next, int32_t width, int32_t largest)
{
	return width == TUNABLE_WHITE_WIDTH ? least(top + next, largest) : most(top, next);
}

ALWAYS_INLINE int32_t clampShare(int32_t share) { return most(0, least(WHOLE, share)); }

// Copies an LED's levels to `own`, and returns its top level. `levels` points as far on as the LED lies in its run.
ALWAYS_INLINE int32_t gatherLevels(int32_t *own, const uint16_t *levels, const Run *run)
{
	int32_t top = 0;
	for (int32_t i = 0; i < run->width; i++)
		top = raiseTop(top, own[i] = levels[run->channels[i]], run->width, FULL);
	return top;
}

// `reciprocal` is that of the top level, which the channels of an LED share.
ALWAYS_INLINE int32_t partOfTop(
	const int32_t *curve, int32_t level, int32_t top, uint32_t reciprocal, int32_t width, int32_t balance)
{
	if (level == 0)
		return 0;
	uint32_t ratio = level < top ? level * reciprocal >> 15 : LAST_POSITION;
	if (balance < FULL)
		ratio = ratio * balance >> 16;
	return width == TUNABLE_WHITE_WIDTH ? (int32_t)(ratio << 4) : shareAtPosition(curve, ratio);
}

int32_t glowbus_level_of_share(const int32_t *curve, int32_t share);
// Replaces the levels of an LED, whose top is `top`, by their shares under that master.
void glowbus_shares_of_led(int32_t *own, int32_t width, int32_t top, const int32_t *curve, int32_t master);
// The reverse, for shares from 0 to WHOLE.
void glowbus_levels_of_led(int32_t *own, int32_t width, const int32_t *curve, int32_t master);
// mixLed in currents.ts. `levels` and `other` point as far on as the LED lies in its run.
void glowbus_mix_led(
	uint16_t *levels, const uint16_t *other, const Run *run, const int32_t *curve, int32_t amount, int32_t master);

#endif
