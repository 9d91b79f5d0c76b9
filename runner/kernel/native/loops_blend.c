// The twin of blend.ts.
#include "loops.h"

#include <string.h>

int32_t glowbus_fill(Uint16s levels, int32_t level)
{
	if (level == 0)
		memset(levels.at, 0, levels.length * sizeof(uint16_t));
	else
		for (int32_t i = 0; i < levels.length; i++)
			levels.at[i] = level;
	return 0;
}

int32_t glowbus_is_filled(Uint16s levels, int32_t level)
{
	for (int32_t i = 0; i < levels.length; i++)
		if (levels.at[i] != level)
			return false;
	return true;
}

int32_t glowbus_copy(Uint16s levels, Uint16s from)
{
	if (levels.at != from.at)
		memcpy(levels.at, from.at, least(levels.length, from.length) * sizeof(uint16_t));
	return 0;
}

int32_t glowbus_fill_slots(Uint16s levels, Uint16s slots, int32_t level)
{
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel < levels.length)
			levels.at[channel] = level;
	}
	return 0;
}

int32_t glowbus_mix(Uint16s levels, Uint16s other, int32_t amount)
{
	for (int32_t i = least(levels.length, other.length); i-- > 0;)
		levels.at[i] = interpolate(levels.at[i], other.at[i], amount);
	return 0;
}

int32_t glowbus_overlay(Uint16s levels, Uint16s onBlack, Uint16s onWhite, int32_t opacity)
{
	for (int32_t i = least(levels.length, least(onBlack.length, onWhite.length)); i-- > 0;) {
		int32_t level = onBlack.at[i], transparency = onWhite.at[i] - level;
		// Most channels of a snapshot are fully transparent.
		if (transparency == FULL)
			continue;
		int32_t below = levels.at[i];
		if (transparency > 0)
			level += ((uint32_t)transparency * below + FULL) >> 16;
		levels.at[i] = interpolate(below, level, opacity);
	}
	return 0;
}

int32_t glowbus_unpack_stream(
	Uint16s levels, Uint16s slots, Bytes bytes, int32_t from, int32_t to, Uint16s table, Int32s curve, int32_t rgbIsColor)
{
	if (to < 0 || from < 0 || to > bytes.length || table.length < 256 || curve.length < CURVE_SIZE)
		return REFUSED;
	int32_t white = 0;
	LevelsByRole colorLevels = { 0 };
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t slot = slots.at[i], role = (slot >> ROLE_SHIFT) & ROLE_MASK, level = white;
		if (role != RGBW_WHITE) {
			if (to - from < (role == RGBW_RED ? 3 : 1))
				return i;
			if (role == RGBW_RED && rgbIsColor) {
				int32_t color = COLOR | bytes.at[from] << 16 | bytes.at[from + 1] << 8 | bytes.at[from + 2];
				glowbus_role_levels(color, 0, curve.at, colorLevels);
			}
			else if (role == RGBW_RED)
				white = table.at[least(bytes.at[from], least(bytes.at[from + 1], bytes.at[from + 2]))];
			level = table.at[bytes.at[from++]];
			if (role >= RGBW_RED && !rgbIsColor)
				level = glowbus_subtract_white(level, white, curve.at);
		}
		if (role >= RGBW_RED && rgbIsColor)
			level = colorLevels[role];
		if ((slot & CHANNEL_MASK) < levels.length)
			levels.at[slot & CHANNEL_MASK] = level;
	}
	return slots.length;
}

int32_t glowbus_disable_marked_slots(Uint16s slots, Uint16s marks, int32_t mark)
{
	int32_t left = 0;
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel >= marks.length)
			continue;
		if (marks.at[channel] == mark)
			slots.at[i] |= NO_CHANNEL;
		else
			left++;
	}
	return left;
}
