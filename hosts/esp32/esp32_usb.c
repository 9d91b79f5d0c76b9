// The console on the USB Serial/JTAG controller of an ESP32-S3 or ESP32-C3, which the SDK uses only for its debugger.
#include "esp32_host.h"

#include "soc/soc_caps.h"

#if SOC_USB_SERIAL_JTAG_SUPPORTED

#include <sys/param.h>

#include "freertos/FreeRTOS.h"
#include "driver/usb_serial_jtag.h"
#include "driver/usb_serial_jtag_select.h"
#include "soc/usb_serial_jtag_struct.h"

#define PACKET_BYTES 64
#define RECEIVE_BYTES 4096
#define TRANSMIT_BYTES 2048
// Receiving pauses above this level. The room left is for packets that slip in when the driver, on the other core,
// writes the same interrupt enable register.
#define PAUSE_LEVEL_BYTES (RECEIVE_BYTES - 8 * PACKET_BYTES)

static bool isNearlyFull(void)
{
	return usb_serial_jtag_get_read_bytes_available() > PAUSE_LEVEL_BYTES;
}

// The driver drops a packet that does not fit in its buffer. With the receive interrupt off, the next packet stays
// in the controller instead, which makes the PC wait.
static void onDriverInterrupt(usj_select_notif_t notice, int *taskWoken)
{
	if (notice != USJ_SELECT_READ_NOTIF)
		return;
	if (isNearlyFull())
		USB_SERIAL_JTAG.int_ena.serial_out_recv_pkt_int_ena = 0;
	glowbus_announce_input_from_isr();
	*taskWoken = pdTRUE;
}

static bool openUsb(int unusedBaud)
{
	usb_serial_jtag_driver_config_t config = { .rx_buffer_size = RECEIVE_BYTES, .tx_buffer_size = TRANSMIT_BYTES };

	if (usb_serial_jtag_driver_install(&config) != ESP_OK)
		return false;
	usb_serial_jtag_set_select_notif_callback(onDriverInterrupt);
	return true;
}

static uint32_t readUsb(uint8_t *into, uint32_t room)
{
	uint32_t count = usb_serial_jtag_read_bytes(into, room, 0);

	// The driver stops at the end of its ring, though more may wait at the start.
	if (count)
		count += usb_serial_jtag_read_bytes(into + count, room - count, 0);
	if (!USB_SERIAL_JTAG.int_ena.serial_out_recv_pkt_int_ena && !isNearlyFull())
		USB_SERIAL_JTAG.int_ena.serial_out_recv_pkt_int_ena = 1;
	return count;
}

// The driver takes all of a write or none of it, so it gets a packet at a time.
static uint32_t writeUsb(const uint8_t *bytes, uint32_t count)
{
	uint32_t sent = 0;

	while (sent < count) {
		int taken = usb_serial_jtag_write_bytes(bytes + sent, MIN(count - sent, PACKET_BYTES), 0);
		if (taken <= 0)
			break;
		sent += taken;
	}
	return sent;
}

static void drainUsb(uint32_t limitMs)
{
	usb_serial_jtag_wait_tx_done(pdMS_TO_TICKS(limitMs));
}

const ConsolePort glowbus_usb_port = { openUsb, readUsb, writeUsb, drainUsb };

#endif
