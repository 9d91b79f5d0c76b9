// What the Pico's C files need from each other.
#ifndef GLOWBUS_PICO_HOST_H
#define GLOWBUS_PICO_HOST_H

#include "xsmc.h"

// Tells the console of bytes that have arrived. Called at each turn of the event loop.
void glowbus_usb_service(xsMachine *the);

// Waits briefly for output to reach the PC.
void glowbus_usb_drain(void);

// Lets the SPI transfer that is under way end, and starts no other. It works in any interrupt.
void glowbus_spi_stop_sending(void);

#endif
