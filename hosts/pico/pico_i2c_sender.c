// Sends a batch of I2C writes from the controller's interrupt. The SDK's I2C class takes the controller for its
// own, so a sender borrows it, and every blocking call first waits and gets it back as it was.
#include "batch.h"
#include "pico_host.h"
#include "pico_i2c.h"

#include "hardware/gpio.h"
#include "hardware/irq.h"
#include "hardware/sync.h"
#include "hardware/timer.h"

#define NO_FAILURE (-1)
#define ADDRESS_COUNT 128
#define CLOCKS_PER_BYTE 9
// The FIFO is filled up when it holds this few bytes, which is time enough for any other interrupt.
#define FIFO_LOW_WATER 4
// After a STOP the controller is idle within a clock. This many is a hung bus.
#define DISABLE_CLOCKS 4
// It goes before USB, whose handler can take as long as several bytes.
#define IRQ_PRIORITY 0x40

typedef struct {
	i2c_inst_t *i2c;
	uint32_t pins, hz, timeoutUs, disableUs;

	// How the SDK had the controller, while the sender has it.
	bool borrowed;
	uint32_t sdkPins, sdkHz;

	volatile bool busy;
	// The next byte to queue, the end of its transfer, and the end of the batch.
	const uint8_t *volatile next;
	const uint8_t *transferEnd, *batchEnd;
	uint8_t address;

	volatile bool anyFailed;
	uint32_t failedAddresses[ADDRESS_COUNT / 32];
	uint8_t batch[BATCH_BYTES];
} Sender;

static Sender senders[NUM_I2CS];

static __force_inline bool hasFailed(const Sender *sender, uint address)
{
	return sender->failedAddresses[address / 32] >> address % 32 & 1;
}

static __force_inline void noteFailure(Sender *sender, uint address)
{
	sender->failedAddresses[address / 32] |= 1u << address % 32;
	sender->anyFailed = true;
}

// Disabling also empties the FIFO, so no byte of one transfer can go to the address of the next.
static bool __not_in_flash_func(disableController)(const Sender *sender)
{
	i2c_hw_t *hw = sender->i2c->hw;
	uint32_t startUs = time_us_32();
	hw->enable = 0;
	while (hw->enable_status & I2C_IC_ENABLE_STATUS_IC_EN_BITS)
		if (time_us_32() - startUs > sender->disableUs)
			return !(hw->enable_status & I2C_IC_ENABLE_STATUS_IC_EN_BITS);
	return true;
}

static void __not_in_flash_func(fillFifo)(Sender *sender)
{
	i2c_hw_t *hw = sender->i2c->hw;
	const uint8_t *next = sender->next, *last = sender->transferEnd - 1;
	int room = FIFO_DEPTH - hw->txflr;
	for (; room > 0 && next < last; room--)
		hw->data_cmd = *next++;
	if (room > 0 && next == last)
		hw->data_cmd = *next++ | I2C_IC_DATA_CMD_STOP_BITS;
	sender->next = next;
	hw->intr_mask = next > last ? STOPPED | ABORTED : STOPPED | ABORTED | TX_EMPTY;
}

// If the controller will not stop, the batch stays busy, and whoever waits for it gives up in the end.
static void __not_in_flash_func(beginNextTransfer)(Sender *sender)
{
	i2c_hw_t *hw = sender->i2c->hw;
	const uint8_t *transfer = sender->transferEnd;
	while (transfer < sender->batchEnd && hasFailed(sender, transfer[TRANSFER_ADDRESS]))
		transfer += TRANSFER_HEADER + transfer[TRANSFER_COUNT];
	hw->intr_mask = 0;
	if (transfer == sender->batchEnd) {
		sender->busy = false;
		return;
	}
	sender->address = transfer[TRANSFER_ADDRESS];
	sender->next = transfer + TRANSFER_HEADER;
	sender->transferEnd = transfer + TRANSFER_HEADER + transfer[TRANSFER_COUNT];
	if (!disableController(sender))
		return;
	hw->tar = sender->address;
	hw->enable = I2C_IC_ENABLE_ENABLE_BITS;
	(void)hw->clr_intr;
	fillFifo(sender);
}

static void __not_in_flash_func(serveInterrupt)(Sender *sender)
{
	i2c_hw_t *hw = sender->i2c->hw;
	// The interrupt can still be pending after its cause was masked.
	if (!hw->intr_mask)
		return;
	uint32_t flags = hw->raw_intr_stat;
	if (flags & STOPPED) {
		if (flags & ABORTED || sender->next != sender->transferEnd || hw->txflr)
			noteFailure(sender, sender->address);
		beginNextTransfer(sender);
	}
	// A refused byte empties the FIFO, which then takes nothing, and the controller sends a STOP by itself.
	else if (flags & ABORTED)
		hw->intr_mask = STOPPED;
	else
		fillFifo(sender);
}

static void __not_in_flash_func(onInterrupt0)(void) { serveInterrupt(&senders[0]); }
static void __not_in_flash_func(onInterrupt1)(void) { serveInterrupt(&senders[1]); }

// The pins that are joined to the controller. Every second pair of pins belongs to it (RP2040 data sheet, 2.19.2).
static uint32_t routedPins(i2c_inst_t *i2c)
{
	uint32_t pins = 0;
	for (uint pin = 0; pin < MIN(NUM_BANK0_GPIOS, 32); pin++)
		if ((pin >> 1 & 1) == i2c_get_index(i2c) && gpio_get_function(pin) == GPIO_FUNC_I2C)
			pins |= 1u << pin;
	return pins;
}

static void reroutePins(uint32_t from, uint32_t to)
{
	for (uint pin = 0; (from ^ to) >> pin; pin++)
		if ((from ^ to) >> pin & 1)
			gpio_set_function(pin, to >> pin & 1 ? GPIO_FUNC_I2C : GPIO_FUNC_NULL);
}

// A blocking write wants TX_EMPTY once its last byte has left the wire, and a sender as soon as the FIFO runs low.
static void setFifoSignal(const Sender *sender, bool forBackground)
{
	i2c_hw_t *hw = sender->i2c->hw;
	disableController(sender);
	hw->con = (hw->con & ~I2C_IC_CON_TX_EMPTY_CTRL_BITS) | (forBackground ? 0 : I2C_IC_CON_TX_EMPTY_CTRL_BITS);
	hw->tx_tl = forBackground ? FIFO_LOW_WATER : 0;
	hw->enable = I2C_IC_ENABLE_ENABLE_BITS;
}

// The SDK may have the controller off, or at another device's rate or on its pins, or in an app's open transfer.
static void borrowController(Sender *sender)
{
	i2c_inst_t *i2c = sender->i2c;
	sender->sdkHz = glowbus_i2c_hz(i2c);
	sender->sdkPins = routedPins(i2c);
	if (sender->sdkHz && i2c->restart_on_next)
		glowbus_i2c_abort(i2c);
	if (sender->sdkHz != sender->hz)
		glowbus_i2c_configure(i2c, sender->hz);
	reroutePins(sender->sdkPins, sender->pins);
	setFifoSignal(sender, true);
	sender->borrowed = true;
	irq_set_enabled(I2C0_IRQ + i2c_get_index(i2c), true);
}

static void returnController(Sender *sender)
{
	i2c_inst_t *i2c = sender->i2c;
	irq_set_enabled(I2C0_IRQ + i2c_get_index(i2c), false);
	sender->borrowed = false;
	setFifoSignal(sender, false);
	(void)i2c->hw->clr_intr;
	if (sender->sdkHz && sender->sdkHz != sender->hz)
		glowbus_i2c_configure(i2c, sender->sdkHz);
	reroutePins(sender->pins, sender->sdkPins);
}

// Fails the transfer that hangs and all that are left, unless the batch has moved on from `stuckAt` after all.
static void giveUp(Sender *sender, const uint8_t *stuckAt)
{
	uint32_t interrupts = save_and_disable_interrupts();
	bool hangs = sender->busy && sender->next == stuckAt;
	if (hangs)
		sender->i2c->hw->intr_mask = 0;
	restore_interrupts(interrupts);
	if (!hangs)
		return;

	noteFailure(sender, sender->address);
	for (const uint8_t *at = sender->transferEnd; at < sender->batchEnd; at += TRANSFER_HEADER + at[TRANSFER_COUNT])
		noteFailure(sender, at[TRANSFER_ADDRESS]);
	glowbus_i2c_abort(sender->i2c);
	sender->busy = false;
	returnController(sender);
}

// Only time without progress counts. While flash is written, interrupts are off and the controller holds the clock.
static void __not_in_flash_func(awaitBatch)(Sender *sender)
{
	while (sender->busy) {
		const uint8_t *seen = sender->next;
		uint32_t sinceUs = time_us_32();
		while (sender->busy && sender->next == seen)
			if (time_us_32() - sinceUs > sender->timeoutUs)
				giveUp(sender, seen);
	}
}

bool glowbus_i2c_is_sending(void)
{
	return senders[0].busy || senders[1].busy;
}

void glowbus_i2c_end_background(i2c_inst_t *i2c)
{
	Sender *sender = &senders[i2c_get_index(i2c)];
	awaitBatch(sender);
	if (sender->borrowed)
		returnController(sender);
}

// Each of these takes the controller's number as its last argument.
static Sender *senderOf(xsMachine *the)
{
	return &senders[xsmcToInteger(xsArg(xsmcArgc - 1)) & 1];
}

// The arguments are (data, clock, hz, timeoutMs, controller).
void glowbus_i2c_sender_open(xsMachine *the)
{
	Sender *sender = senderOf(the);
	uint controller = sender - senders;
	if (sender->i2c)
		xsUnknownError("the I2C controller is in use");
	sender->pins = 1u << xsmcToInteger(xsArg(0)) | 1u << xsmcToInteger(xsArg(1));
	sender->hz = xsmcToInteger(xsArg(2));
	sender->timeoutUs = xsmcToInteger(xsArg(3)) * 1000;
	sender->disableUs = DISABLE_CLOCKS * 1000000 / sender->hz + 1;
	sender->i2c = i2c_get_instance(controller);
	irq_set_exclusive_handler(I2C0_IRQ + controller, controller ? onInterrupt1 : onInterrupt0);
	irq_set_priority(I2C0_IRQ + controller, IRQ_PRIORITY);
}

// The arguments are (batch, length, controller).
void glowbus_i2c_sender_send(xsMachine *the)
{
	Sender *sender = senderOf(the);
	uint32_t length;
	const uint8_t *bytes = glowbus_argument_batch(the, &length);
	if (!sender->i2c)
		xsUnknownError("the sender is closed");
	awaitBatch(sender);
	memcpy(sender->batch, bytes, length);
	sender->transferEnd = sender->batch;
	sender->batchEnd = sender->batch + length;

	// The controller comes out of its reset with interrupts unmasked.
	uint32_t interrupts = save_and_disable_interrupts();
	if (!sender->borrowed)
		borrowController(sender);
	sender->busy = true;
	beginNextTransfer(sender);
	restore_interrupts(interrupts);
	xsmcSetInteger(xsResult, glowbus_wire_ms(length * CLOCKS_PER_BYTE, sender->hz));
}

void glowbus_i2c_sender_finish(xsMachine *the)
{
	Sender *sender = senderOf(the);
	if (sender->i2c)
		glowbus_i2c_end_background(sender->i2c);
}

void glowbus_i2c_sender_take_failure(xsMachine *the)
{
	Sender *sender = senderOf(the);
	xsmcSetInteger(xsResult, NO_FAILURE);
	if (!sender->anyFailed)
		return;
	glowbus_i2c_end_background(sender->i2c);
	for (uint address = 0; address < ADDRESS_COUNT; address++) {
		if (!hasFailed(sender, address))
			continue;
		sender->failedAddresses[address / 32] &= ~(1u << address % 32);
		xsmcSetInteger(xsResult, address);
		return;
	}
	sender->anyFailed = false;
}

void glowbus_i2c_sender_close(xsMachine *the)
{
	glowbus_i2c_sender_finish(the);
	memset(senderOf(the), 0, sizeof(Sender));
}
