// Lets the background sender use the device that the SDK's SPI class has opened, and so the same clock. The manifest
// has that class call the two glowbus_spi_ functions in place of the SDK's own.
#include "esp32_sender.h"

#include <string.h>

#include "modSPI.h"

#include "driver/gpio.h"
#include "esp_attr.h"

#define LONGEST_TRANSFER_BYTES 256
// A transfer that is over within this time is polled, because an interrupt and two task switches would take as long.
#define POLLING_US 40

// The SDK gives the controller's pins to the first instance, so a later one cannot be the chain's.
static modSPIConfiguration chain;

void glowbus_spi_init(modSPIConfiguration config)
{
	modSPIInit(config);
	if (!chain)
		chain = config;
}

void glowbus_spi_uninit(modSPIConfiguration config)
{
	glowbus_finish_senders();
	if (chain == config)
		chain = NULL;
	modSPIUninit(config);
}

TransferResult glowbus_spi_transfer(const SenderWires *wires, uint8_t address, const uint8_t *bytes, uint32_t count)
{
	// The driver would allocate a copy of bytes that do not start at a word.
	static DMA_ATTR uint8_t aligned[LONGEST_TRANSFER_BYTES];
	spi_transaction_t transaction = { .length = 8 * count, .tx_buffer = aligned };
	bool isBrief = transaction.length * 1000000 / wires->hz <= POLLING_US;

	if (!chain || !chain->spi_dev || chain->clock_pin != wires->clockPin)
		return TRANSFER_BUS_HUNG;
	memcpy(aligned, bytes, count);
	gpio_set_level(wires->otherPin, 0);
	// After a failure the select line stays low, so that no chip latches half a frame.
	if ((isBrief ? spi_device_polling_transmit : spi_device_transmit)(chain->spi_dev, &transaction) != ESP_OK)
		return TRANSFER_BUS_HUNG;
	gpio_set_level(wires->otherPin, 1);
	return TRANSFER_SENT;
}
