// What the boards' serial ports share.
#ifndef GLOWBUS_SERIAL_H
#define GLOWBUS_SERIAL_H

#include "xsmc.h"
#include "mc.xs.h"

// The bytes that the arguments (buffer, from, to) name. The pointer holds until XS next allocates.
static inline uint8_t *glowbus_argument_bytes(xsMachine *the, int writable, uint32_t *count)
{
	int from = xsmcToInteger(xsArg(1)), to = xsmcToInteger(xsArg(2));
	void *bytes;
	xsUnsignedValue length;

	if (writable)
		xsmcGetBufferWritable(xsArg(0), &bytes, &length);
	else
		xsmcGetBufferReadable(xsArg(0), &bytes, &length);
	if (from < 0 || to < from || (xsUnsignedValue)to > length)
		xsRangeError("range outside the buffer");
	*count = to - from;
	return (uint8_t *)bytes + from;
}

// Calls the port's `onReadable`, if it has one. Only for the event loop.
static inline void glowbus_call_on_readable(xsMachine *the, xsSlot *port)
{
	xsBeginHost(the);
	xsmcVars(1);
	xsVar(0) = xsAccess(*port);
	xsmcGet(xsResult, xsVar(0), xsID_onReadable);
	if (xsmcTest(xsResult))
		xsCallFunction0(xsResult, xsVar(0));
	xsEndHost(the);
}

#endif
