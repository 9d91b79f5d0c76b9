// The twin of random.ts and shapes.ts. It is a header so that loops_paint.c can inline the shapes into its loops.
#ifndef GLOWBUS_SHAPES_H
#define GLOWBUS_SHAPES_H

#include "loops.h"

// Every shape, in the order of shapes.ts: its constant, the function that gives an LED's weight, and what a palette
// does in it. The first ones also get loops of their own, for cues that use no position, palette or fill.
#define SHAPES_WITH_OWN_LOOPS(SHAPE) \
	SHAPE(UNIFORM, uniformWeight, LAYS_PALETTE) \
	SHAPE(CHASE, chaseWeight, LAYS_PALETTE) \
	SHAPE(WIPE, wipeWeight, LAYS_PALETTE) \
	SHAPE(BREATHE, breatheWeight, PICKS_COLOR) \
	SHAPE(WAVE, waveWeight, PICKS_COLOR) \
	SHAPE(RAINBOW, rainbowHue, PICKS_COLOR) \
	SHAPE(TWINKLE, twinkleWeight, LAYS_PALETTE) \
	SHAPE(FLICKER, flickerWeight, PICKS_COLOR)
#define SHAPES(SHAPE) \
	SHAPES_WITH_OWN_LOOPS(SHAPE) \
	SHAPE(NOISE, noiseWeight, PICKS_COLOR) \
	SHAPE(FIRE, fireWeight, PICKS_COLOR) \
	SHAPE(COMET, cometWeight, LAYS_PALETTE)

#define AS_CONSTANT(constant, function, paletteUse) constant,
enum { SHAPES(AS_CONSTANT) SHAPE_COUNT };
enum { PICKS_COLOR, LAYS_PALETTE };
enum { PERIOD_MASK = 0x3fff };

// Led in paint-parameters.ts.
typedef struct { int32_t index, angle, distance, across; } Led;
// The arguments of a shape that are the same for every LED.
typedef struct { const PaintParameters *parameters; int32_t progress; } Moment;

ALWAYS_INLINE int32_t smoothstep(int32_t weight)
{
	return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

// Read as signed, the angle is negative on the way back.
ALWAYS_INLINE int32_t riseAndFall(int16_t angle)
{
	return smoothstep(angle < 0 ? -angle : angle);
}

ALWAYS_INLINE int32_t clampWeight(int32_t weight) { return weight < 0 ? 0 : weight >> 15 ? ONE : weight; }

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

NOINLINE int32_t knotWeight(int32_t keyAndColumn, int32_t row, uint32_t periods)
{
	uint32_t bits = hash(keyAndColumn, row & PERIOD_MASK);
	return riseAndFall(bits + ((periods * (16 + (bits & 31))) >> 6));
}

NOINLINE int32_t planeNoise(int32_t key, int32_t x, int32_t y, int32_t periods)
{
	int32_t left = key + (x >> 16) * 4, row = y >> 16, across = smoothstep((x & 0xffff) >> 1);
	int32_t near = interpolate(knotWeight(left, row, periods), knotWeight(left + 4, row, periods), across);
	int32_t far = interpolate(knotWeight(left, row + 1, periods), knotWeight(left + 4, row + 1, periods), across);
	return interpolate(near, far, smoothstep((y & 0xffff) >> 1));
}

ALWAYS_INLINE int32_t uniformWeight(const Led *led, const Moment *now)
{
	(void)led;
	return now->progress;
}

ALWAYS_INLINE int32_t chaseWeight(const Led *led, const Moment *now)
{
	int32_t ahead = minus(led->index, now->progress);
	if (led->index < now->progress)
		ahead = plus(ahead, now->parameters->ledCount);
	return ahead == 0 || ahead < now->parameters->width ? ONE : 0;
}

ALWAYS_INLINE int32_t wipeWeight(const Led *led, const Moment *now) { return led->index <= now->progress ? ONE : 0; }

ALWAYS_INLINE int32_t breatheWeight(const Led *led, const Moment *now)
{
	(void)led;
	return riseAndFall(now->progress >> 8);
}

ALWAYS_INLINE int32_t waveWeight(const Led *led, const Moment *now)
{
	(void)now;
	return riseAndFall(led->angle);
}

ALWAYS_INLINE int32_t rainbowHue(const Led *led, const Moment *now)
{
	(void)now;
	return led->angle;
}

static int32_t twinkleWeight(const Led *led, const Moment *now)
{
	int32_t key = randomKey(led->index, now->parameters->seed);
	int32_t ownPeriods = plus(now->progress, hash(key, -1));
	int32_t roll = hash(key, (ownPeriods >> 16) & PERIOD_MASK) >> 8;
	return roll < now->parameters->duty >> 7 ? riseAndFall(ownPeriods) : 0;
}

static int32_t flickerWeight(const Led *led, const Moment *now)
{
	int32_t key = randomKey(led->index, now->parameters->seed);
	return ONE - ((valueNoise(key, now->progress, 1) * valueNoise(key, now->progress, 3)) >> 15);
}

ALWAYS_INLINE int32_t wavesIn(uint32_t length, const PaintParameters *parameters)
{
	return (length * (uint32_t)(parameters->spread >> 7)) >> 8;
}

ALWAYS_INLINE int32_t aspectOf(const PaintParameters *parameters)
{
	return parameters->aspect & 0xffff ? parameters->aspect & 0xffff : 256;
}

static int32_t noiseWeight(const Led *led, const Moment *now)
{
	int32_t aspect = aspectOf(now->parameters), key = randomKey(0, now->parameters->seed);
	int32_t x = wavesIn(aspect < 256 ? (led->across * aspect) >> 8 : led->across, now->parameters);
	int32_t y = wavesIn(aspect > 256 ? (led->distance << 8) / aspect : led->distance, now->parameters);
	int32_t broad = planeNoise(key, x + (x >> 1), y + (y >> 1), now->progress >> 1);
	int32_t fine =
		planeNoise(key + 1, ((3 * (x + y)) >> 1) + 0x5000, ((3 * (y - x)) >> 1) + 0x5000, now->progress >> 1);
	return clampWeight(ONE / 2 + ((5 * (3 * broad + 2 * fine - 5 * ONE / 2)) >> 4));
}

static int32_t fireWeight(const Led *led, const Moment *now)
{
	int32_t x = wavesIn((led->across * least(aspectOf(now->parameters), 4096)) >> 12, now->parameters) << 4;
	int32_t key = randomKey(0, now->parameters->seed), height = led->distance, doubled = times(now->progress, 2);
	int32_t tongues = planeNoise(key, 3 * x, minus(height + (height >> 1), doubled), doubled);
	int32_t licks = planeNoise(key + 1, 5 * x + 0x5000, minus(3 * height, times(now->progress, 5)), doubled);
	int32_t draught = (2 * tongues + licks) >> 1;
	return clampWeight(ONE + ONE / 16 - ((((height + 0x3000) >> 2) * (draught + ONE / 2)) >> 14));
}

static int32_t weightBehindHead(int32_t head, int32_t visit, int32_t lap, int32_t tail)
{
	int32_t behind = minus(head, visit);
	if (behind >= lap)
		behind = minus(behind, lap);
	if (behind < 0 || behind >> 8 > tail)
		return 0;
	return behind < 256 ? ONE : ONE - (behind << 7) / (tail + 1);
}

static int32_t cometWeight(const Led *led, const Moment *now)
{
	int32_t count = now->parameters->ledCount, tail = now->parameters->tail, visit = times(led->index, 256);
	tail = (tail >= 0 ? tail : count / 3 ? count / 3 : 1) & 0x3fff;
	if (!now->parameters->bounce)
		return weightBehindHead(now->progress, visit, times(count, 256), tail);
	int32_t lap = times(minus(count, 1), 512);
	return most(weightBehindHead(now->progress, visit, lap, tail),
		weightBehindHead(now->progress, minus(lap, visit), lap, tail));
}

#define AS_CASE(constant, function, paletteUse) case constant: return function(led, now);
ALWAYS_INLINE int32_t shapeWeight(int32_t shape, const Led *led, const Moment *now)
{
	switch (shape) {
	SHAPES(AS_CASE)
	default: return 0; // glowbus_paint has refused it.
	}
}

ALWAYS_INLINE bool givesHue(int32_t shape) { return shape == RAINBOW; }

// `hueOffset` is where the primary lies among the hues.
ALWAYS_INLINE int32_t primaryWeight(int32_t tripledHue, int32_t hueOffset)
{
	int32_t sixths = tripledHue - hueOffset;
	if (sixths < 0)
		sixths += 6 * ONE;
	return clampWeight(sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE);
}

#endif
