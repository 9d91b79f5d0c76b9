// Lets the background senders share their buses with the SDK's I2C classes, and clears a stuck bus. The manifest has
// the SDK call the glowbus_i2c_ functions in place of the ESP-IDF's, so an app's sensor needs to know nothing of this.
#include "esp32_sender.h"

#include "xsmc.h"
#include "xsHost.h"

#include "driver/gpio.h"
#include "driver/i2c_master.h"
#include "esp_rom_sys.h"

// A line that has been let go is high well within this time, however weak its pull-up.
#define RISE_US 10

// A bus that the SDK has opened. These change only while the senders are held.
typedef struct {
	i2c_master_bus_handle_t handle;
	int dataPin;
	// The one device through which a sender reaches every address.
	i2c_master_dev_handle_t device;
	uint32_t deviceHz;
} OpenBus;

static OpenBus buses[I2C_NUM_MAX];

static OpenBus *busWithHandle(i2c_master_bus_handle_t handle)
{
	for (int i = 0; i < I2C_NUM_MAX; i++)
		if (buses[i].handle == handle)
			return &buses[i];
	return NULL;
}

static OpenBus *busOnPin(int dataPin)
{
	for (int i = 0; i < I2C_NUM_MAX; i++)
		if (buses[i].handle && buses[i].dataPin == dataPin)
			return &buses[i];
	return NULL;
}

static void removeDevice(OpenBus *bus)
{
	if (bus->device)
		i2c_master_bus_rm_device(bus->device);
	bus->device = NULL;
}

static bool aimDevice(OpenBus *bus, const SenderWires *wires, uint8_t address)
{
	if (bus->device && bus->deviceHz == wires->hz)
		return i2c_master_device_change_address(bus->device, address, wires->timeoutMs) == ESP_OK;

	const i2c_device_config_t config = {
		.dev_addr_length = I2C_ADDR_BIT_LEN_7,
		.device_address = address,
		.scl_speed_hz = wires->hz,
	};
	removeDevice(bus);
	bus->deviceHz = wires->hz;
	return i2c_master_bus_add_device(bus->handle, &config, &bus->device) == ESP_OK;
}

TransferResult glowbus_i2c_transfer(const SenderWires *wires, uint8_t address, const uint8_t *bytes, uint32_t count)
{
	OpenBus *bus = busOnPin(wires->otherPin);

	if (!bus || !aimDevice(bus, wires, address))
		return TRANSFER_BUS_HUNG;
	if (i2c_master_transmit(bus->device, bytes, count, wires->timeoutMs) == ESP_OK)
		return TRANSFER_SENT;
	// The driver gives the same error for a refused byte and for a time-out, so the lines have to tell them apart.
	esp_rom_delay_us(RISE_US);
	return gpio_get_level(wires->clockPin) && gpio_get_level(wires->otherPin) ? TRANSFER_FAILED : TRANSFER_BUS_HUNG;
}

esp_err_t glowbus_i2c_new_bus(const i2c_master_bus_config_t *config, i2c_master_bus_handle_t *handle)
{
	glowbus_hold_i2c_senders();
	OpenBus *unused = busWithHandle(NULL);
	esp_err_t result = i2c_new_master_bus(config, handle);
	if (result == ESP_OK && unused)
		*unused = (OpenBus){ .handle = *handle, .dataPin = config->sda_io_num };
	glowbus_release_i2c_senders();
	return result;
}

esp_err_t glowbus_i2c_delete_bus(i2c_master_bus_handle_t handle)
{
	glowbus_hold_i2c_senders();
	OpenBus *bus = busWithHandle(handle);
	if (bus) {
		removeDevice(bus);
		bus->handle = NULL;
	}
	esp_err_t result = i2c_del_master_bus(handle);
	glowbus_release_i2c_senders();
	return result;
}

// The ESP-IDF does not tell which bus a device is on, so a blocking transfer waits for the batches of both.
#define BETWEEN_BATCHES(call)        \
	glowbus_hold_i2c_senders();      \
	esp_err_t result = (call);       \
	glowbus_release_i2c_senders();   \
	return result

esp_err_t glowbus_i2c_write(i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count, int timeoutMs)
{
	BETWEEN_BATCHES(i2c_master_transmit(device, bytes, count, timeoutMs));
}

esp_err_t glowbus_i2c_write_parts(
	i2c_master_dev_handle_t device, i2c_master_transmit_multi_buffer_info_t *parts, size_t count, int timeoutMs)
{
	BETWEEN_BATCHES(i2c_master_multi_buffer_transmit(device, parts, count, timeoutMs));
}

esp_err_t glowbus_i2c_read(i2c_master_dev_handle_t device, uint8_t *into, size_t count, int timeoutMs)
{
	BETWEEN_BATCHES(i2c_master_receive(device, into, count, timeoutMs));
}

esp_err_t glowbus_i2c_write_read(
	i2c_master_dev_handle_t device, const uint8_t *bytes, size_t count, uint8_t *into, size_t room, int timeoutMs)
{
	BETWEEN_BATCHES(i2c_master_transmit_receive(device, bytes, count, into, room, timeoutMs));
}

esp_err_t glowbus_i2c_probe(i2c_master_bus_handle_t handle, uint16_t address, int timeoutMs)
{
	BETWEEN_BATCHES(i2c_master_probe(handle, address, timeoutMs));
}

// The first argument is the data pin. The driver's reset clocks the bus free.
void glowbus_free_bus(xsMachine *the)
{
	int dataPin = xsmcToInteger(xsArg(0));

	glowbus_hold_i2c_senders();
	OpenBus *bus = busOnPin(dataPin);
	bool cleared = bus && !gpio_get_level(dataPin) && i2c_master_bus_reset(bus->handle) == ESP_OK;
	glowbus_release_i2c_senders();
	xsmcSetBoolean(xsResult, cleared);
}
