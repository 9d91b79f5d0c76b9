// The twin of currents.ts and runs.ts, and of those parts of led-shares.ts that are not inlined.
#include "led_shares.h"

#include <string.h>

static int32_t positionOfShare(const int32_t *curve, int32_t share)
{
	if (share <= 0)
		return 0;
	const int32_t *entry = curve;
	for (int32_t step = 128; step > 0; step >>= 1)
		if (entry[step] < share)
			entry += step;
	int32_t rest = minus(share, entry[0]), rise = minus(entry[1], entry[0]);
	bool isBetweenEntries = rest > 0 && rest < rise && rise <= WHOLE;
	return ((entry - curve) << 8) + (isBetweenEntries ? (uint32_t)((rest << 8) + rise - 1) / rise : 0x100);
}

int32_t glowbus_level_of_share(const int32_t *curve, int32_t share)
{
	int32_t position = positionOfShare(curve, share);
	return position > ONE ? position - 1 : position;
}

static int32_t levelInLed(const int32_t *curve, int32_t share, int32_t topShare, uint32_t top, int32_t width)
{
	if (share <= 0)
		return 0;
	if (share >= topShare)
		return top;
	for (; topShare < WHOLE; topShare <<= 1)
		share <<= 1;
	int32_t part = partOfShare(share, reciprocalOf(topShare >> 5) << 4);
	int32_t ratio = width == TUNABLE_WHITE_WIDTH ? part >> 4 : positionOfShare(curve, part);
	return most(1, (top * ratio + ONE) >> 16);
}

void glowbus_shares_of_led(int32_t *own, int32_t width, int32_t top, const int32_t *curve, int32_t master)
{
	if (top == 0)
		return;
	int32_t topShare = dimmedShare(curve, top, master);
	uint32_t reciprocal = width > 1 ? reciprocalOf(top) : 0;
	for (int32_t i = 0; i < width; i++)
		own[i] = partOfShare(topShare, partOfTop(curve, own[i], top, reciprocal, width, FULL));
}

void glowbus_levels_of_led(int32_t *own, int32_t width, const int32_t *curve, int32_t master)
{
	int32_t topShare = 0;
	for (int32_t i = 0; i < width; i++)
		topShare = raiseTop(topShare, own[i], width, WHOLE);
	int32_t top = glowbus_level_of_share(curve, topShare);
	if (master != ONE)
		top = least(FULL, (top << 15) / master);
	for (int32_t i = 0; i < width; i++)
		own[i] = levelInLed(curve, own[i], topShare, top, width);
}

int32_t glowbus_check_runs(Uint16s runs, int32_t channelCount)
{
	int32_t count = 0;
	for (; (count + 1) * RUN_SIZE <= runs.length; count++) {
		const Run *run = (const Run *)runs.at + count;
		if (run->width < 1 || run->width > WIDEST_LED || run->ledCount < 1)
			return REFUSED;
		for (int32_t i = 0; i < run->width; i++)
			if (run->channels[i] + (run->ledCount - 1) * run->width >= channelCount)
				return REFUSED;
	}
	return count * RUN_SIZE == runs.length ? count : REFUSED;
}

static bool describeLed(Run *led, int32_t channel, Uint16s links, Uint16s balances)
{
	*led = (Run){ .ledCount = 1 };
	int32_t own = channel;
	do {
		if (led->width == WIDEST_LED || own >= links.length)
			return false;
		int32_t at = led->width++;
		for (; at > 0 && led->channels[at - 1] > own; at--)
			led->channels[at] = led->channels[at - 1];
		led->channels[at] = own;
		own = links.at[own] == 0 ? channel : links.at[own] & CHANNEL_MASK;
	} while (own != channel);
	for (int32_t i = 0; i < WIDEST_LED; i++)
		led->balances[i] = i < led->width ? balances.at[led->channels[i]] : FULL;
	return true;
}

static bool continuesRun(const Run *run, const Run *led)
{
	if (run->width != led->width)
		return false;
	for (int32_t i = 0; i < led->width; i++)
		if (led->channels[i] != run->channels[i] + run->ledCount * run->width || led->balances[i] != run->balances[i])
			return false;
	return true;
}

int32_t glowbus_list_runs(Uint16s runs, Uint16s links, Uint16s balances)
{
	if (balances.length < links.length || links.length > CHANNEL_MASK)
		return REFUSED;
	Run run = { 0 }, led;
	int32_t count = 0;
	for (int32_t channel = 0; channel < links.length; channel++) {
		if (!describeLed(&led, channel, links, balances))
			return REFUSED;
		if (led.channels[0] != channel)
			continue;
		if (continuesRun(&run, &led))
			run.ledCount++;
		else {
			run = led;
			count++;
		}
		if (count * RUN_SIZE <= runs.length)
			((Run *)runs.at)[count - 1] = run;
	}
	return count;
}

static void scatterLevels(uint16_t *levels, const int32_t *own, const Run *run)
{
	for (int32_t i = 0; i < run->width; i++)
		levels[run->channels[i]] = own[i];
}

void glowbus_mix_led(
	uint16_t *levels, const uint16_t *other, const Run *run, const int32_t *curve, int32_t amount, int32_t master)
{
	int32_t from[WIDEST_LED], to[WIDEST_LED], width = run->width, differences = 0;
	int32_t fromTop = gatherLevels(from, levels, run), toTop = gatherLevels(to, other, run);
	for (int32_t i = 0; i < width; i++)
		differences |= from[i] ^ to[i];
	if (!differences || amount == 0)
		return;
	if (amount < ONE) {
		glowbus_shares_of_led(from, width, fromTop, curve, master);
		glowbus_shares_of_led(to, width, toTop, curve, master);
		for (int32_t i = 0; i < width; i++)
			to[i] = clampShare(from[i] + partOfShare(to[i] - from[i], amount << 5));
		glowbus_levels_of_led(to, width, curve, master);
	}
	scatterLevels(levels, to, run);
}

int32_t glowbus_mix_light(Uint16s levels, Uint16s other, Uint16s runs, Int32s curve, int32_t amount, int32_t master)
{
	int32_t runCount = glowbus_check_runs(runs, least(levels.length, other.length));
	if (runCount == REFUSED || curve.length < CURVE_SIZE || (uint32_t)amount > ONE || master < 1 || master > ONE)
		return REFUSED;
	for (const Run *run = (const Run *)runs.at; runCount-- > 0; run++)
		for (int32_t offset = 0; offset < run->width * run->ledCount; offset += run->width)
			glowbus_mix_led(levels.at + offset, other.at + offset, run, curve.at, amount, master);
	return 0;
}

static void keepLedCurrents(uint16_t *levels, const Run *run, const int32_t *curve)
{
	int32_t own[WIDEST_LED];
	if (gatherLevels(own, levels, run) == FULL && run->width >= RGB_WIDTH)
		return;
	for (int32_t i = 0; i < run->width; i++)
		own[i] = clampShare(dimmedShare(curve, own[i], ONE));
	glowbus_levels_of_led(own, run->width, curve, ONE);
	scatterLevels(levels, own, run);
}

static bool isLedMarked(const uint8_t *marks, const Run *run, int32_t offset)
{
	for (int32_t i = 0; i < run->width; i++) {
		int32_t channel = run->channels[i] + offset;
		if (!(marks[channel >> 3] & (1 << (channel & 7))))
			return false;
	}
	return true;
}

int32_t glowbus_keep_currents(
	Uint16s levels, Uint16s copy, Uint16s slots, Uint16s runs, Int32s curve, int32_t slotCount, int32_t rgbIsColor)
{
	int32_t channelCount = least(least(levels.length, copy.length), CHANNEL_MASK);
	int32_t runCount = glowbus_check_runs(runs, channelCount);
	if (runCount == REFUSED || curve.length < CURVE_SIZE || slotCount < 0 || slotCount > slots.length)
		return REFUSED;
	uint8_t written[(CHANNEL_MASK + 1) >> 3];
	memset(written, 0, sizeof written);
	for (int32_t i = 0; i < slotCount; i++)
		written[(slots.at[i] & CHANNEL_MASK) >> 3] |= 1 << (slots.at[i] & 7);
	for (const Run *run = (const Run *)runs.at; runCount-- > 0; run++) {
		if (run->width == 1 || (run->width >= RGB_WIDTH && rgbIsColor) || isStraight(curve.at))
			continue;
		for (int32_t offset = 0; offset < run->width * run->ledCount; offset += run->width)
			if (isLedMarked(written, run, offset))
				keepLedCurrents(levels.at + offset, run, curve.at);
	}
	for (int32_t i = 0; i < slotCount; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel < channelCount)
			copy.at[channel] = levels.at[channel];
	}
	return 0;
}
