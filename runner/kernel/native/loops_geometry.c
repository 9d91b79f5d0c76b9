// The twin of points.ts, polar.ts and distances.ts.
#include "loops.h"

enum { POINT_UNIT = 1000, FARTHEST_POINT = 1000000 * POINT_UNIT, MOST_LEDS = CHANNEL_MASK + 1 };
enum { BY_COLUMNS = 1, SERPENTINE = 2, FROM_RIGHT = 4, FROM_BOTTOM = 8 };
enum { ALONG_X, ALONG_Y, ALONG_RADIUS, ALONG_ANGLE };
enum { RADIUS_PER_LED = 49483, ANGLE_NOISE = 16, CORDIC_STEPS = 20 };
#define NO_POINT INT32_MIN

static const int32_t stepAngles[CORDIC_STEPS] = {
	2097152, 1238021, 654136, 332050, 166669, 83416, 41718, 20860, 10430, 5215,
	2608, 1304, 652, 326, 163, 81, 41, 20, 10, 5
};

typedef struct { int32_t up, right; } Vector;
typedef struct { int32_t length, angle; } Polar;
typedef struct { int32_t x, y, shift; } Centre;

static int32_t leadingZeros(uint32_t bits)
{
	int32_t count = 32;
	for (; bits; bits >>= 1)
		count--;
	return count;
}

static Vector rotate(int32_t length, int32_t angle)
{
	Vector at = { length, 0 };
	for (int32_t i = 0; i < CORDIC_STEPS; i++) {
		int32_t sign = angle < 0 ? -1 : 1;
		at = (Vector){ at.up - sign * (at.right >> i), at.right + sign * (at.up >> i) };
		angle -= sign * stepAngles[i];
	}
	return at;
}

static Polar toPolar(Vector at)
{
	int32_t angle = 0;
	if (at.up == 0 && at.right == 0)
		return (Polar){ 0, 0 };
	if (at.up < 0)
		at = (Vector){ -at.up, -at.right }, angle = TURN / 2;
	for (int32_t i = 0; i < CORDIC_STEPS; i++) {
		int32_t sign = at.right < 0 ? -1 : 1;
		at = (Vector){ at.up + sign * (at.right >> i), at.right - sign * (at.up >> i) };
		angle += sign * stepAngles[i];
	}
	return (Polar){ at.up, angle };
}

int32_t glowbus_lay_out_grid(Int32s points, int32_t width, int32_t height, int32_t flags)
{
	if (width < 1 || width > MOST_LEDS || height < 1 || height > MOST_LEDS || points.length < 2 * width * height)
		return REFUSED;
	int32_t runLength = flags & BY_COLUMNS ? height : width;
	for (int32_t led = 0; led < width * height; led++) {
		int32_t run = led / runLength, inRun = led % runLength;
		if (flags & SERPENTINE && run & 1)
			inRun = runLength - 1 - inRun;
		int32_t x = flags & BY_COLUMNS ? run : inRun, y = flags & BY_COLUMNS ? inRun : run;
		points.at[2 * led] = (flags & FROM_RIGHT ? width - 1 - x : x) * POINT_UNIT;
		points.at[2 * led + 1] = (flags & FROM_BOTTOM ? height - 1 - y : y) * POINT_UNIT;
	}
	return 0;
}

int32_t glowbus_lay_out_ring(Int32s points, int32_t count)
{
	if (count < 1 || count > MOST_LEDS || points.length < 2 * count)
		return REFUSED;
	for (int32_t led = 0; led < count; led++) {
		bool isLeft = 2 * led > count;
		int32_t halves = 2 * (isLeft ? count - led : led);
		bool isLow = 2 * halves > count;
		Vector at = rotate(count * RADIUS_PER_LED, ((isLow ? count - halves : halves) * (INT32_MAX / count)) >> 8);
		points.at[2 * led] = ((at.right + 256) >> 9) * (isLeft ? -1 : 1);
		points.at[2 * led + 1] = ((at.up + 256) >> 9) * (isLow ? 1 : -1);
	}
	return 0;
}

int32_t glowbus_select_leds(Uint16s chosen, Uint16s slots, Int32s points, int32_t axis, int32_t from, int32_t to)
{
	int32_t count = 0;
	bool isChosen = false;
	for (int32_t i = 0, at = axis & 1; i < slots.length; i++) {
		if (slots.at[i] & STARTS_LED) {
			if (at >= points.length)
				return REFUSED;
			isChosen = points.at[at] >= from && points.at[at] <= to;
			at += 2;
		}
		if (!isChosen)
			continue;
		if (count >= chosen.length)
			return REFUSED;
		chosen.at[count++] = slots.at[i];
	}
	return count;
}

int32_t glowbus_copy_points(Int32s points, Uint16s slots, Int32s lightPoints, Uint16s lightSlots, Uint16s spare)
{
	glowbus_fill(spare, 0);
	for (int32_t i = 0, number = 0; i < lightSlots.length; i++) {
		if (lightSlots.at[i] & STARTS_LED)
			number++;
		int32_t channel = lightSlots.at[i] & CHANNEL_MASK;
		if (2 * number > lightPoints.length)
			return REFUSED;
		if (channel < spare.length)
			spare.at[channel] = number;
	}
	int32_t missing = 0;
	for (int32_t i = 0, at = 0; i < slots.length; i++) {
		if (!(slots.at[i] & STARTS_LED))
			continue;
		if (at + 2 > points.length)
			return REFUSED;
		int32_t channel = slots.at[i] & CHANNEL_MASK;
		if (points.at[at] == NO_POINT && channel < spare.length && spare.at[channel] > 0) {
			points.at[at] = lightPoints.at[2 * spare.at[channel] - 2];
			points.at[at + 1] = lightPoints.at[2 * spare.at[channel] - 1];
		}
		missing += points.at[at] == NO_POINT;
		at += 2;
	}
	return missing;
}

int32_t glowbus_clear_points(Int32s points)
{
	for (int32_t i = 0; i < points.length; i++)
		points.at[i] = NO_POINT;
	return 0;
}

// Returns false if a point is out of range.
static bool findCentre(Centre *centre, const int32_t *points, int32_t count, bool atOrigin)
{
	int32_t first[2] = { FARTHEST_POINT, FARTHEST_POINT }, last[2] = { -FARTHEST_POINT, -FARTHEST_POINT };
	for (int32_t i = 0; i < 2 * count; i++) {
		if (points[i] < -FARTHEST_POINT || points[i] > FARTHEST_POINT)
			return false;
		first[i & 1] = least(first[i & 1], points[i]);
		last[i & 1] = most(last[i & 1], points[i]);
	}
	int32_t x = atOrigin ? 0 : (first[0] + last[0]) >> 1, y = atOrigin ? 0 : (first[1] + last[1]) >> 1;
	int32_t reach = most(most(last[0] - x, x - first[0]), most(last[1] - y, y - first[1]));
	*centre = (Centre){ x, y, leadingZeros(most(1, reach)) - 4 };
	return true;
}

static int32_t shifted(int32_t value, int32_t shift) { return shift < 0 ? value >> -shift : value * (1 << shift); }

static int32_t measureOf(const int32_t *point, int32_t direction, const Centre *centre)
{
	if (direction <= ALONG_Y)
		return point[direction];
	Polar polar = toPolar(
		(Vector){ shifted(centre->y - point[1], centre->shift), shifted(point[0] - centre->x, centre->shift) });
	return direction == ALONG_RADIUS ? polar.length : ((polar.angle >> 8) + ANGLE_NOISE / 2) & ((TURN >> 8) - 1);
}

int32_t glowbus_measure_along(Uint16s distances, Int32s points, int32_t direction, int32_t atOrigin)
{
	int32_t count = distances.length;
	Centre centre;
	if (direction < ALONG_X || direction > ALONG_ANGLE || count == 0 || points.length < 2 * count)
		return REFUSED;
	if (!findCentre(&centre, points.at, count, atOrigin))
		return REFUSED;
	int32_t first = direction == ALONG_RADIUS ? 0 : FARTHEST_POINT, last = -FARTHEST_POINT;
	for (int32_t led = 0; led < count; led++) {
		int32_t measure = measureOf(points.at + 2 * led, direction, &centre);
		first = least(first, measure);
		last = most(last, measure);
	}
	int32_t extent = direction == ALONG_ANGLE && last - first < ANGLE_NOISE ? 0 : last - first;
	int32_t shift = most(0, 16 - leadingZeros(extent));
	for (int32_t led = 0; led < count; led++) {
		uint32_t part = (measureOf(points.at + 2 * led, direction, &centre) - first) >> shift;
		distances.at[led] = extent == 0 ? 0 : part * FULL / (uint32_t)(extent >> shift);
	}
	return extent;
}

int32_t glowbus_rank_distances(Uint16s steps, Uint16s distances, Uint16s sorted, int32_t tolerance)
{
	if (sorted.length == 0 || steps.length < distances.length)
		return REFUSED;
	int32_t farthest = sorted.at[sorted.length - 1], count = 1;
	for (int32_t i = 1; i < sorted.length; i++)
		if (sorted.at[i] - sorted.at[count - 1] > tolerance)
			sorted.at[count++] = sorted.at[i];
	for (int32_t led = 0; led < distances.length; led++) {
		int32_t step = 0;
		for (int32_t bit = 0x1000; bit > 0; bit >>= 1)
			if (step + bit < count && sorted.at[step + bit] <= distances.at[led])
				step += bit;
		steps.at[led] = step;
		distances.at[led] = step == count - 1 ? farthest : sorted.at[step];
	}
	return count;
}
