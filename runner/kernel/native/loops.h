// The C twins of the TypeScript loops in runner/kernel and drivers/shadow, which describe each loop.
// They need nothing but the C library. Buffers are aligned for their elements, and overlap only where a loop says so.
#ifndef GLOWBUS_LOOPS_H
#define GLOWBUS_LOOPS_H

#include <stdbool.h>
#include <stdint.h>

// A typed array. Its length counts elements.
typedef struct { uint8_t *at; int32_t length; } Bytes;
typedef struct { uint16_t *at; int32_t length; } Uint16s;
typedef struct { int32_t *at; int32_t length; } Int32s;

// What a loop returns for a length, an argument or a table row that does not fit, where its twin throws.
#define REFUSED (-1)

// runner/kernel/formats.ts
enum { FULL = 0xffff, ONE = 0x8000, TURN = 0x1000000, COLOR = 0x1000000, CLEAR = -1, CURVE_SIZE = 258 };
enum { CHANNEL_MASK = 0x0fff, ROLE_SHIFT = 12, ROLE_MASK = 7, STARTS_LED = 0x8000, NO_CHANNEL = CHANNEL_MASK };
enum { PLAIN = 0, RGB_RED = 1, RGBW_RED = 4, RGBW_WHITE = 7, ROLE_COUNT = 8 };
enum { TUNABLE_WHITE_WIDTH = 2, COLD_SLOT = STARTS_LED | (RGB_RED + 2) << ROLE_SHIFT, WARM_SLOT = RGB_RED << ROLE_SHIFT };

// Arithmetic that wraps at 32 bits, as JavaScript's does before a shift. Signed overflow is undefined in C.
static inline int32_t plus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }
static inline int32_t minus(int32_t a, int32_t b) { return (int32_t)((uint32_t)a - (uint32_t)b); }
static inline int32_t times(int32_t a, int32_t b) { return (int32_t)((uint32_t)a * (uint32_t)b); }

static inline int32_t least(int32_t a, int32_t b) { return a < b ? a : b; }
static inline int32_t most(int32_t a, int32_t b) { return a > b ? a : b; }
static inline int32_t interpolate(int32_t from, int32_t to, int32_t weight)
{
	return from + (times(to - from, weight) >> 15);
}

// Whether `count` elements from `at` lie within `length`.
static inline bool within(int32_t at, int32_t count, int32_t length)
{
	return at >= 0 && count >= 0 && at <= length - count;
}

// Most Cortex-M0+ instructions reach only eight registers, and a hot loop gets them all in a NOINLINE function.
// An ALWAYS_INLINE loop is compiled again for each constant argument, which removes the tests of that argument.
#ifdef __GNUC__
	#define NOINLINE static __attribute__((noinline))
	#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
	#define NOINLINE static
	#define ALWAYS_INLINE static inline
#endif

// The numbers of PaintParameters in paint-parameters.ts. A fraction, such as `duty`, runs from 0 to ONE here. A packed
// value comes as its low 32 bits and its whites.
typedef struct {
	int32_t high, highWhites, low, lowWhites, ledCount, duty, seed, level, spread, width, tail, reverse, bounce, filled,
		aspect;
} PaintParameters;
// Its tables. One that a cue lacks is at NULL.
typedef struct { Uint16s places, plane; Int32s stops, results; } PaintTables;

int32_t glowbus_fill(Uint16s levels, int32_t level);
int32_t glowbus_is_filled(Uint16s levels, int32_t level);
int32_t glowbus_copy(Uint16s levels, Uint16s from);
int32_t glowbus_fill_slots(Uint16s levels, Uint16s slots, int32_t level);
int32_t glowbus_mix(Uint16s levels, Uint16s other, int32_t amount);
int32_t glowbus_overlay(Uint16s levels, Uint16s onBlack, Uint16s onWhite, int32_t opacity);
int32_t glowbus_unpack_stream(
	Uint16s levels, Uint16s slots, Bytes bytes, int32_t from, int32_t to, Uint16s table, Int32s curve, int32_t rgbIsColor);
int32_t glowbus_disable_marked_slots(Uint16s slots, Uint16s marks, int32_t mark);

int32_t glowbus_subtract_white(int32_t level, int32_t white, const int32_t *curve);
// levelForRole for every role at once. The value's whites come after them, for a tunable-white LED.
enum { WHITES_OF_VALUE = ROLE_COUNT };
typedef int32_t LevelsByRole[ROLE_COUNT + 1];
void glowbus_role_levels(int32_t packed, int32_t whites, const int32_t *curve, LevelsByRole levels);

static inline bool isTunableSlot(int32_t slot)
{
	return (slot & ~CHANNEL_MASK) == COLD_SLOT || (slot & ~CHANNEL_MASK) == WARM_SLOT;
}
bool glowbus_has_tunable_slot(Uint16s slots);
int32_t glowbus_tunable_level(const LevelsByRole levels, int32_t range, int32_t slot);
int32_t glowbus_fill_white_range(Int32s curve, Uint16s slots, int32_t range);

int32_t glowbus_paint(Uint16s levels, Uint16s slots, Int32s curve,
	const PaintParameters *parameters, const PaintTables *tables, int32_t shape, int32_t progress, int32_t opacity);

int32_t glowbus_list_runs(Uint16s runs, Uint16s links, Uint16s balances);
int32_t glowbus_mix_light(Uint16s levels, Uint16s other, Uint16s runs, Int32s curve, int32_t amount, int32_t master);
int32_t glowbus_keep_currents(
	Uint16s levels, Uint16s copy, Uint16s slots, Uint16s runs, Int32s curve, int32_t slotCount, int32_t rgbIsColor);

int32_t glowbus_apply_curve(
	Int32s shares, Uint16s levels, Uint16s runs, Int32s curve, int32_t master, Int32s segments, int32_t segmentCount);
int32_t glowbus_write_duty_and_gain(
	Bytes registers, Int32s shares, Int32s segments, int32_t from, int32_t to, int32_t scale, int32_t faintDuty);
int32_t glowbus_lit_mask(Bytes registers, int32_t at, int32_t count);

int32_t glowbus_add_awa_checksum(Bytes state, Bytes bytes, int32_t from, int32_t to);

int32_t glowbus_find_channel(Uint16s slots, int32_t channel);
int32_t glowbus_find_repeated_channel(Bytes seen, Uint16s slots);
int32_t glowbus_count_leds(Uint16s slots);
int32_t glowbus_fill_role(Uint16s levels, Uint16s slots, int32_t role, int32_t level);
int32_t glowbus_group_into_leds(Uint16s slots, Uint16s wired, Bytes wireOrder);
int32_t glowbus_link_leds(Uint16s links, Uint16s slots, int32_t width);
int32_t glowbus_list_leds(Uint16s slots, Uint16s links, Bytes listed, int32_t at, int32_t from, int32_t to);
int32_t glowbus_slice_leds(Uint16s into, Uint16s slots, int32_t from, int32_t to);

int32_t glowbus_start_flashes(Uint16s flashes, Uint16s slots, Uint16s peaks,
	int32_t startMs, int32_t riseMs, int32_t holdMs, int32_t fadeMs, int32_t mixesLight);
int32_t glowbus_paint_light_flashes(
	Uint16s levels, Uint16s spare, Uint16s flashes, Uint16s runs, Int32s curve, int32_t nowMs, int32_t master);
int32_t glowbus_paint_flashes(Uint16s levels, Uint16s flashes, int32_t nowMs);

int32_t glowbus_lay_out_grid(Int32s points, int32_t width, int32_t height, int32_t flags);
int32_t glowbus_lay_out_ring(Int32s points, int32_t count);
int32_t glowbus_select_leds(Uint16s chosen, Uint16s slots, Int32s points, int32_t axis, int32_t from, int32_t to);
int32_t glowbus_copy_points(Int32s points, Uint16s slots, Int32s lightPoints, Uint16s lightSlots, Uint16s spare);
int32_t glowbus_clear_points(Int32s points);
int32_t glowbus_measure_along(Uint16s distances, Int32s points, int32_t direction, int32_t atOrigin);
int32_t glowbus_rank_distances(Uint16s steps, Uint16s distances, Uint16s sorted, int32_t tolerance);

int32_t glowbus_add_crc32(Int32s crc, Bytes bytes, int32_t from, int32_t to);
int32_t glowbus_decode_clip_frame(Bytes values, Bytes bytes, Uint16s sectors, int32_t count, int32_t timeMs);
int32_t glowbus_find_cells(Uint16s cells, Int32s points);
int32_t glowbus_sample_picture(Bytes values, Uint16s slots, Uint16s cells, Bytes pixels, int32_t width, int32_t height);
int32_t glowbus_dim_unpacked(Uint16s levels, Uint16s slots, int32_t count, int32_t scale);

int32_t glowbus_plan_bursts(Bytes wanted, Bytes held, Bytes table);
int32_t glowbus_next_burst(Bytes wanted, Bytes held, Bytes table, Bytes out, int32_t from);
int32_t glowbus_plan_frames(Bytes wanted, Bytes held, Bytes table);
int32_t glowbus_next_frame(Bytes held, Bytes table, Bytes out);

int32_t glowbus_pack_bursts(Bytes wanted, Bytes held, Bytes table, Bytes addresses, Bytes batch, int32_t first);
int32_t glowbus_pack_frames(Bytes held, Bytes table, Bytes batch, int32_t frameLength, int32_t count);

#endif
