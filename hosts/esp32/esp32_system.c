// What identifies an ESP32.
#include "xsmc.h"
#include "xsHost.h"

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
