// What identifies an ESP32, and the recovery of a stuck I2C bus.
#include "xsmc.h"
#include "xsHost.h"

#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "esp_mac.h"
#include "sdkconfig.h"

// The chip that the image is compiled for, such as "esp32s3".
void glowbus_esp32_variant(xsMachine *the)
{
	xsmcSetStringX(xsResult, CONFIG_IDF_TARGET);
}

// The low 31 bits of the factory's MAC address.
void glowbus_serial_number(xsMachine *the)
{
	uint8_t mac[8] = { 0 };

	esp_efuse_mac_get_default(mac);
	xsmcSetInteger(xsResult, (mac[2] & 0x7f) << 24 | mac[3] << 16 | mac[4] << 8 | mac[5]);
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
