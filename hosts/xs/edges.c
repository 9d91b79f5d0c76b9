// Binds the class NativeEdgeLatch to a board's interrupts.
#include "edges.h"
#include "serial.h"

static xsSlot latch;
static bool latchIsOpen;

// On a board that does not define these, pins are only polled.
__attribute__((weak)) void glowbus_edges_watch(int pin, bool watched) {}

__attribute__((weak)) int glowbus_edges_take(int pin)
{
	return 0;
}

void glowbus_latch_open(xsMachine *the)
{
	if (latchIsOpen)
		xsForget(latch);
	latchIsOpen = true;
	latch = xsThis;
	xsRemember(latch);
}

void glowbus_latch_watch(xsMachine *the)
{
	glowbus_edges_watch(xsmcToInteger(xsArg(0)), xsmcTest(xsArg(1)));
}

void glowbus_latch_take(xsMachine *the)
{
	xsmcSetInteger(xsResult, glowbus_edges_take(xsmcToInteger(xsArg(0))));
}

void glowbus_edges_deliver(xsMachine *the)
{
	if (latchIsOpen)
		glowbus_call_on_readable(the, &latch);
}
