// The console's port in mcsim: the standard input and output of its process, which the SDK does not expose.
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>
#include "xsmc.h"

// The smallest PIPE_BUF that POSIX allows: a pipe that is ready takes this much without blocking.
#define MAX_WRITE_BYTES 512

// The descriptors are shared with a shell, so they are polled, and never switched to non-blocking.
static int is_ready(int descriptor, short event)
{
	struct pollfd request = { descriptor, event, 0 };
	return poll(&request, 1, 0) > 0 && (request.revents & event);
}

// Reads into a byte view, and returns the count.
void glowbus_stdio_read(xsMachine *the)
{
	void *bytes;
	xsUnsignedValue room;
	xsmcGetBufferWritable(xsArg(0), &bytes, &room);
	ssize_t count = is_ready(STDIN_FILENO, POLLIN) ? read(STDIN_FILENO, bytes, room) : 0;
	xsmcSetInteger(xsResult, count > 0 ? count : 0);
}

// Writes from a byte view, and returns the count.
void glowbus_stdio_write(xsMachine *the)
{
	void *bytes;
	xsUnsignedValue length;
	xsmcGetBufferReadable(xsArg(0), &bytes, &length);
	if (length > MAX_WRITE_BYTES)
		length = MAX_WRITE_BYTES;
	ssize_t count = is_ready(STDOUT_FILENO, POLLOUT) ? write(STDOUT_FILENO, bytes, length) : 0;
	xsmcSetInteger(xsResult, count > 0 ? count : 0);
}

// Set by `glowbus build mcsim --run` when it passes a person's keys on as they are typed.
void glowbus_stdio_is_human(xsMachine *the)
{
	xsmcSetBoolean(xsResult, getenv("GLOWBUS_RAW_KEYS") != NULL);
}
