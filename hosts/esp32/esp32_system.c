// The ESP32's watchdog, start counter and bus recovery.
#include "xsmc.h"
#include "xsHost.h"

#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "driver/uart.h"
#include "esp_attr.h"
#include "esp_mac.h"
#include "esp_system.h"
#include "esp_timer.h"

#define WATCHDOG_US (8 * 1000 * 1000)
#define DRAIN_MS 200

// RTC memory outlives a reboot. After a power cut it holds noise, which the inverted copy exposes.
static RTC_NOINIT_ATTR uint32_t failedStarts;
static RTC_NOINIT_ATTR uint32_t failedStartsInverted;

// The low 31 bits of the factory's MAC address.
void glowbus_serial_number(xsMachine *the)
{
	uint8_t mac[8] = { 0 };

	esp_efuse_mac_get_default(mac);
	xsmcSetInteger(xsResult, (mac[2] & 0x7f) << 24 | mac[3] << 16 | mac[4] << 8 | mac[5]);
}

void glowbus_get_failed_starts(xsMachine *the)
{
	xsmcSetInteger(xsResult, failedStarts == ~failedStartsInverted ? failedStarts : 0);
}

void glowbus_set_failed_starts(xsMachine *the)
{
	failedStarts = xsmcToInteger(xsArg(0));
	failedStartsInverted = ~failedStarts;
}

static void onStarved(void *unused)
{
	esp_restart();
}

// The SDK builds without the task watchdog. This timer's task outranks the XS task, so it fires when that hangs.
void glowbus_feed_watchdog(xsMachine *the)
{
	static esp_timer_handle_t timer;
	const esp_timer_create_args_t settings = { .callback = onStarved, .name = "watchdog" };

	if (timer)
		esp_timer_stop(timer);
	else if (esp_timer_create(&settings, &timer) != ESP_OK)
		xsUnknownError("cannot start the watchdog");
	esp_timer_start_once(timer, WATCHDOG_US);
}

void glowbus_reboot(xsMachine *the)
{
	uart_wait_tx_done(UART_NUM_0, pdMS_TO_TICKS(DRAIN_MS));
	esp_restart();
}

// The driver's reset clocks a bus free. The SDK does not tell which controller has which pins, and a reset
// does an idle bus no harm, so each gets one.
void glowbus_free_bus(xsMachine *the)
{
	bool cleared = false;

	if (!gpio_get_level(xsmcToInteger(xsArg(0)))) {
		for (int controller = 0; controller < I2C_NUM_MAX; controller++) {
			i2c_master_bus_handle_t bus;
			if (i2c_master_get_bus_handle(controller, &bus) == ESP_OK && i2c_master_bus_reset(bus) == ESP_OK)
				cleared = true;
		}
	}
	xsmcSetBoolean(xsResult, cleared);
}
