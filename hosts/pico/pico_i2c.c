// Blocking I2C on a Pico: transfers that leave the controller idle however they end, and clearing a stuck bus.
// The manifest routes the Pico SDK's calls to the __wrap_ functions. The controller is described in the RP2040
// data sheet, 4.3, and the RP2350 has the same one.
#include "pico_i2c.h"
#include "xsmc.h"
#include "xsHost.h"

#include "hardware/gpio.h"

// An abort finishes the byte in hand, and perhaps its address, and then sends a STOP.
#define ABORT_CLOCKS 20

// Clearing a bus runs at 100 kHz, which every device follows.
#define HALF_CLOCK_US 5
// A device lets go of SDA within nine clocks (UM10204, 3.1.16 "Bus clear").
#define CLEARING_CLOCKS 9

// The rate that each controller is set to, or 0 while it is off.
static uint controllerHz[NUM_I2CS];

static uint divideRoundingUp(uint dividend, uint divisor)
{
	return (dividend + divisor - 1) / divisor;
}

static absolute_time_t timeAfterAbort(i2c_inst_t *i2c)
{
	return make_timeout_time_us(divideRoundingUp(ABORT_CLOCKS * 1000000, controllerHz[i2c_get_index(i2c)]));
}

// The address and the timing can only be set while the controller is disabled, and that takes effect late.
static bool disableController(i2c_hw_t *hw, absolute_time_t until)
{
	hw->enable = 0;
	while (hw->enable_status & I2C_IC_ENABLE_STATUS_IC_EN_BITS)
		if (time_reached(until))
			return false;
	return true;
}

uint __real_i2c_init(i2c_inst_t *i2c, uint hz);

void glowbus_i2c_configure(i2c_inst_t *i2c, uint hz)
{
	__real_i2c_init(i2c, hz);
	controllerHz[i2c_get_index(i2c)] = hz;

	i2c_hw_t *hw = i2c->hw;
	disableController(hw, timeAfterAbort(i2c));
	glowbus_i2c_set_timing(hw, hz);
	hw->enable = I2C_IC_ENABLE_ENABLE_BITS;
}

uint glowbus_i2c_hz(i2c_inst_t *i2c)
{
	return controllerHz[i2c_get_index(i2c)];
}

uint __wrap_i2c_init(i2c_inst_t *i2c, uint hz)
{
	glowbus_i2c_end_background(i2c);
	glowbus_i2c_configure(i2c, hz);
	return hz;
}

void __real_i2c_deinit(i2c_inst_t *i2c);

// The SDK switches one controller off whenever it turns to a device on the other.
void __wrap_i2c_deinit(i2c_inst_t *i2c)
{
	glowbus_i2c_end_background(i2c);
	controllerHz[i2c_get_index(i2c)] = 0;
	__real_i2c_deinit(i2c);
}

static bool awaitAnyFlag(i2c_hw_t *hw, uint32_t flags, absolute_time_t until)
{
	while (!(hw->raw_intr_stat & flags))
		if (time_reached(until))
			return false;
	return true;
}

// An abort never finishes while a device holds SCL low, so the controller is reset as well.
void glowbus_i2c_abort(i2c_inst_t *i2c)
{
	i2c->hw->enable = I2C_IC_ENABLE_ENABLE_BITS | I2C_IC_ENABLE_ABORT_BITS;
	awaitAnyFlag(i2c->hw, STOPPED, timeAfterAbort(i2c));
	glowbus_i2c_configure(i2c, controllerHz[i2c_get_index(i2c)]);
}

static int timeOut(i2c_inst_t *i2c)
{
	glowbus_i2c_abort(i2c);
	return PICO_ERROR_TIMEOUT;
}

// Waits for a frame that is going out, and returns the deadline moved on by that wait.
static absolute_time_t afterBackground(i2c_inst_t *i2c, absolute_time_t until)
{
	uint32_t startUs = time_us_32();
	glowbus_i2c_end_background(i2c);
	return delayed_by_us(until, time_us_32() - startUs);
}

// Returns false if the time runs out. `restart_on_next` means that the last transfer has kept the bus.
static bool beginTransfer(i2c_inst_t *i2c, uint8_t address, absolute_time_t until)
{
	i2c_hw_t *hw = i2c->hw;
	if (hw->tar != address) {
		// The controller cannot be disabled while it keeps the bus.
		if (i2c->restart_on_next)
			glowbus_i2c_abort(i2c);
		if (!disableController(hw, until))
			return false;
		hw->tar = address;
		hw->enable = I2C_IC_ENABLE_ENABLE_BITS;
	}
	// The controller flags any STOP that it sees, such as the one that clears a bus.
	if (!i2c->restart_on_next)
		(void)hw->clr_stop_det;
	return true;
}

// The bits of IC_DATA_CMD that put a repeated START before a transfer's first byte, and a STOP after its last.
static uint32_t framingBits(const i2c_inst_t *i2c, size_t index, size_t count, bool noStop)
{
	return (index == 0 && i2c->restart_on_next ? I2C_IC_DATA_CMD_RESTART_BITS : 0)
		| (index == count - 1 && !noStop ? I2C_IC_DATA_CMD_STOP_BITS : 0);
}

// Waits for the end of what is queued, and returns the count of bytes or an error.
static int finishTransfer(i2c_inst_t *i2c, size_t count, bool noStop, absolute_time_t until)
{
	i2c_hw_t *hw = i2c->hw;
	if (noStop && !awaitAnyFlag(hw, TX_EMPTY | ABORTED, until))
		return timeOut(i2c);
	// A byte that is refused aborts the transfer, which then ends with a STOP whether one was asked for or not.
	i2c->restart_on_next = noStop && !(hw->raw_intr_stat & ABORTED);
	if (i2c->restart_on_next)
		return count;
	if (!awaitAnyFlag(hw, STOPPED, until))
		return timeOut(i2c);
	if (!(hw->raw_intr_stat & ABORTED))
		return count;
	(void)hw->clr_tx_abrt;
	return PICO_ERROR_GENERIC;
}

// The Pico SDK's write waits for each byte to leave before it queues the next, and Moddable takes it for a
// success when a refused data byte has cut it short. This one keeps the FIFO fed, and fails.
int __wrap_i2c_write_blocking_until(
	i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool noStop, absolute_time_t until)
{
	if (count == 0)
		return 0;
	until = afterBackground(i2c, until);
	if (!beginTransfer(i2c, address, until))
		return timeOut(i2c);

	i2c_hw_t *hw = i2c->hw;
	for (size_t sent = 0; sent < count && !(hw->raw_intr_stat & ABORTED);) {
		if (hw->status & I2C_IC_STATUS_TFNF_BITS) {
			hw->data_cmd = framingBits(i2c, sent, count, noStop) | bytes[sent];
			sent++;
		}
		else if (time_reached(until))
			return timeOut(i2c);
	}
	return finishTransfer(i2c, count, noStop, until);
}

// The Pico SDK's read returns before its STOP, which the next write could then take for its own.
int __wrap_i2c_read_blocking_until(
	i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool noStop, absolute_time_t until)
{
	if (count == 0)
		return 0;
	until = afterBackground(i2c, until);
	if (!beginTransfer(i2c, address, until))
		return timeOut(i2c);

	i2c_hw_t *hw = i2c->hw;
	for (size_t asked = 0, received = 0; received < count && !(hw->raw_intr_stat & ABORTED);) {
		if (asked < count && asked - received < FIFO_DEPTH)
			hw->data_cmd = framingBits(i2c, asked++, count, noStop) | I2C_IC_DATA_CMD_CMD_BITS;
		else if (hw->status & I2C_IC_STATUS_RFNE_BITS)
			bytes[received++] = hw->data_cmd;
		else if (time_reached(until))
			return timeOut(i2c);
	}
	return finishTransfer(i2c, count, noStop, until);
}

// The line is open drain: the pin is driven low, or left to its pull-up.
static void setLine(uint pin, bool high)
{
	gpio_set_dir(pin, high ? GPIO_IN : GPIO_OUT);
	busy_wait_us_32(HALF_CLOCK_US);
}

static bool isHeldLow(uint pin)
{
	if (gpio_get(pin))
		return false;
	// Until a device is opened on it, the pin has its power-up pull-down. On an RP2350 its input is also off,
	// and setting a function, even the same one, switches it on.
	gpio_pull_up(pin);
	gpio_set_function(pin, gpio_get_function(pin));
	busy_wait_us_32(10 * HALF_CLOCK_US);
	return !gpio_get(pin);
}

void glowbus_free_bus(xsMachine *the)
{
	uint data = xsmcToInteger(xsArg(0)), clock = xsmcToInteger(xsArg(1)), hz = xsmcToInteger(xsArg(2));
	i2c_inst_t *i2c = i2c_get_instance((data >> 1) & 1);
	glowbus_i2c_end_background(i2c);
	bool stuck = isHeldLow(data);

	xsmcSetBoolean(xsResult, stuck);
	if (!stuck)
		return;

	gpio_function_t function = gpio_get_function(data);
	gpio_pull_up(clock);
	gpio_init(data);
	gpio_init(clock);
	for (int i = 0; i < CLEARING_CLOCKS && !gpio_get(data); i++) {
		setLine(clock, false);
		setLine(clock, true);
	}
	// This is a START and a STOP. After another clock, a device that was sending could take SDA again.
	setLine(data, false);
	setLine(data, true);

	// The controller may still be in the transfer that hung. It keeps its rate, which may be a slower device's.
	glowbus_i2c_configure(i2c, glowbus_i2c_hz(i2c) ? glowbus_i2c_hz(i2c) : hz);
	gpio_set_function(data, function);
	gpio_set_function(clock, function);
}
