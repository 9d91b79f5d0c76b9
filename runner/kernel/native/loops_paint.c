// The twin of paint.ts, shapes.ts and ink.ts.
#include "loops.h"

enum { EVEN, SPAN, WAVE, RAINBOW, TWINKLE, FLICKER };
enum { CYCLE_MASK = 0x3fff };

COPIED int32_t smooth(int32_t weight)
{
	return (((weight * weight) >> 15) * (0xc000 - weight)) >> 14;
}

// Read as signed, the phase is negative on the way back.
COPIED int32_t breath(int16_t phase)
{
	return smooth(phase < 0 ? -phase : phase);
}

static int32_t hash(uint32_t a, uint32_t b)
{
	uint32_t bits = (a + 1) * 0x9e3779b1u ^ (b + 1) * 0x85ebca6bu;
	bits = (bits ^ (bits >> 15)) * 0x2c1b3c6du;
	bits = (bits ^ (bits >> 12)) * 0x297a2d39u;
	return bits >> 16;
}

static int32_t twinkle(int32_t key, int32_t time, int32_t chance)
{
	int32_t own = plus(time, hash(key, -1));
	return hash(key, (own >> 16) & CYCLE_MASK) >> 8 < chance ? breath(own) : 0;
}

static int32_t noise(int32_t key, int32_t time, int32_t pace)
{
	int32_t knot = time >> (16 - pace);
	int32_t from = hash(key + pace, knot) >> 1;
	int32_t to = hash(key + pace, (knot + 1) & (((CYCLE_MASK + 1) << pace) - 1)) >> 1;
	return towards(from, to, smooth((((uint32_t)time << pace) & 0xffff) >> 1));
}

static int32_t weigh(int32_t shape, int32_t led, int32_t a, int32_t b)
{
	if (shape == SPAN)
		return led >= a && led < b ? ONE : 0;
	int32_t key = ((b & 0xffff) << 14) | ((led & 0xfff) << 2);
	return shape == TWINKLE ? twinkle(key, a, b >> 16) : ONE - ((noise(key, a, 1) * noise(key, a, 3)) >> 15);
}

static int32_t shareAt(const int32_t *curve, int32_t level)
{
	int32_t place = level + (level >> 15), base = curve[place >> 8];
	return plus(base, times(minus(curve[(place >> 8) + 1], base), place & 0xff) >> 8);
}

int32_t glowbus_less_white(int32_t level, int32_t white, const int32_t *curve)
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

static int32_t inkLevel(int32_t ink, int32_t role, const int32_t *curve)
{
	if (ink < COLOR)
		return role >= RGBW_RED && role != RGBW_WHITE ? 0 : ink & FULL;
	int32_t red = (ink >> 16) & 0xff, green = (ink >> 8) & 0xff, blue = ink & 0xff;
	if (role == PLAIN)
		return -least(-red, least(-green, -blue)) * 257;
	int32_t grey = role >= RGBW_RED ? least(red, least(green, blue)) : 0;
	if (role == RGBW_WHITE)
		return grey * 257;
	int32_t part = (ink >> (16 - 8 * (role - (role >= RGBW_RED ? RGBW_RED : RGB_RED)))) & 0xff;
	return glowbus_less_white(part * 257, grey * 257, curve);
}

// What is the same for every slot of a role. For a rainbow, `lead` is its primary's place among the hues.
typedef struct { int32_t floor, rise, lead, high; } Role;

typedef struct {
	Role roles[8];
	Halves levels, slots;
	int32_t opacity, shape, a, b;
	bool clear;
} Job;

COPIED int32_t primaryWeight(int32_t hue, int32_t lead)
{
	int32_t sixths = hue - lead;
	if (sixths < 0)
		sixths += 6 * ONE;
	int32_t weight = sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE;
	return weight < 0 ? 0 : weight >> 15 ? ONE : weight;
}

// A `solid` cue hides what lies below it. Phases are kept in the top 24 bits, where they wrap by themselves.
COPIED void paintSlots(const Job *job, int32_t shape, bool solid)
{
	uint32_t phase = (uint32_t)job->a << 8, lag = (uint32_t)job->b << 8;
	uint16_t *levels = job->levels.at;
	int32_t length = job->levels.length, led = 0, ledWeight = 0;

	for (const uint16_t *at = job->slots.at, *end = at + job->slots.length; at != end; at++) {
		uint32_t slot = *at;
		if (slot >> 15) {
			if (shape == WAVE || shape == RAINBOW) {
				ledWeight = shape == WAVE ? breath(phase >> 16) : (int32_t)(phase >> 16) * 3;
				phase -= lag;
			}
			else
				ledWeight = shape == EVEN ? job->a : weigh(shape, led++, job->a, job->b);
		}
		int32_t channel = slot & CHANNEL_MASK;
		if (channel >= length)
			continue;

		int32_t index = (slot >> ROLE_SHIFT) & 7;
		const Role *role = &job->roles[index];
		int32_t weight = shape == RAINBOW ? primaryWeight(ledWeight, role->lead) : ledWeight;
		if (solid)
			levels[channel] = role->floor + (times(role->rise, weight) >> 15);
		else {
			int32_t below = levels[channel], floor = job->clear ? below : role->floor;
			if (shape == RAINBOW && index == RGBW_WHITE)
				weight = 0;
			levels[channel] = towards(below, towards(floor, role->high, weight), job->opacity);
		}
	}
}

APART void paintEven(const Job *job) { paintSlots(job, EVEN, true); }
APART void paintWave(const Job *job) { paintSlots(job, WAVE, true); }
APART void paintRainbow(const Job *job) { paintSlots(job, RAINBOW, true); }
APART void paintAny(const Job *job) { paintSlots(job, job->shape, false); }

int32_t glowbus_paint(Halves levels, Halves slots, Words curve,
	int32_t high, int32_t low, int32_t opacity, int32_t shape, int32_t a, int32_t b)
{
	static const uint8_t primaries[8] = { 0, 0, 1, 2, 0, 1, 2, 0 };
	if (shape < EVEN || shape > FLICKER || curve.length < CURVE_SIZE)
		return REFUSED;

	Job job;
	job.levels = levels, job.slots = slots, job.clear = low == CLEAR;
	job.opacity = opacity, job.shape = shape, job.a = a, job.b = b;
	for (int32_t index = 0; index < 8; index++) {
		Role *role = &job.roles[index];
		role->floor = inkLevel(low, index, curve.at);
		role->high = inkLevel(high, shape == RAINBOW && index != PLAIN ? RGB_RED + primaries[index] : index, curve.at);
		role->rise = shape == RAINBOW && index == RGBW_WHITE ? 0 : role->high - role->floor;
		role->lead = primaries[index] * 2 * ONE;
	}

	bool solid = opacity == ONE && !job.clear;
	if (solid && shape == EVEN)
		paintEven(&job);
	else if (solid && shape == WAVE)
		paintWave(&job);
	else if (solid && shape == RAINBOW)
		paintRainbow(&job);
	else
		paintAny(&job);
	return 0;
}
