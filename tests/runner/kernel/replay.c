// Runs calls from standard input on the C loops, and writes what each returned and left in its buffers.
// A call is its number, eight buffers and eight integers. A buffer is its size in bytes, and those bytes.
// Each buffer is a heap block of just that size, so that a sanitizer sees any step outside it.
#include <stdio.h>
#include <stdlib.h>

#include "loops.h"

enum { ARGUMENTS = 8 };

static void *buffers[ARGUMENTS];
static int32_t sizes[ARGUMENTS], n[ARGUMENTS];

#define B(i) ((Bytes){ buffers[i], sizes[i] })
#define H(i) ((Uint16s){ buffers[i], sizes[i] / 2 })
#define W(i) ((Int32s){ buffers[i], sizes[i] / 4 })

// A table that a cue lacks comes as an empty buffer.
#define TABLE(Type, i) ((Type){ sizes[i] ? buffers[i] : NULL, sizes[i] / (int32_t)sizeof *((Type *)0)->at })
#define TABLES (&(PaintTables){ TABLE(Uint16s, 4), TABLE(Uint16s, 5), TABLE(Int32s, 6), TABLE(Int32s, 7) })

// In the order of NAMES in twin.ts.
static int32_t run(int32_t call)
{
	switch (call) {
	case 0: return glowbus_fill(H(0), n[0]);
	case 1: return glowbus_is_filled(H(0), n[0]);
	case 2: return glowbus_copy(H(0), H(1));
	case 3: return glowbus_fill_slots(H(0), H(1), n[0]);
	case 4: return glowbus_paint(H(0), H(1), W(2), buffers[3], TABLES, n[0], n[1], n[2]);
	case 5: return glowbus_mix(H(0), H(1), n[0]);
	case 6: return glowbus_overlay(H(0), H(1), H(2), n[0]);
	case 7: return glowbus_unpack_stream(H(0), H(1), B(2), n[0], n[1], H(3), W(4), n[2]);
	case 8: return glowbus_disable_marked_slots(H(0), H(1), n[0]);
	case 9: return glowbus_apply_curve(W(0), H(1), H(2), W(3), n[0], W(4), n[1]);
	case 10: return glowbus_write_duty_and_gain(B(0), W(1), W(2), n[0], n[1], n[2], n[3]);
	case 11: return glowbus_lit_mask(B(0), n[0], n[1]);
	case 12: return glowbus_plan_bursts(B(0), B(1), B(2));
	case 13: return glowbus_next_burst(B(0), B(1), B(2), B(3), n[0]);
	case 14: return glowbus_plan_frames(B(0), B(1), B(2));
	case 15: return glowbus_next_frame(B(0), B(1), B(2));
	case 16: return glowbus_add_awa_checksum(B(0), B(1), n[0], n[1]);
	case 17: return glowbus_find_channel(H(0), n[0]);
	case 18: return glowbus_find_repeated_channel(B(0), H(1));
	case 19: return glowbus_count_leds(H(0));
	case 20: return glowbus_fill_role(H(0), H(1), n[0], n[1]);
	case 21: return glowbus_group_into_leds(H(0), H(1), B(2));
	case 22: return glowbus_link_leds(H(0), H(1), n[0]);
	case 23: return glowbus_list_leds(H(0), H(1), B(2), n[0], n[1], n[2]);
	case 24: return glowbus_pack_bursts(B(0), B(1), B(2), B(3), B(4), n[0]);
	case 25: return glowbus_pack_frames(B(0), B(1), B(2), n[0], n[1]);
	case 26: return glowbus_lay_out_grid(W(0), n[0], n[1], n[2]);
	case 27: return glowbus_lay_out_ring(W(0), n[0]);
	case 28: return glowbus_select_leds(H(0), H(1), W(2), n[0], n[1], n[2]);
	case 29: return glowbus_copy_points(W(0), H(1), W(2), H(3), H(4));
	case 30: return glowbus_clear_points(W(0));
	case 31: return glowbus_measure_along(H(0), W(1), n[0], n[1]);
	case 32: return glowbus_rank_distances(H(0), H(1), H(2), n[0]);
	case 33: return glowbus_add_crc32(W(0), B(1), n[0], n[1]);
	case 34: return glowbus_decode_clip_frame(B(0), B(1), H(2), n[0], n[1]);
	case 35: return glowbus_find_cells(H(0), W(1));
	case 36: return glowbus_sample_picture(B(0), H(1), H(2), B(3), n[0], n[1]);
	case 37: return glowbus_dim_unpacked(H(0), H(1), n[0], n[1]);
	case 38: return glowbus_slice_leds(H(0), H(1), n[0], n[1]);
	case 39: return glowbus_start_flashes(H(0), H(1), H(2), n[0], n[1], n[2], n[3], n[4]);
	case 40: return glowbus_paint_flashes(H(0), H(1), n[0]);
	case 41: return glowbus_list_runs(H(0), H(1), H(2));
	case 42: return glowbus_mix_light(H(0), H(1), H(2), W(3), n[0], n[1]);
	case 43: return glowbus_keep_currents(H(0), H(1), H(2), H(3), W(4), n[0], n[1]);
	case 44: return glowbus_fill_white_range(W(0), H(1), n[0]);
	case 45: return glowbus_paint_light_flashes(H(0), H(1), H(2), H(3), W(4), n[0], n[1]);
	default: abort();
	}
}

static void take(void *into, size_t size)
{
	if (fread(into, 1, size, stdin) != size)
		abort();
}

int main(void)
{
	for (int32_t call; fread(&call, sizeof call, 1, stdin) == 1;) {
		for (int i = 0; i < ARGUMENTS; i++) {
			take(&sizes[i], sizeof sizes[i]);
			take(buffers[i] = malloc(sizes[i]), sizes[i]);
		}
		take(n, sizeof n);
		int32_t result = run(call);
		fwrite(&result, sizeof result, 1, stdout);
		for (int i = 0; i < ARGUMENTS; i++) {
			fwrite(buffers[i], 1, sizes[i], stdout);
			free(buffers[i]);
		}
	}
	return 0;
}
