// The twin of slots.ts.
#include "loops.h"

enum { MOST_CHANNELS_IN_AN_LED = 4, CHANNEL_BITS_BYTES = (CHANNEL_MASK + 1) >> 3 };

int32_t glowbus_find_channel(Uint16s slots, int32_t channel)
{
	int32_t i = 0;
	while (i < slots.length && (slots.at[i] & CHANNEL_MASK) != channel)
		i++;
	return i;
}

int32_t glowbus_find_repeated_channel(Bytes seen, Uint16s slots)
{
	if (seen.length < CHANNEL_BITS_BYTES)
		return REFUSED;
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (seen.at[channel >> 3] & (1 << (channel & 7)))
			return i;
		seen.at[channel >> 3] |= 1 << (channel & 7);
	}
	return slots.length;
}

int32_t glowbus_count_leds(Uint16s slots)
{
	int32_t count = 0;
	for (int32_t i = 0; i < slots.length; i++)
		if (slots.at[i] & STARTS_LED)
			count++;
	return count;
}

int32_t glowbus_fill_role(Uint16s levels, Uint16s slots, int32_t role, int32_t level)
{
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (((slots.at[i] >> ROLE_SHIFT) & ROLE_MASK) == role && channel < levels.length)
			levels.at[channel] = level;
	}
	return 0;
}

int32_t glowbus_group_into_leds(Uint16s slots, Uint16s wired, Bytes wireOrder)
{
	int32_t width = wireOrder.length;
	if (width < 1 || width > MOST_CHANNELS_IN_AN_LED || wired.length > slots.length)
		return REFUSED;
	for (int32_t color = 0; color < width; color++)
		if (wireOrder.at[color] >= width)
			return REFUSED;
	int32_t firstRole = width == 1 ? PLAIN : width == MOST_CHANNELS_IN_AN_LED ? RGBW_RED : RGB_RED;
	for (int32_t start = 0; start + width <= wired.length; start += width)
		for (int32_t color = 0; color < width; color++) {
			int32_t channel = wired.at[start + wireOrder.at[color]] & CHANNEL_MASK;
			if (width == TUNABLE_WHITE_WIDTH)
				slots.at[start + color] = channel | (color == 0 ? COLD_SLOT : WARM_SLOT);
			else
				slots.at[start + color] = channel | (firstRole + color) << ROLE_SHIFT | (color == 0 ? STARTS_LED : 0);
		}
	return 0;
}

int32_t glowbus_link_leds(Uint16s links, Uint16s slots, int32_t width)
{
	if (width < 1 || width > MOST_CHANNELS_IN_AN_LED)
		return REFUSED;
	for (int32_t start = 0; start + width <= slots.length; start += width) {
		bool isFree = true;
		for (int32_t i = start; i < start + width; i++) {
			int32_t channel = slots.at[i] & CHANNEL_MASK;
			if (channel >= links.length || links.at[channel] != 0)
				isFree = false;
		}
		for (int32_t i = start; isFree && i < start + width; i++)
			links.at[slots.at[i] & CHANNEL_MASK] = slots.at[i + 1 < start + width ? i + 1 : start];
	}
	return 0;
}

static int32_t firstSlotOf(Uint16s links, int32_t channel)
{
	int32_t slot = links.at[channel];
	for (int32_t steps = 1; !(slot & STARTS_LED); steps++) {
		if (steps == MOST_CHANNELS_IN_AN_LED || (slot & CHANNEL_MASK) >= links.length)
			return REFUSED;
		slot = links.at[slot & CHANNEL_MASK];
	}
	return slot;
}

int32_t glowbus_list_leds(Uint16s slots, Uint16s links, Bytes listed, int32_t at, int32_t from, int32_t to)
{
	if (at < 0 || from < 0 || to > links.length || listed.length < links.length)
		return REFUSED;
	for (int32_t channel = from; channel < to; channel++) {
		if (listed.at[channel] != 0)
			continue;
		int32_t slot = links.at[channel] == 0 ? channel | STARTS_LED : firstSlotOf(links, channel);
		if (slot == REFUSED)
			return REFUSED;
		do {
			int32_t own = slot & CHANNEL_MASK;
			if (at >= slots.length || own >= links.length)
				return REFUSED;
			slots.at[at++] = slot;
			listed.at[own] = 1;
			slot = links.at[own];
		} while (slot != 0 && !(slot & STARTS_LED));
	}
	return at;
}

int32_t glowbus_slice_leds(Uint16s into, Uint16s slots, int32_t from, int32_t to)
{
	int32_t first = least(from, to), last = from < to ? to : from, start = 0, end = 0;
	for (int32_t led = -1; end < slots.length; end++) {
		if ((slots.at[end] & STARTS_LED) && ++led > last)
			break;
		if (led < first)
			start = end + 1;
	}
	for (int32_t i = start, ledStart = start, ledEnd = start; i < end; i++) {
		if (i == ledEnd)
			for (ledStart = ledEnd++; ledEnd < end && !(slots.at[ledEnd] & STARTS_LED);)
				ledEnd++;
		int32_t at = to < from ? end - ledEnd + i - ledStart : i - start;
		if (at < into.length)
			into.at[at] = slots.at[i];
	}
	return end - start;
}
