// What the SDK's I2C and SPI classes leave undone on a Pico. The manifest routes the __wrap_ functions here.
#include "xsmc.h"
#include "xsHost.h"
#include "modSPI.h"

#include "hardware/gpio.h"
#include "hardware/i2c.h"

// 100 kHz, which every device follows.
#define HALF_CLOCK_US 5
// A device lets go of SDA within nine clocks (I2C specification UM10204, 3.1.16 "Bus clear").
#define CLEARING_CLOCKS 9

// Open drain: the pin is driven low, or left to its pull-up.
static void setLine(uint pin, bool high)
{
	gpio_set_dir(pin, high ? GPIO_IN : GPIO_OUT);
	busy_wait_us_32(HALF_CLOCK_US);
}

static bool isHeldLow(uint pin)
{
	if (gpio_get(pin))
		return false;
	// Until a device is opened on it, the pin has its power-up pull-down.
	gpio_pull_up(pin);
	busy_wait_us_32(10 * HALF_CLOCK_US);
	return !gpio_get(pin);
}

void glowbus_free_bus(xsMachine *the)
{
	uint data = xsmcToInteger(xsArg(0)), clock = xsmcToInteger(xsArg(1)), hz = xsmcToInteger(xsArg(2));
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
	// A START and a STOP. Another clock could have a device that was sending take SDA again.
	setLine(data, false);
	setLine(data, true);

	// The controller may still be in the transfer that hung.
	i2c_init(i2c_get_instance((data >> 1) & 1), hz);
	gpio_set_function(data, function);
	gpio_set_function(clock, function);
}

// The flags of IC_RAW_INTR_STAT (RP2040 data sheet 4.3.17).
#define ABORTED I2C_IC_RAW_INTR_STAT_TX_ABRT_BITS
#define SHIFTED_OUT I2C_IC_RAW_INTR_STAT_TX_EMPTY_BITS
#define STOPPED I2C_IC_RAW_INTR_STAT_STOP_DET_BITS

static bool awaitFlag(i2c_hw_t *hw, uint32_t flag, absolute_time_t until)
{
	while (!(hw->raw_intr_stat & flag))
		if (time_reached(until))
			return false;
	return true;
}

// In place of the Pico SDK's write, which waits for each byte to leave before it queues the next, and which
// Moddable takes for a success when a refused data byte has cut it short. This one keeps the FIFO fed.
int __wrap_i2c_write_blocking_until(
	i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool noStop, absolute_time_t until)
{
	if (count == 0)
		return 0;
	i2c_hw_t *hw = i2c->hw;
	uint32_t flags = i2c->restart_on_next ? I2C_IC_DATA_CMD_RESTART_BITS : 0;
	i2c->restart_on_next = noStop;
	hw->enable = 0;
	hw->tar = address;
	hw->enable = 1;
	// A read leaves its STOP flagged.
	(void)hw->clr_stop_det;

	for (size_t left = count; left > 0 && !(hw->raw_intr_stat & ABORTED); flags = 0) {
		while (!(hw->status & I2C_IC_STATUS_TFNF_BITS))
			if (time_reached(until))
				return PICO_ERROR_TIMEOUT;
		if (--left == 0 && !noStop)
			flags |= I2C_IC_DATA_CMD_STOP_BITS;
		hw->data_cmd = flags | *bytes++;
	}
	// An abort empties the FIFO, and ends with a STOP whether one was asked for or not.
	bool ended = awaitFlag(hw, SHIFTED_OUT, until);
	if (ended && (!noStop || hw->raw_intr_stat & ABORTED))
		ended = awaitFlag(hw, STOPPED, until);
	bool aborted = hw->raw_intr_stat & ABORTED;
	(void)hw->clr_tx_abrt;
	(void)hw->clr_stop_det;
	return !ended ? PICO_ERROR_TIMEOUT : aborted ? PICO_ERROR_GENERIC : (int)count;
}

void __real_modSPIInit(modSPIConfiguration config);

// The SDK releases chip select before it has noted the pin's number, and so drives pin 0 high.
void __wrap_modSPIInit(modSPIConfiguration config)
{
	bool level = gpio_get_out_level(0);
	__real_modSPIInit(config);
	gpio_put(0, level);
}
