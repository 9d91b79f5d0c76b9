// The twin of shapes.ts and paint.ts.
#include "loops.h"

// Every shape, in the order of shapes.ts: its constant, and the function that gives an LED's weight.
#define SHAPES(SHAPE) \
	SHAPE(UNIFORM, uniformWeight) \
	SHAPE(CHASE, chaseWeight) \
	SHAPE(WIPE, wipeWeight) \
	SHAPE(BREATHE, breatheWeight) \
	SHAPE(WAVE, waveWeight) \
	SHAPE(RAINBOW, rainbowHue) \
	SHAPE(TWINKLE, twinkleWeight) \
	SHAPE(FLICKER, flickerWeight)

#define AS_CONSTANT(constant, function) constant,
enum { SHAPES(AS_CONSTANT) SHAPE_COUNT };

enum { PERIOD_MASK = 0x3fff };

// What is the same for every slot of one role. `hueOffset` is where the role's primary lies among the hues.
typedef struct { int32_t low, range, hueOffset, high; } RoleLevels;

// The arguments of one call, and what can be worked out from them before the loop.
typedef struct {
	RoleLevels roles[ROLE_COUNT];
	Uint16s levels, slots;
	const PaintParameters *parameters;
	int32_t progress, opacity, lagPerLed;
	bool lowIsClear;
} PaintJob;

// `angle` is angleAt in shapes.ts. The loop keeps it by one subtraction, which is quicker than multiplying.
typedef struct { int32_t index, angle; } Led;

ALWAYS_INLINE int32_t smoothstep(int32_t weight)
{
	return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

// Read as signed, the angle is negative on the way back.
ALWAYS_INLINE int32_t riseAndFall(int16_t angle)
{
	return smoothstep(angle < 0 ? -angle : angle);
}

static int32_t hash(uint32_t a, uint32_t b)
{
	uint32_t bits = (a + 1) * 0x9e3779b1u ^ (b + 1) * 0x85ebca6bu;
	bits = (bits ^ (bits >> 15)) * 0x2c1b3c6du;
	bits = (bits ^ (bits >> 12)) * 0x297a2d39u;
	return bits >> 16;
}

ALWAYS_INLINE int32_t randomKey(int32_t led, int32_t seed)
{
	return ((seed & 0xffff) << 14) | ((led & 0xfff) << 2);
}

static int32_t valueNoise(int32_t key, int32_t periods, int32_t octave)
{
	int32_t knot = periods >> (16 - octave);
	int32_t from = hash(key + octave, knot) >> 1;
	int32_t to = hash(key + octave, (knot + 1) & (((PERIOD_MASK + 1) << octave) - 1)) >> 1;
	return interpolate(from, to, smoothstep((((uint32_t)periods << octave) & 0xffff) >> 1));
}

ALWAYS_INLINE int32_t uniformWeight(Led led, const PaintJob *job)
{
	(void)led;
	return job->progress;
}

ALWAYS_INLINE int32_t chaseWeight(Led led, const PaintJob *job) { return led.index == job->progress ? ONE : 0; }
ALWAYS_INLINE int32_t wipeWeight(Led led, const PaintJob *job) { return led.index <= job->progress ? ONE : 0; }

ALWAYS_INLINE int32_t breatheWeight(Led led, const PaintJob *job)
{
	(void)led;
	return riseAndFall(job->progress >> 8);
}

ALWAYS_INLINE int32_t waveWeight(Led led, const PaintJob *job)
{
	(void)job;
	return riseAndFall(led.angle);
}

ALWAYS_INLINE int32_t rainbowHue(Led led, const PaintJob *job)
{
	(void)job;
	return led.angle;
}

static int32_t twinkleWeight(Led led, const PaintJob *job)
{
	int32_t key = randomKey(led.index, job->parameters->seed);
	int32_t ownPeriods = plus(job->progress, hash(key, -1));
	int32_t roll = hash(key, (ownPeriods >> 16) & PERIOD_MASK) >> 8;
	return roll < job->parameters->duty >> 7 ? riseAndFall(ownPeriods) : 0;
}

static int32_t flickerWeight(Led led, const PaintJob *job)
{
	int32_t key = randomKey(led.index, job->parameters->seed);
	return ONE - ((valueNoise(key, job->progress, 1) * valueNoise(key, job->progress, 3)) >> 15);
}

#define AS_CASE(constant, function) case constant: return function(led, job);
ALWAYS_INLINE int32_t shapeWeight(int32_t shape, Led led, const PaintJob *job)
{
	switch (shape) {
	SHAPES(AS_CASE)
	default: return 0; // glowbus_paint has refused it.
	}
}

ALWAYS_INLINE bool givesHue(int32_t shape) { return shape == RAINBOW; }

ALWAYS_INLINE int32_t primaryWeight(int32_t tripledHue, int32_t hueOffset)
{
	int32_t sixths = tripledHue - hueOffset;
	if (sixths < 0)
		sixths += 6 * ONE;
	int32_t weight = sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE;
	return weight < 0 ? 0 : weight >> 15 ? ONE : weight;
}

// An `opaque` cue hides what lies below it, which saves a read and two multiplications for each channel.
ALWAYS_INLINE void paintSlots(const PaintJob *job, int32_t shape, bool opaque)
{
	// Phases are kept in the top 24 bits, where they wrap by themselves.
	uint32_t phase = (uint32_t)job->progress << 8, lag = (uint32_t)job->lagPerLed << 8;
	uint16_t *levels = job->levels.at;
	int32_t length = job->levels.length, led = 0, ledWeight = 0;

	for (const uint16_t *at = job->slots.at, *end = at + job->slots.length; at != end; at++) {
		uint32_t slot = *at;
		if (slot >> 15) {
			ledWeight = shapeWeight(shape, (Led){ led++, phase >> 16 }, job);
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

// Each shape gets two copies of the loop, with its function inlined. Choosing the shape for each LED would make
// the loop a fifth slower on a Pico.
#define AS_LOOPS(constant, function) \
	NOINLINE void function##Blended(const PaintJob *job) { paintSlots(job, constant, false); } \
	NOINLINE void function##Opaque(const PaintJob *job) { paintSlots(job, constant, true); }
SHAPES(AS_LOOPS)

#define AS_ROW(constant, function) { function##Blended, function##Opaque },
static void (*const paintLoops[SHAPE_COUNT][2])(const PaintJob *) = { SHAPES(AS_ROW) };

int32_t glowbus_paint(Uint16s levels, Uint16s slots, Int32s curve,
	const PaintParameters *parameters, int32_t shape, int32_t progress, int32_t opacity)
{
	static const uint8_t primaries[ROLE_COUNT] = { 0, 0, 1, 2, 0, 1, 2, 0 };
	if (shape < 0 || shape >= SHAPE_COUNT || curve.length < CURVE_SIZE)
		return REFUSED;

	PaintJob job;
	job.levels = levels, job.slots = slots, job.parameters = parameters;
	job.progress = progress, job.opacity = opacity;
	job.lagPerLed = parameters->ledCount ? TURN / parameters->ledCount : 0;
	job.lowIsClear = parameters->low == CLEAR;
	int32_t lows[ROLE_COUNT], highs[ROLE_COUNT];
	glowbus_role_levels(parameters->low, parameters->lowWhites, curve.at, lows);
	glowbus_role_levels(parameters->high, parameters->highWhites, curve.at, highs);
	for (int32_t role = 0; role < ROLE_COUNT; role++) {
		RoleLevels *own = &job.roles[role];
		int32_t highRole = givesHue(shape) && role != PLAIN ? RGB_RED + primaries[role] : role;
		own->low = lows[role];
		own->high = highs[highRole];
		own->range = givesHue(shape) && role == RGBW_WHITE ? 0 : own->high - own->low;
		own->hueOffset = primaries[role] * 2 * ONE;
	}

	bool opaque = opacity == ONE && !job.lowIsClear;
	paintLoops[shape][opaque](&job);
	return 0;
}
