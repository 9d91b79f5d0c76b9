// What the Pico's C files need from each other.
#ifndef GLOWBUS_PICO_HOST_H
#define GLOWBUS_PICO_HOST_H

#include <stdbool.h>

#include "xsmc.h"

// For an interrupt that has work for the event loop. It ends the core's sleep even while a frame goes out.
void glowbus_wake_event_loop(void);

// Whether a frame is going out.
bool glowbus_i2c_is_sending(void);
bool glowbus_spi_is_sending(void);

// Tells the console of bytes that have arrived. Called at each turn of the event loop.
void glowbus_usb_service(xsMachine *the);

// Waits briefly for output to reach the PC.
void glowbus_usb_drain(void);

// Lets the SPI transfer that is under way end, and starts no other. It works in any interrupt.
void glowbus_spi_stop_sending(void);

#endif
