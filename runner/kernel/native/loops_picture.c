// The twin of clip-picture.ts.
#include "loops.h"

enum { MOST_PIXELS = 1024, MOST_CELLS = 4096, FARTHEST_COORDINATE = 1000000000 };

static int32_t greater(int32_t a, int32_t b) { return a > b ? a : b; }

static int32_t greatestCommonDivisor(int32_t a, int32_t b)
{
	while (b != 0) {
		int32_t rest = a % b;
		a = b;
		b = rest;
	}
	return a;
}

int32_t glowbus_find_cells(Uint16s cells, Int32s points)
{
	if (points.length < 2 || cells.length < points.length + 2)
		return REFUSED;
	for (int32_t axis = 0; axis < 2; axis++) {
		int32_t lowest = FARTHEST_COORDINATE, highest = -FARTHEST_COORDINATE, spacing = 0;
		for (int32_t at = axis; at < points.length; at += 2) {
			if (points.at[at] < -FARTHEST_COORDINATE || points.at[at] > FARTHEST_COORDINATE)
				return REFUSED;
			lowest = least(lowest, points.at[at]);
			highest = greater(highest, points.at[at]);
			int32_t offset = points.at[at] - points.at[axis];
			spacing = greatestCommonDivisor(offset < 0 ? -offset : offset, spacing);
		}
		spacing = greater(spacing, (highest - lowest) / MOST_CELLS + 1);
		cells.at[axis] = (highest - lowest) / spacing + 1;
		for (int32_t at = axis; at < points.length; at += 2)
			cells.at[at + 2] = (points.at[at] - lowest) / spacing;
	}
	return 0;
}

// All three colours at once. A picture that has the grid's own size, as most do, needs no division.
NOINLINE void meanOfCell(
	int32_t *colors, const uint8_t *pixels, int32_t width, int32_t height, const uint16_t *cells, int32_t at)
{
	int32_t columns = cells[0], rows = cells[1];
	if (columns == width && rows == height) {
		for (int32_t color = 0; color < 3; color++)
			colors[color] = pixels[3 * (cells[at + 1] * width + cells[at]) + color];
		return;
	}
	int32_t left = cells[at] * width, top = cells[at + 1] * height;
	colors[0] = colors[1] = colors[2] = (width * height) >> 1;
	for (int32_t y = top / rows; y * rows < top + height; y++) {
		int32_t down = least(top + height, (y + 1) * rows) - greater(top, y * rows);
		for (int32_t x = left / columns; x * columns < left + width; x++) {
			int32_t across = least(left + width, (x + 1) * columns) - greater(left, x * columns);
			for (int32_t color = 0; color < 3; color++)
				colors[color] += down * across * pixels[3 * (y * width + x) + color];
		}
	}
	for (int32_t color = 0; color < 3; color++)
		colors[color] /= width * height;
}

int32_t glowbus_sample_picture(Bytes values, Uint16s slots, Uint16s cells, Bytes pixels, int32_t width, int32_t height)
{
	if (width < 1 || height < 1 || width > MOST_PIXELS || height > MOST_PIXELS || width * height > MOST_PIXELS)
		return REFUSED;
	if (pixels.length < 3 * width * height || values.length < slots.length || cells.length < 2)
		return REFUSED;
	int32_t colors[3] = { 0 }, count = 0;
	for (int32_t i = 0, at = 0; i < slots.length; i++) {
		if (slots.at[i] & STARTS_LED) {
			at += 2;
			if (at + 2 > cells.length || cells.at[at] >= cells.at[0] || cells.at[at + 1] >= cells.at[1])
				return REFUSED;
			meanOfCell(colors, pixels.at, width, height, cells.at, at);
		}
		int32_t role = (slots.at[i] >> ROLE_SHIFT) & ROLE_MASK;
		if (role == RGBW_WHITE)
			continue;
		int32_t color = role >= RGBW_RED ? role - RGBW_RED : role - RGB_RED;
		values.at[count++] = color < 0 ? greater(colors[0], greater(colors[1], colors[2])) : colors[color];
	}
	return count;
}

int32_t glowbus_dim_unpacked(Uint16s levels, Uint16s slots, int32_t count, int32_t scale)
{
	if ((uint32_t)scale > ONE)
		return REFUSED;
	for (int32_t i = 0; i < slots.length; i++) {
		int32_t role = (slots.at[i] >> ROLE_SHIFT) & ROLE_MASK;
		if (role != RGBW_WHITE) {
			if (count < (role == RGBW_RED ? 3 : 1))
				return 0;
			count--;
		}
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (channel < levels.length)
			levels.at[channel] = (levels.at[channel] * scale + ONE - 1) >> 15;
	}
	return 0;
}
