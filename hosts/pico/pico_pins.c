// Corrections to how the SDK's SPI and Digital classes set their pins up. The manifest routes the calls here.
#include "xsmc.h"
#include "xsHost.h"
#include "modSPI.h"

#include "hardware/clocks.h"
#include "hardware/gpio.h"

// The SPI controller's prescaler and divider at their largest (RP2040 data sheet 4.4.2.3).
#define MAX_SPI_DIVISOR (254 * 256)

void __real_modSPIInit(modSPIConfiguration config);

void __wrap_modSPIInit(modSPIConfiguration config)
{
	// Below this rate the Pico SDK overflows the prescaler.
	uint32_t slowestHz = clock_get_hz(clk_peri) / MAX_SPI_DIVISOR + 1;
	config->hz = MAX(config->hz, slowestHz);

	// The SDK releases chip select before it has noted the pin's number, and so drives pin 0 high.
	bool level = gpio_get_out_level(0);
	__real_modSPIInit(config);
	gpio_put(0, level);
}

void __real_gpio_init_mask(uint pins);

// The SDK sets the pulls only of an input that asks for one, so any other would keep its power-up pull-down.
void __wrap_gpio_init_mask(uint pins)
{
	for (uint pin = 0; pin < MIN(NUM_BANK0_GPIOS, 32); pin++)
		if (pins & (1u << pin))
			gpio_disable_pulls(pin);
	__real_gpio_init_mask(pins);
}
