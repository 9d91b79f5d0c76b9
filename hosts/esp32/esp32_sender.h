// What the background senders share with the two kinds of bus. drivers/common/sender.ts describes a sender.
#ifndef GLOWBUS_ESP32_SENDER_H
#define GLOWBUS_ESP32_SENDER_H

#include <stdint.h>

typedef enum {
	TRANSFER_SENT,
	// The rest of the batch can still go to the other addresses.
	TRANSFER_FAILED,
	TRANSFER_BUS_HUNG,
} TransferResult;

typedef struct {
	int clockPin;
	// On I2C the data pin, and on SPI the select pin.
	int otherPin;
	uint32_t hz;
	int timeoutMs;
} SenderWires;

// Each makes one transfer of a batch, in the sender's task.
TransferResult glowbus_i2c_transfer(const SenderWires *wires, uint8_t address, const uint8_t *bytes, uint32_t count);
TransferResult glowbus_spi_transfer(const SenderWires *wires, uint8_t address, const uint8_t *bytes, uint32_t count);

// Waits for the batches on both I2C buses, and lets no other start until the release. Any task may call these.
void glowbus_hold_i2c_senders(void);
void glowbus_release_i2c_senders(void);

// Waits for every batch. Only the XS task starts one, so for that task the wires stay quiet afterwards.
void glowbus_finish_senders(void);

#endif
