// What the Pico's C files need from each other.
#ifndef GLOWBUS_PICO_HOST_H
#define GLOWBUS_PICO_HOST_H

#include "xsmc.h"

// Tells the console of bytes that have arrived. Called at each turn of the event loop.
void glowbus_usb_service(xsMachine *the);

// Waits briefly for output to reach the PC.
void glowbus_usb_drain(void);

#endif
