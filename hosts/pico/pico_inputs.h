#ifndef GLOWBUS_PICO_INPUTS_H
#define GLOWBUS_PICO_INPUTS_H

#include "xsmc.h"

// Tells the firmware of an edge that has interrupted. Called at each turn of the event loop.
void glowbus_edges_service(xsMachine *the);

#endif
