// Binds the class NativeEdgeLatch to a board's interrupts.
#include "edges.h"
#include "serial.h"

static xsSlot latch;
static bool latchIsOpen;

volatile bool glowbus_edge_interrupted;

// An interrupt between the test and the store loses nothing, since the caller goes on to look at every pin.
static bool takeInterrupt(void)
{
	if (!glowbus_edge_interrupted)
		return false;
	glowbus_edge_interrupted = false;
	return true;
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
	xsmcSetBoolean(xsResult, glowbus_edges_watch(xsmcToInteger(xsArg(0)), xsmcTest(xsArg(1))));
}

void glowbus_latch_take(xsMachine *the)
{
	xsmcSetInteger(xsResult, glowbus_edges_take(xsmcToInteger(xsArg(0))));
}

void glowbus_latch_take_interrupt(xsMachine *the)
{
	xsmcSetBoolean(xsResult, takeInterrupt());
}

void glowbus_edges_deliver(xsMachine *the)
{
	if (takeInterrupt() && latchIsOpen)
		glowbus_call_on_readable(the, &latch);
}
