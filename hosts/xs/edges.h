// The latch that catches a pin's edges between two polls. The SDK's Digital class cannot serve: on a Pico it stops
// calling back for good when its pool of messages overflows, or when any one pin is closed.
#ifndef GLOWBUS_EDGES_H
#define GLOWBUS_EDGES_H

#include <stdbool.h>

#include "xsmc.h"

// The same as in runner/board.ts.
#define GLOWBUS_EDGE_ROSE 1
#define GLOWBUS_EDGE_FELL 2

// Each board defines these two. The pin is open as an input. It returns false for one that cannot be watched.
bool glowbus_edges_watch(int pin, bool watched);
// The edges since the last call. A pin interrupts once between two calls, so that noise cannot take the processor.
int glowbus_edges_take(int pin);

// A board's interrupt sets this, and its event loop then calls the function.
extern volatile bool glowbus_edge_interrupted;
void glowbus_edges_deliver(xsMachine *the);

#endif
