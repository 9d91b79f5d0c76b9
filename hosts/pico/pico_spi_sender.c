// Sends a batch of SPI transfers by DMA, on the controller that the SDK's SPI class has set up. One channel feeds
// the controller and another takes what comes back. That one ends with the last bit, and its interrupt raises the
// select line and starts the next transfer.
#include "batch.h"
#include "pico_host.h"

#include "hardware/dma.h"
#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/spi.h"
#include "hardware/sync.h"

#define CLOCKS_PER_BYTE 8
// The SDK's audio takes the other DMA interrupt.
#define DMA_IRQ_INDEX 1
// The chips need their select line high for 40 ns between two frames (PCA9745B data sheet, tCS_HI).
#define DESELECT_CYCLES 16

static spi_inst_t *spi;
static uint selectPin, hz;
static int writeChannel, readChannel;

static volatile bool busy;
static const uint8_t *nextTransfer, *batchEnd;
static uint8_t batch[BATCH_BYTES];

static void __not_in_flash_func(beginNextTransfer)(void)
{
	if (nextTransfer == batchEnd) {
		busy = false;
		return;
	}
	const uint8_t *bytes = nextTransfer + TRANSFER_HEADER;
	uint count = nextTransfer[TRANSFER_COUNT];
	nextTransfer = bytes + count;
	gpio_put(selectPin, 0);
	dma_hw->ch[readChannel].al1_transfer_count_trig = count;
	dma_hw->ch[writeChannel].read_addr = (uintptr_t)bytes;
	dma_hw->ch[writeChannel].al1_transfer_count_trig = count;
}

static void __not_in_flash_func(onTransferDone)(void)
{
	dma_hw->ints1 = 1u << readChannel;
	// The last bit is read half a clock before the clock line falls.
	while (spi_get_hw(spi)->sr & SPI_SSPSR_BSY_BITS)
		tight_loop_contents();
	gpio_put(selectPin, 1);
	busy_wait_at_least_cycles(DESELECT_CYCLES);
	beginNextTransfer();
}

static void awaitBatch(void)
{
	while (busy)
		__wfe();
}

bool glowbus_spi_is_sending(void)
{
	return busy;
}

void glowbus_spi_stop_sending(void)
{
	if (!spi)
		return;
	irq_set_enabled(DMA_IRQ_NUM(DMA_IRQ_INDEX), false);
	dma_channel_wait_for_finish_blocking(readChannel);
}

static void setUpChannel(uint channel, bool writes)
{
	static uint8_t ignored;
	volatile void *data = &spi_get_hw(spi)->dr;
	dma_channel_config config = dma_channel_get_default_config(channel);
	channel_config_set_transfer_data_size(&config, DMA_SIZE_8);
	channel_config_set_dreq(&config, spi_get_dreq(spi, writes));
	channel_config_set_read_increment(&config, writes);
	channel_config_set_write_increment(&config, false);
	dma_channel_configure(channel, &config, writes ? data : &ignored, writes ? batch : data, 0, false);
}

// The arguments are (clock, select, hz). The clock pin tells the controller (RP2040 data sheet, 2.19.2).
void glowbus_spi_sender_open(xsMachine *the)
{
	if (spi)
		xsUnknownError("the SPI controller is in use");
	selectPin = xsmcToInteger(xsArg(1));
	hz = xsmcToInteger(xsArg(2));
	spi = xsmcToInteger(xsArg(0)) & 8 ? spi1 : spi0;
	writeChannel = dma_claim_unused_channel(true);
	readChannel = dma_claim_unused_channel(true);
	setUpChannel(writeChannel, true);
	setUpChannel(readChannel, false);
	dma_irqn_set_channel_enabled(DMA_IRQ_INDEX, readChannel, true);
	irq_set_exclusive_handler(DMA_IRQ_NUM(DMA_IRQ_INDEX), onTransferDone);
	irq_set_enabled(DMA_IRQ_NUM(DMA_IRQ_INDEX), true);
}

// The arguments are (batch, length). The SDK's blocking calls leave the receive FIFO empty, as this needs it.
void glowbus_spi_sender_send(xsMachine *the)
{
	uint32_t length;
	const uint8_t *bytes = glowbus_argument_batch(the, &length);
	if (!spi)
		xsUnknownError("the sender is closed");
	awaitBatch();
	memcpy(batch, bytes, length);
	nextTransfer = batch;
	batchEnd = batch + length;
	busy = true;
	// The DMA and its interrupt must find all of that in memory.
	__dmb();
	beginNextTransfer();
	xsmcSetInteger(xsResult, glowbus_wire_ms(length * CLOCKS_PER_BYTE, hz));
}

void glowbus_spi_sender_finish(xsMachine *the)
{
	awaitBatch();
}

void glowbus_spi_sender_close(xsMachine *the)
{
	if (!spi)
		return;
	awaitBatch();
	dma_irqn_set_channel_enabled(DMA_IRQ_INDEX, readChannel, false);
	dma_channel_unclaim(writeChannel);
	dma_channel_unclaim(readChannel);
	spi = NULL;
}
