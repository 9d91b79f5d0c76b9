// What the C files of the ESP32 host call in each other.
#ifndef GLOWBUS_ESP32_HOST_H
#define GLOWBUS_ESP32_HOST_H

#include <stdbool.h>
#include <stdint.h>

// One of the ports that carry the console. Only `drain` blocks.
typedef struct {
	bool (*open)(int baud);
	// Each returns how many bytes it has moved.
	uint32_t (*read)(uint8_t *into, uint32_t room);
	uint32_t (*write)(const uint8_t *bytes, uint32_t count);
	// Waits until the output has been sent, but no longer than this.
	void (*drain)(uint32_t limitMs);
} ConsolePort;

extern const ConsolePort glowbus_uart_port;
// Only where the chip has a USB Serial/JTAG controller.
extern const ConsolePort glowbus_usb_port;

// A port calls one of these when input has arrived, and the event loop then has the console read it.
void glowbus_announce_input(void);
void glowbus_announce_input_from_isr(void);
// The same, when input has been lost as well.
void glowbus_announce_overflow(void);

// Gives the console's last output time to leave, before a restart.
void glowbus_drain_console(void);

#endif
