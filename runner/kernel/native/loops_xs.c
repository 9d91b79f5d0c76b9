// Binds the loops to XS. The SDK's own buffer calls refuse arrays with elements wider than a byte, and cost more
// than a short loop, so this reads XS's own records of the arguments (txSlot). Nothing here allocates, so the
// garbage collector never moves a buffer during a call.
#include "xsAll.h"
#include "mc.xs.h"

#include "loops.h"

enum { READS, WRITES };

// Room for the one table that may come from a preload: a stream's 256 levels.
typedef int32_t AlignedCopy[128];

ALWAYS_INLINE txSlot *argument(txMachine *the, int index)
{
	if (index >= mxArgc)
		mxTypeError("an argument is missing");
	return mxArgv(index);
}

// Only numbers are taken: converting an object could run code, and with it the collector.
NOINLINE int32_t truncated(txMachine *the, txSlot *slot)
{
	if (slot->kind != XS_NUMBER_KIND)
		mxTypeError("not a number");
	// XS converts a slot in place, and this one may be a property of a cue.
	txSlot copy = *slot;
	return fxToInteger(the, &copy);
}

ALWAYS_INLINE int32_t wholeNumber(txMachine *the, txSlot *slot)
{
	return slot->kind == XS_INTEGER_KIND ? slot->value.integer : truncated(the, slot);
}

// A number from 0 to 1, as a whole number from 0 to ONE.
NOINLINE int32_t fraction(txMachine *the, txSlot *slot)
{
	if (slot->kind != XS_INTEGER_KIND && slot->kind != XS_NUMBER_KIND)
		mxTypeError("not a number");
	return slot->kind == XS_INTEGER_KIND ? times(slot->value.integer, ONE) : (int32_t)(slot->value.number * ONE);
}

// Returns the low 32 bits of a packed value. One that has whites is too large for an integer of XS.
ALWAYS_INLINE int32_t packedValue(txMachine *the, txSlot *slot, int32_t *whites)
{
	if (slot->kind == XS_NUMBER_KIND)
		*whites = (int32_t)(slot->value.number * 0x1p-32);
	return wholeNumber(the, slot);
}

NOINLINE int32_t roundedFraction(txMachine *the, txSlot *slot)
{
	return slot->kind == XS_NUMBER_KIND ? (int32_t)(slot->value.number * ONE + 0.5) : fraction(the, slot);
}

// The elements of a typed array, each `1 << shift` bytes wide. The SDK writes a preloaded table as a string
// literal, which the linker may place anywhere, so a misaligned one is read from a copy in `alignedCopy`.
ALWAYS_INLINE void *elements(txMachine *the, txSlot *slot, int shift, int use, int32_t *alignedCopy, int32_t *length)
{
	txSlot *array = slot->kind == XS_REFERENCE_KIND ? slot->value.reference->next : C_NULL;
	if (!array || array->kind != XS_TYPED_ARRAY_KIND || array->value.typedArray.dispatch->size != 1 << shift)
		mxTypeError("not a typed array of the right width");

	txSlot *view = array->next, *buffer = view->next->value.reference->next, *info = buffer->next;
	txByte *start = buffer->value.arrayBuffer.address;
	if (!start || info->value.bufferInfo.maxLength >= 0 || (use == WRITES && buffer->flag & XS_DONT_SET_FLAG))
		mxTypeError("a detached, resizable or read-only buffer");
	start += view->value.dataView.offset;
	*length = view->value.dataView.size >> shift;
	if (!((uintptr_t)start & ((1 << shift) - 1)))
		return start;
	if (!alignedCopy || view->value.dataView.size > (txInteger)sizeof(AlignedCopy))
		mxTypeError("a misaligned buffer");
	c_memcpy(alignedCopy, start, view->value.dataView.size);
	return alignedCopy;
}

#define ARRAY_READER(Type, name, shift) \
	ALWAYS_INLINE Type name(txMachine *the, int index, int use, int32_t *alignedCopy) \
	{ \
		Type array; \
		array.at = elements(the, argument(the, index), shift, use, alignedCopy, &array.length); \
		return array; \
	}

ARRAY_READER(Bytes, bytes, 0)
ARRAY_READER(Uint16s, uint16s, 1)
ARRAY_READER(Int32s, int32s, 2)

ALWAYS_INLINE void setResult(txMachine *the, int32_t result, txKind kind)
{
	if (result == REFUSED)
		mxRangeError("a buffer, an argument or a table row does not fit");
	mxResult->kind = kind;
	if (kind == XS_BOOLEAN_KIND)
		mxResult->value.boolean = result;
	else
		mxResult->value.integer = result;
}

// Defines xs_NAME, which twins.ts names. It calls the loop with those arguments, and returns a value of that kind.
#define BIND(name, kind, ...) \
	void xs_##name(txMachine *the) \
	{ \
		AlignedCopy alignedCopy __attribute__((unused)); \
		setResult(the, name(__VA_ARGS__), XS_##kind##_KIND); \
	}
#define BYTES(index, use) bytes(the, index, use, C_NULL)
#define UINT16S(index, use) uint16s(the, index, use, C_NULL)
#define INT32S(index, use) int32s(the, index, use, C_NULL)
#define TABLE(reader, index) reader(the, index, READS, alignedCopy)
#define INTEGER(index) wholeNumber(the, argument(the, index))

BIND(glowbus_fill, UNDEFINED, UINT16S(0, WRITES), INTEGER(1))
BIND(glowbus_is_filled, BOOLEAN, UINT16S(0, READS), INTEGER(1))
BIND(glowbus_copy, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS))
BIND(glowbus_fill_slots, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2))
BIND(glowbus_mix, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2))
BIND(glowbus_overlay, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), UINT16S(2, READS), INTEGER(3))
BIND(glowbus_unpack_stream, INTEGER,
	UINT16S(0, WRITES), UINT16S(1, READS), BYTES(2, READS), INTEGER(3), INTEGER(4), TABLE(uint16s, 5), INT32S(6, READS),
	INTEGER(7))
BIND(glowbus_disable_marked_slots, INTEGER, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2))
BIND(glowbus_fill_white_range, UNDEFINED, INT32S(0, WRITES), UINT16S(1, READS), INTEGER(2))
BIND(glowbus_list_runs, INTEGER, UINT16S(0, WRITES), UINT16S(1, READS), UINT16S(2, READS))
BIND(glowbus_mix_light, UNDEFINED,
	UINT16S(0, WRITES), UINT16S(1, READS), UINT16S(2, READS), INT32S(3, READS), INTEGER(4), INTEGER(5))
BIND(glowbus_keep_currents, UNDEFINED,
	UINT16S(0, WRITES), UINT16S(1, WRITES), UINT16S(2, READS), UINT16S(3, READS), INT32S(4, READS), INTEGER(5), INTEGER(6))
BIND(glowbus_apply_curve, INTEGER,
	INT32S(0, WRITES), UINT16S(1, READS), UINT16S(2, READS), INT32S(3, READS), INTEGER(4), INT32S(5, READS), INTEGER(6))
BIND(glowbus_write_duty_and_gain, INTEGER,
	BYTES(0, WRITES), INT32S(1, READS), INT32S(2, READS), INTEGER(3), INTEGER(4), INTEGER(5), INTEGER(6))
BIND(glowbus_lit_mask, INTEGER, BYTES(0, READS), INTEGER(1), INTEGER(2))
BIND(glowbus_add_awa_checksum, UNDEFINED, BYTES(0, WRITES), BYTES(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_find_channel, INTEGER, UINT16S(0, READS), INTEGER(1))
BIND(glowbus_find_repeated_channel, INTEGER, BYTES(0, WRITES), UINT16S(1, READS))
BIND(glowbus_count_leds, INTEGER, UINT16S(0, READS))
BIND(glowbus_fill_role, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_group_into_leds, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), BYTES(2, READS))
BIND(glowbus_link_leds, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2))
BIND(glowbus_list_leds, INTEGER,
	UINT16S(0, WRITES), UINT16S(1, READS), BYTES(2, WRITES), INTEGER(3), INTEGER(4), INTEGER(5))
BIND(glowbus_lay_out_grid, UNDEFINED, INT32S(0, WRITES), INTEGER(1), INTEGER(2), INTEGER(3))
BIND(glowbus_lay_out_ring, UNDEFINED, INT32S(0, WRITES), INTEGER(1))
BIND(glowbus_select_leds, INTEGER,
	UINT16S(0, WRITES), UINT16S(1, READS), INT32S(2, READS), INTEGER(3), INTEGER(4), INTEGER(5))
BIND(glowbus_copy_points, INTEGER,
	INT32S(0, WRITES), UINT16S(1, READS), INT32S(2, READS), UINT16S(3, READS), UINT16S(4, WRITES))
BIND(glowbus_clear_points, UNDEFINED, INT32S(0, WRITES))
BIND(glowbus_measure_along, INTEGER, UINT16S(0, WRITES), INT32S(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_rank_distances, INTEGER, UINT16S(0, WRITES), UINT16S(1, WRITES), UINT16S(2, WRITES), INTEGER(3))
BIND(glowbus_add_crc32, UNDEFINED, INT32S(0, WRITES), BYTES(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_decode_clip_frame, BOOLEAN, BYTES(0, WRITES), BYTES(1, READS), UINT16S(2, READS), INTEGER(3), INTEGER(4))
BIND(glowbus_find_cells, UNDEFINED, UINT16S(0, WRITES), INT32S(1, READS))
BIND(glowbus_sample_picture, INTEGER,
	BYTES(0, WRITES), UINT16S(1, READS), UINT16S(2, READS), BYTES(3, READS), INTEGER(4), INTEGER(5))
BIND(glowbus_dim_unpacked, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_slice_leds, INTEGER, UINT16S(0, WRITES), UINT16S(1, READS), INTEGER(2), INTEGER(3))
BIND(glowbus_start_flashes, UNDEFINED,
	UINT16S(0, WRITES), UINT16S(1, READS), UINT16S(2, READS), INTEGER(3), INTEGER(4), INTEGER(5), INTEGER(6), INTEGER(7))
BIND(glowbus_paint_light_flashes, UNDEFINED,
	UINT16S(0, WRITES), UINT16S(1, WRITES), UINT16S(2, READS), UINT16S(3, READS), INT32S(4, READS), INTEGER(5), INTEGER(6))
BIND(glowbus_paint_flashes, UNDEFINED, UINT16S(0, WRITES), UINT16S(1, WRITES), INTEGER(2))
BIND(glowbus_plan_bursts, UNDEFINED, BYTES(0, WRITES), BYTES(1, READS), BYTES(2, WRITES))
BIND(glowbus_next_burst, INTEGER, BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES), BYTES(3, WRITES), INTEGER(4))
BIND(glowbus_plan_frames, INTEGER, BYTES(0, WRITES), BYTES(1, WRITES), BYTES(2, WRITES))
BIND(glowbus_next_frame, UNDEFINED, BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES))
BIND(glowbus_pack_bursts, INTEGER,
	BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES), BYTES(3, READS), BYTES(4, WRITES), INTEGER(5))
BIND(glowbus_pack_frames, INTEGER, BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES), INTEGER(3), INTEGER(4))

// One copy of `elements` serves all the tables of a cue.
NOINLINE void *tableElements(txMachine *the, txSlot *slot, int shift, int32_t *length)
{
	return elements(the, slot, shift, READS, C_NULL, length);
}
#define READ_TABLE(table, slot) \
	(table).at = tableElements(the, slot, sizeof *(table).at == 2 ? 1 : 2, &(table).length)

ALWAYS_INLINE txSlot *firstProperty(txMachine *the, txSlot *object)
{
	if (object->kind != XS_REFERENCE_KIND)
		mxTypeError("not an object");
	return object->value.reference->next;
}

// Reads a cue's own properties in one pass, which is quicker than having the interpreter pass each one.
// Those that it lacks are left as they are.
NOINLINE void readPaintParameters(txMachine *the, txSlot *cue, PaintParameters *into, PaintTables *tables)
{
	for (txSlot *property = firstProperty(the, cue); property; property = property->next) {
		switch (property->ID) {
		case xsID_high: into->high = packedValue(the, property, &into->highWhites); break;
		case xsID_low: into->low = packedValue(the, property, &into->lowWhites); break;
		case xsID_ledCount: into->ledCount = wholeNumber(the, property); break;
		case xsID_duty: into->duty = fraction(the, property); break;
		case xsID_seed: into->seed = wholeNumber(the, property); break;
		case xsID_level: into->level = roundedFraction(the, property); break;
		case xsID_spread: into->spread = roundedFraction(the, property); break;
		case xsID_width: into->width = wholeNumber(the, property); break;
		case xsID_tail: into->tail = wholeNumber(the, property); break;
		case xsID_reverse: into->reverse = wholeNumber(the, property); break;
		case xsID_bounce: into->bounce = wholeNumber(the, property); break;
		case xsID_filled: into->filled = wholeNumber(the, property); break;
		case xsID_aspect: into->aspect = wholeNumber(the, property); break;
		case xsID_places: READ_TABLE(tables->places, property); break;
		case xsID_plane: READ_TABLE(tables->plane, property); break;
		case xsID_results: READ_TABLE(tables->results, property); break;
		case xsID_palette:
			for (txSlot *inner = firstProperty(the, property); inner; inner = inner->next)
				if (inner->ID == xsID_stops)
					READ_TABLE(tables->stops, inner);
			break;
		}
	}
}

void xs_glowbus_paint(txMachine *the)
{
	// These are paintDefaults.
	PaintParameters parameters = { .level = ONE, .spread = ONE, .tail = -1, .filled = INT32_MAX };
	PaintTables tables = { 0 };
	readPaintParameters(the, argument(the, 3), &parameters, &tables);
	int32_t result = glowbus_paint(UINT16S(0, WRITES), UINT16S(1, READS), INT32S(2, READS),
		&parameters, &tables, INTEGER(4), INTEGER(5), INTEGER(6));
	setResult(the, result, XS_UNDEFINED_KIND);
}
