// The C twins of runner/kernel/*.ts and drivers/shadow/planner.ts, which describe each loop and its buffers.
// They need nothing but the C library. Buffers are aligned for their elements and do not overlap.
#ifndef GLOWBUS_LOOPS_H
#define GLOWBUS_LOOPS_H

#include <stdbool.h>
#include <stdint.h>

// A length counts elements.
typedef struct { uint8_t *at; int32_t length; } Bytes;
typedef struct { uint16_t *at; int32_t length; } Halves;
typedef struct { int32_t *at; int32_t length; } Words;

// What a loop returns for a length, an argument or a table row that does not fit, where its twin throws.
#define REFUSED (-1)

// runner/kernel/formats.ts
enum { FULL = 0xffff, ONE = 0x8000, TURN = 0x1000000, COLOR = 0x1000000, CLEAR = -1, CURVE_SIZE = 258 };
enum { CHANNEL_MASK = 0x0fff, ROLE_SHIFT = 12, STARTS_LED = 0x8000, NO_CHANNEL = CHANNEL_MASK };
enum { PLAIN = 0, RGB_RED = 1, RGBW_RED = 4, RGBW_WHITE = 7 };

// JavaScript's shifts see the low 32 bits of a sum or a product, where C's signed ones would be undefined.
static inline int32_t plus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }
static inline int32_t minus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }
static inline int32_t times(int32_t a, int32_t b) { return (int32_t)((uint32_t)a * (uint32_t)b); }

static inline int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t towards(int32_t from, int32_t to, int32_t weight) { return from + (times(to - from, weight) >> 15); }

// Whether `count` elements from `at` lie within `length`.
static inline bool within(int32_t at, int32_t count, int32_t length)
{
	return at >= 0 && count >= 0 && at <= length - count;
}

// A Cortex-M0+ has eight handy registers. A hot loop in a function of its own gets them all, and one that is
// copied for each constant argument loses the tests of that argument.
#ifdef __GNUC__
	#define APART static __attribute__((noinline))
	#define COPIED static inline __attribute__((always_inline))
#else
	#define APART static
	#define COPIED static inline
#endif

int32_t glowbus_fill(Halves levels, int32_t level);
int32_t glowbus_is_filled(Halves levels, int32_t level);
int32_t glowbus_copy(Halves levels, Halves from);
int32_t glowbus_stamp(Halves levels, Halves slots, int32_t level);
int32_t glowbus_mix(Halves levels, Halves other, int32_t amount);
int32_t glowbus_overlay(Halves levels, Halves onBlack, Halves onWhite, int32_t opacity);
int32_t glowbus_spread(
	Halves levels, Halves slots, Bytes bytes, int32_t from, int32_t to, Halves table, Words curve);
int32_t glowbus_drop(Halves slots, Halves marks, int32_t mark);

int32_t glowbus_less_white(int32_t level, int32_t white, const int32_t *curve);
int32_t glowbus_paint(Halves levels, Halves slots, Words curve,
	int32_t high, int32_t low, int32_t opacity, int32_t shape, int32_t a, int32_t b);

int32_t glowbus_shade(Words shares, Halves levels, Words runs, Words curve, int32_t master);
int32_t glowbus_split(
	Bytes registers, Words shares, Words runs, int32_t from, int32_t to, int32_t scale, int32_t faintDuty);
int32_t glowbus_lit(Bytes registers, int32_t at, int32_t count);

int32_t glowbus_plan_bursts(Bytes wanted, Bytes held, Bytes table);
int32_t glowbus_next_burst(Bytes wanted, Bytes held, Bytes table, Bytes out, int32_t from);
int32_t glowbus_plan_frames(Bytes wanted, Bytes held, Bytes table);
int32_t glowbus_next_frame(Bytes held, Bytes table, Bytes out);

#endif
