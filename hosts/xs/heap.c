// How much of the XS heap is left. The SDK tells only in instrumented builds.
#include "xsAll.h"
#include "xs.h"

// Slots never give memory back, so they may not fill more than this share of a heap that chunks need too.
#define MAX_SLOT_PERCENT 70

// The bytes that slots (objects) and chunks (strings and buffers) take, garbage included.
void glowbus_used_bytes(xsMachine *the)
{
	xsResult = xsInteger(the->currentHeapCount * sizeof(txSlot) + the->currentChunksSize);
}

// The most that can be allocated, whether it turns out to be slots (objects) or chunks (strings, buffers).
void glowbus_free_bytes(xsMachine *the)
{
	if (xsTest(xsArg(0)))
		xsCollectGarbage();

	int slotSize = sizeof(txSlot);
	int forSlots = (the->maximumHeapCount - the->currentHeapCount) * slotSize;
	int forChunks = the->maximumChunksSize - the->currentChunksSize;

	// In a static heap, chunks grow up and slots grow down into one gap, and slots can take spare chunk space.
	if (the->heap) {
		int gap = the->heap_pend - the->heap_ptr;
		int whole = the->maximumHeapCount * slotSize + the->maximumChunksSize + gap;
		// Each kind grows by a fixed step, and XS aborts when a whole step does not fit.
		forChunks += gap - the->minimumChunksSize - the->minimumHeapCount * slotSize;
		forSlots = whole * MAX_SLOT_PERCENT / 100 - the->currentHeapCount * slotSize;
	}

	int bytes = forSlots < forChunks ? forSlots : forChunks;
	xsResult = xsInteger(bytes > 0 ? bytes : 0);
}
