// Binds the loops to XS. The SDK's own buffer calls refuse arrays with elements wider than a byte, and cost more
// than a short loop, so this reads the arguments' slots itself. Nothing here allocates, so no buffer moves.
#include "xsAll.h"

#include "loops.h"

enum { READS, WRITES };

// Room for the one table that may come from a preload: a stream's 256 levels.
typedef int32_t Spare[128];

COPIED txSlot *argument(txMachine *the, int index)
{
	if (index >= mxArgc)
		mxTypeError("an argument is missing");
	return mxArgv(index);
}

// Only numbers are taken: converting an object could run code, and with it the collector.
APART int32_t rounded(txMachine *the, txSlot *slot)
{
	if (slot->kind != XS_NUMBER_KIND)
		mxTypeError("not a number");
	return fxToInteger(the, slot);
}

COPIED int32_t integer(txMachine *the, int index)
{
	txSlot *slot = argument(the, index);
	return slot->kind == XS_INTEGER_KIND ? slot->value.integer : rounded(the, slot);
}

// The elements of a typed array, each `1 << shift` bytes wide. The SDK writes a preloaded table as a string
// literal, which the linker may place anywhere, so a misaligned one is read from a copy in `spare`.
COPIED void *elements(txMachine *the, int index, int shift, int use, int32_t *spare, int32_t *length)
{
	txSlot *slot = argument(the, index);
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
	if (!spare || view->value.dataView.size > (txInteger)sizeof(Spare))
		mxTypeError("a misaligned buffer");
	c_memcpy(spare, start, view->value.dataView.size);
	return spare;
}

#define ARRAY_READER(Type, name, shift) \
	COPIED Type name(txMachine *the, int index, int use, int32_t *spare) \
	{ \
		Type array; \
		array.at = elements(the, index, shift, use, spare, &array.length); \
		return array; \
	}

ARRAY_READER(Bytes, bytes, 0)
ARRAY_READER(Halves, halves, 1)
ARRAY_READER(Words, words, 2)

COPIED void answer(txMachine *the, int32_t result, txKind kind)
{
	if (result == REFUSED)
		mxRangeError("a buffer, an argument or a table row does not fit");
	mxResult->kind = kind;
	if (kind == XS_BOOLEAN_KIND)
		mxResult->value.boolean = result;
	else
		mxResult->value.integer = result;
}

#define BIND(name, kind, ...) \
	void xs_##name(txMachine *the) \
	{ \
		Spare spare __attribute__((unused)); \
		answer(the, name(__VA_ARGS__), XS_##kind##_KIND); \
	}
#define BYTES(index, use) bytes(the, index, use, C_NULL)
#define HALVES(index, use) halves(the, index, use, C_NULL)
#define WORDS(index, use) words(the, index, use, C_NULL)
#define TABLE(reader, index) reader(the, index, READS, spare)
#define INTEGER(index) integer(the, index)

BIND(glowbus_fill, UNDEFINED, HALVES(0, WRITES), INTEGER(1))
BIND(glowbus_is_filled, BOOLEAN, HALVES(0, READS), INTEGER(1))
BIND(glowbus_copy, UNDEFINED, HALVES(0, WRITES), HALVES(1, READS))
BIND(glowbus_stamp, UNDEFINED, HALVES(0, WRITES), HALVES(1, READS), INTEGER(2))
BIND(glowbus_mix, UNDEFINED, HALVES(0, WRITES), HALVES(1, READS), INTEGER(2))
BIND(glowbus_overlay, UNDEFINED, HALVES(0, WRITES), HALVES(1, READS), HALVES(2, READS), INTEGER(3))
BIND(glowbus_spread, UNDEFINED,
	HALVES(0, WRITES), HALVES(1, READS), BYTES(2, READS), INTEGER(3), INTEGER(4), TABLE(halves, 5), WORDS(6, READS))
BIND(glowbus_drop, INTEGER, HALVES(0, WRITES), HALVES(1, READS), INTEGER(2))
BIND(glowbus_paint, UNDEFINED,
	HALVES(0, WRITES), HALVES(1, READS), WORDS(2, READS),
	INTEGER(3), INTEGER(4), INTEGER(5), INTEGER(6), INTEGER(7), INTEGER(8))
BIND(glowbus_shade, INTEGER, WORDS(0, WRITES), HALVES(1, READS), WORDS(2, READS), WORDS(3, READS), INTEGER(4))
BIND(glowbus_split, INTEGER,
	BYTES(0, WRITES), WORDS(1, READS), WORDS(2, READS), INTEGER(3), INTEGER(4), INTEGER(5), INTEGER(6))
BIND(glowbus_lit, INTEGER, BYTES(0, READS), INTEGER(1), INTEGER(2))
BIND(glowbus_plan_bursts, UNDEFINED, BYTES(0, WRITES), BYTES(1, READS), BYTES(2, WRITES))
BIND(glowbus_next_burst, INTEGER, BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES), BYTES(3, WRITES), INTEGER(4))
BIND(glowbus_plan_frames, INTEGER, BYTES(0, WRITES), BYTES(1, WRITES), BYTES(2, WRITES))
BIND(glowbus_next_frame, UNDEFINED, BYTES(0, READS), BYTES(1, WRITES), BYTES(2, WRITES))
