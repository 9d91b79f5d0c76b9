// The twin of paint.ts and gradient.ts. One loop paints any cue. The commonest cues have quicker loops of their own.
#include "shapes.h"

enum { STOP_SIZE = 3, MOST_STOPS = 16 };

// Which of red, green and blue each role follows in a hue.
static const uint8_t primaries[ROLE_COUNT] = { 0, 0, 1, 2, 0, 1, 2, 0 };

// What is the same for every slot of one role. `hueOffset` is where the role's primary lies among the hues.
typedef struct { int32_t low, range, hueOffset, high; } RoleLevels;

// The arguments of one call, and what can be worked out from them before the loop.
typedef struct {
	RoleLevels roles[ROLE_COUNT];
	Uint16s levels, slots;
	Moment now;
	int32_t opacity, lagPerStep;
	bool lowIsClear;
} PaintJob;

ALWAYS_INLINE int32_t dimmed(int32_t level, int32_t scale) { return plus(times(level, scale), ONE - 1) >> 15; }
ALWAYS_INLINE int32_t hueRole(int32_t role) { return role == PLAIN ? PLAIN : RGB_RED + primaries[role]; }

// Paints evenly spaced LEDs between `low` and `high`. An `opaque` cue hides what lies below it, which saves a read
// and two multiplications for each channel.
ALWAYS_INLINE void paintRow(const PaintJob *job, int32_t shape, bool opaque)
{
	// Phases are kept in the top 24 bits, where they wrap by themselves. Subtracting is quicker than multiplying.
	uint32_t phase = (uint32_t)job->now.progress << 8, lag = (uint32_t)job->lagPerStep << 8;
	uint16_t *levels = job->levels.at;
	int32_t length = job->levels.length, led = 0, ledWeight = 0;

	for (const uint16_t *at = job->slots.at, *end = at + job->slots.length; at != end; at++) {
		uint32_t slot = *at;
		if (slot >> 15) {
			Led next;
			next.index = led++, next.angle = phase >> 16;
			ledWeight = shapeWeight(shape, &next, &job->now);
			phase -= lag;
			if (givesHue(shape))
				ledWeight *= 3;
		}
		int32_t channel = slot & CHANNEL_MASK;
		if (channel >= length)
			continue;

		int32_t role = (slot >> ROLE_SHIFT) & ROLE_MASK;
		const RoleLevels *own = &job->roles[role];
		int32_t weight = givesHue(shape) ? primaryWeight(ledWeight, own->hueOffset) : ledWeight;
		if (opaque)
			levels[channel] = own->low + (times(own->range, weight) >> 15);
		else {
			int32_t below = levels[channel], low = job->lowIsClear ? below : own->low;
			if (givesHue(shape) && role == RGBW_WHITE)
				weight = 0;
			levels[channel] = interpolate(below, interpolate(low, own->high, weight), job->opacity);
		}
	}
}

// Each of these shapes gets two copies of the loop, with its function inlined. Choosing the shape for each LED would
// make the loop a fifth slower on a Pico.
#define AS_LOOPS(constant, function, paletteUse) \
	NOINLINE void function##Blended(const PaintJob *job) { paintRow(job, constant, false); } \
	NOINLINE void function##Opaque(const PaintJob *job) { paintRow(job, constant, true); }
SHAPES_WITH_OWN_LOOPS(AS_LOOPS)

#define AS_ROW(constant, function, paletteUse) { function##Blended, function##Opaque },
static void (*const rowLoops[SHAPE_COUNT][2])(const PaintJob *) = { SHAPES_WITH_OWN_LOOPS(AS_ROW) };

#define AS_PALETTE_USE(constant, function, paletteUse) paletteUse,
static const uint8_t paletteUses[SHAPE_COUNT] = { SHAPES(AS_PALETTE_USE) };

// LedPaint in paint.ts, with what the loop keeps from LED to LED.
typedef struct {
	Led led;
	const int32_t *from, *to;
	int32_t amount, weight, lit;
	bool isHue;
	int32_t shape, loopLength;
	uint32_t distancePerStep;
	const PaintTables *tables;
	const int32_t *curve, *highs;
	// The levels of the palette's stops, or of the colour that a user's effect has returned.
	LevelsByRole returned, stops[MOST_STOPS];
} LedPaint;

static void levelsAt(const int32_t *packed, const int32_t *curve, LevelsByRole levels)
{
	int32_t whites = packed[1] & 0xffff;
	glowbus_role_levels((packed[0] & 0x1ffffff) | (whites ? COLOR : 0), whites, curve, levels);
}

static void preparePalette(LedPaint *paint, Int32s stops)
{
	const int32_t *first = stops.at, *last = first + stops.length - STOP_SIZE;
	bool endsAreAlike = !((first[0] ^ last[0]) & 0x1ffffff) && !((first[1] ^ last[1]) & 0xffff);
	paint->loopLength = endsAreAlike ? ONE : ONE + ONE * STOP_SIZE / (stops.length - STOP_SIZE);
	for (int32_t i = 0; i * STOP_SIZE < stops.length; i++)
		levelsAt(first + i * STOP_SIZE, paint->curve, paint->stops[i]);
}

ALWAYS_INLINE void setBlend(LedPaint *paint, int32_t from, int32_t to, int32_t part, int32_t whole)
{
	paint->from = paint->stops[from], paint->to = paint->stops[to];
	paint->amount = (((part << 10) + (whole >> 1)) / whole) << 5;
}

NOINLINE void findBlend(LedPaint *paint, int32_t position)
{
	const int32_t *at = paint->tables->stops.at + 2, *end = at - 2 + paint->tables->stops.length - 1;
	int32_t next = 0, start = 0;
	// A position beyond ONE lies on the way back from the last stop to the first.
	for (; (*at & 0xffff) <= position || position > ONE; at += STOP_SIZE, next++) {
		start = *at & 0xffff;
		if (at != end)
			continue;
		if (position > ONE)
			setBlend(paint, next, 0, position - ONE, paint->loopLength - ONE);
		else
			paint->from = paint->stops[next];
		return;
	}
	if (next == 0)
		paint->from = paint->stops[0];
	else
		setBlend(paint, next - 1, next, position - start, (*at & 0xffff) - start);
}

ALWAYS_INLINE void locate(LedPaint *paint, int32_t number, const PaintJob *job)
{
	const Uint16s *places = &paint->tables->places, *plane = &paint->tables->plane;
	int32_t last = minus(job->now.parameters->ledCount, 1), step = number, distance;
	if (places->at)
		step = places->at[number], distance = places->at[(places->length >> 1) + number];
	else if (plane->at)
		distance = FULL - plane->at[(plane->length >> 1) + number];
	else
		distance = (number * paint->distancePerStep) >> 16;
	if (job->now.parameters->reverse)
		step = minus(last, step), distance = FULL - distance;
	int32_t lag = places->at
		? (int32_t)((uint32_t)times(distance, times(job->lagPerStep, last) >> 8) >> 8)
		: times(step, job->lagPerStep);
	paint->led.index = step, paint->led.distance = distance, paint->led.across = plane->at ? plane->at[number] : 0;
	paint->led.angle = (minus(job->now.progress, lag) & (TURN - 1)) >> 8;
}

ALWAYS_INLINE void applyPalette(LedPaint *paint, bool lowIsClear)
{
	if (paletteUses[paint->shape] == LAYS_PALETTE) {
		findBlend(paint, (paint->led.distance + 1) >> 1);
		return;
	}
	int32_t position = paint->isHue ? (((-paint->weight & 0xffff) >> 1) * paint->loopLength) >> 15 : paint->weight;
	findBlend(paint, position);
	paint->weight = lowIsClear && !paint->isHue ? least(ONE, 4 * position) : ONE;
	paint->isHue = false;
}

NOINLINE void chooseColor(LedPaint *paint, int32_t number, const PaintJob *job)
{
	const int32_t *results = paint->tables->results.at;
	locate(paint, number, job);
	paint->lit = most(0, least(256, minus(job->now.parameters->filled, times(paint->led.index, 256)))) << 7;
	paint->amount = 0;
	paint->isHue = !results && givesHue(paint->shape);
	if (results && results[2 * number] >= COLOR) {
		levelsAt(results + 2 * number, paint->curve, paint->returned);
		paint->from = paint->returned, paint->weight = ONE;
		return;
	}
	paint->from = paint->highs;
	paint->weight = results ? clampWeight(results[2 * number]) : shapeWeight(paint->shape, &paint->led, &job->now);
	if (paint->tables->stops.at)
		applyPalette(paint, job->lowIsClear);
}

// The `high` of a slot of a tunable-white LED.
NOINLINE int32_t blendedTunableLevel(const LedPaint *paint, int32_t range, int32_t slot)
{
	int32_t level = glowbus_tunable_level(paint->from, range, slot);
	return paint->amount ? interpolate(level, glowbus_tunable_level(paint->to, range, slot), paint->amount) : level;
}

NOINLINE void paintAnyCue(
	const PaintJob *job, int32_t shape, const PaintTables *tables, const int32_t *lows, const int32_t *highs, Int32s curve)
{
	LedPaint paint;
	int32_t last = minus(job->now.parameters->ledCount, 1), scale = job->now.parameters->level;
	paint.shape = shape, paint.tables = tables, paint.curve = curve.at, paint.highs = paint.from = highs;
	paint.amount = paint.weight = 0, paint.lit = ONE, paint.isHue = givesHue(shape);
	paint.distancePerStep = last > 0 ? UINT32_MAX / last : 0;
	if (tables->stops.at)
		preparePalette(&paint, tables->stops);

	for (int32_t i = 0, number = 0; i < job->slots.length; i++) {
		int32_t slot = job->slots.at[i], channel = slot & CHANNEL_MASK, role = (slot >> ROLE_SHIFT) & ROLE_MASK;
		if (slot & STARTS_LED)
			chooseColor(&paint, number++, job);
		if (channel >= job->levels.length)
			continue;

		int32_t range = CURVE_SIZE + channel < curve.length && isTunableSlot(slot) ? curve.at[CURVE_SIZE + channel] : 0;
		if (range)
			role = PLAIN;
		int32_t weight = paint.weight, highRole = role;
		if (paint.isHue) {
			weight = role == RGBW_WHITE ? 0 : primaryWeight(3 * weight, job->roles[role].hueOffset);
			highRole = hueRole(role);
		}
		int32_t high = paint.from[highRole], below = job->levels.at[channel];
		if (paint.amount)
			high = interpolate(high, paint.to[highRole], paint.amount);
		int32_t low = job->roles[role].low;
		if (range) {
			high = blendedTunableLevel(&paint, range, slot);
			low = dimmed(glowbus_tunable_level(lows, range, slot), scale);
		}
		int32_t level = interpolate(job->lowIsClear ? below : low, dimmed(high, scale), weight);
		if (paint.lit < ONE)
			level = dimmed(level, paint.lit);
		job->levels.at[channel] = interpolate(below, level, job->opacity);
	}
}

static bool tablesFit(const PaintTables *tables, Uint16s slots)
{
	int32_t needed = 2 * glowbus_count_leds(slots), length = tables->stops.length;
	if ((tables->places.at && tables->places.length < needed) || (tables->plane.at && tables->plane.length < needed))
		return false;
	if (tables->results.at && tables->results.length < needed)
		return false;
	return !tables->stops.at || (length >= 2 * STOP_SIZE && length <= MOST_STOPS * STOP_SIZE && !(length % STOP_SIZE));
}

int32_t glowbus_paint(Uint16s levels, Uint16s slots, Int32s curve,
	const PaintParameters *parameters, const PaintTables *tables, int32_t shape, int32_t progress, int32_t opacity)
{
	bool hasTables = tables->places.at || tables->plane.at || tables->stops.at || tables->results.at;
	int32_t scale = parameters->level;
	if (shape < 0 || shape >= SHAPE_COUNT || curve.length < CURVE_SIZE || (uint32_t)scale > ONE)
		return REFUSED;
	if (hasTables && !tablesFit(tables, slots))
		return REFUSED;

	PaintJob job;
	job.levels = levels, job.slots = slots, job.opacity = opacity;
	job.now.parameters = parameters, job.now.progress = progress;
	job.lagPerStep = parameters->ledCount > 0 ? times(parameters->spread, 512) / parameters->ledCount : 0;
	job.lowIsClear = parameters->low == CLEAR;
	LevelsByRole lows, highs;
	glowbus_role_levels(parameters->low, parameters->lowWhites, curve.at, lows);
	glowbus_role_levels(parameters->high, parameters->highWhites, curve.at, highs);
	for (int32_t role = 0; role < ROLE_COUNT; role++) {
		RoleLevels *own = &job.roles[role];
		own->low = dimmed(lows[role], scale);
		own->high = dimmed(highs[givesHue(shape) ? hueRole(role) : role], scale);
		own->range = givesHue(shape) && role == RGBW_WHITE ? 0 : own->high - own->low;
		own->hueOffset = primaries[role] * 2 * ONE;
	}

	void (*rowLoop)(const PaintJob *) = rowLoops[shape][opacity == ONE && !job.lowIsClear];
	bool isTunable = curve.length > CURVE_SIZE && glowbus_has_tunable_slot(slots);
	if (rowLoop && !isTunable && !hasTables && !parameters->reverse && parameters->filled == INT32_MAX)
		rowLoop(&job);
	else
		paintAnyCue(&job, shape, tables, lows, highs, curve);
	return 0;
}
