// The console on UART0. The SDK's Serial class has only the hardware FIFO, which fills in 11 ms.
#include "esp32_host.h"

#include <string.h>
#include <sys/param.h>

#include "driver/uart.h"
#include "freertos/FreeRTOS.h"
#include "freertos/queue.h"
#include "freertos/task.h"
#include "soc/uart_pins.h"

#define PORT UART_NUM_0
// There is no flow control, so this must hold as much of a pasted show as the console falls behind by.
#define RECEIVE_BYTES (32 * 1024)
// The driver empties the FIFO at this level. Its own level leaves only 8 bytes' time for the interrupt to start.
#define FIFO_THRESHOLD_BYTES (SOC_UART_FIFO_LEN / 2)
#define TRANSMIT_BYTES 2048
// The driver stores a header with each write, and blocks if that does not fit.
#define TRANSMIT_SPARE_BYTES 128
// This many zero bytes stand where input was lost. The console takes them for noise, and so drops the broken line
// and all that follows, up to the next pause or stream frame (docs/streams.md).
#define GAP_MARK_BYTES 32
#define EVENT_COUNT 16
#define TASK_STACK_BYTES 3072
#define TASK_PRIORITY 8

static QueueHandle_t events;
static volatile bool fifoOverflowed;
static uint32_t gapMarkBytesLeft;

// The driver's interrupt handler runs while flash is written, so it cannot call the SDK's code itself.
static void forwardEvents(void *unused)
{
	uart_event_t event;

	while (true) {
		if (!xQueueReceive(events, &event, portMAX_DELAY))
			continue;
		if (event.type == UART_FIFO_OVF)
			fifoOverflowed = true;
		glowbus_announce_input();
	}
}

static bool openUart(int baud)
{
	const uart_config_t config = {
		.baud_rate = baud,
		.data_bits = UART_DATA_8_BITS,
		.parity = UART_PARITY_DISABLE,
		.stop_bits = UART_STOP_BITS_1,
		.flow_ctrl = UART_HW_FLOWCTRL_DISABLE,
		.source_clk = UART_SCLK_DEFAULT,
	};

	if (uart_is_driver_installed(PORT))
		uart_driver_delete(PORT);
	// The driver moves its handler to IRAM by sdkconfig.defaults, whatever the flags say.
	return uart_driver_install(PORT, RECEIVE_BYTES, TRANSMIT_BYTES, EVENT_COUNT, &events, 0) == ESP_OK
		&& uart_param_config(PORT, &config) == ESP_OK
		&& uart_set_pin(PORT, U0TXD_GPIO_NUM, U0RXD_GPIO_NUM, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE) == ESP_OK
		&& uart_set_rx_full_threshold(PORT, FIFO_THRESHOLD_BYTES) == ESP_OK
		&& xTaskCreate(forwardEvents, "console", TASK_STACK_BYTES, NULL, TASK_PRIORITY, NULL) == pdPASS;
}

// The driver stops emptying the FIFO once its content does not fit in the buffer.
static bool hasOverflowed(void)
{
	size_t bufferedBytes = 0;

	uart_get_buffered_data_len(PORT, &bufferedBytes);
	return fifoOverflowed || bufferedBytes > RECEIVE_BYTES - SOC_UART_FIFO_LEN;
}

// The driver does not tell where in its buffer the gap lies, so all of the buffer becomes part of the gap.
static void markGap(void)
{
	uart_flush_input(PORT);
	fifoOverflowed = false;
	gapMarkBytesLeft = GAP_MARK_BYTES;
	glowbus_announce_overflow();
}

static uint32_t readUart(uint8_t *into, uint32_t room)
{
	if (hasOverflowed())
		markGap();
	if (gapMarkBytesLeft) {
		uint32_t count = MIN(room, gapMarkBytesLeft);
		memset(into, 0, count);
		gapMarkBytesLeft -= count;
		return count;
	}
	int count = uart_read_bytes(PORT, into, room, 0);
	return MAX(count, 0);
}

static uint32_t writeUart(const uint8_t *bytes, uint32_t count)
{
	size_t room = 0;

	uart_get_tx_buffer_free_size(PORT, &room);
	count = room > TRANSMIT_SPARE_BYTES ? MIN(count, room - TRANSMIT_SPARE_BYTES) : 0;
	if (count)
		uart_write_bytes(PORT, bytes, count);
	return count;
}

static void drainUart(uint32_t limitMs)
{
	uart_wait_tx_done(PORT, pdMS_TO_TICKS(limitMs));
}

const ConsolePort glowbus_uart_port = { openUart, readUart, writeUart, drainUart };
