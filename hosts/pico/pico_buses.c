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

int __real_i2c_write_blocking_until(i2c_inst_t *, uint8_t, const uint8_t *, size_t, bool, absolute_time_t);

// The SDK takes a write that was cut short by a refused data byte for a success.
int __wrap_i2c_write_blocking_until(
	i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool noStop, absolute_time_t until)
{
	int sent = __real_i2c_write_blocking_until(i2c, address, bytes, count, noStop, until);
	return sent == (int)count ? sent : PICO_ERROR_GENERIC;
}

void __real_modSPIInit(modSPIConfiguration config);

// The SDK releases chip select before it has noted the pin's number, and so drives pin 0 high.
void __wrap_modSPIInit(modSPIConfiguration config)
{
	bool level = gpio_get_out_level(0);
	__real_modSPIInit(config);
	gpio_put(0, level);
}
