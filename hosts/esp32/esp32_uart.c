// The console on UART0. The SDK's Serial class has only the hardware FIFO, which fills in 11 ms.
#include "serial.h"
#include "xsHost.h"

#include "driver/uart.h"
#include "freertos/FreeRTOS.h"
#include "freertos/queue.h"
#include "freertos/task.h"

#define PORT UART_NUM_0
#define TRANSMIT_PIN 1
#define RECEIVE_PIN 3
// There is no flow control, so this must hold as much of a pasted show as the console falls behind by.
#define RECEIVE_BYTES (32 * 1024)
#define TRANSMIT_BYTES 2048
// The driver stores a header with each write, and blocks if that does not fit.
#define TRANSMIT_SPARE_BYTES 128
#define EVENT_COUNT 16
#define TASK_STACK_BYTES 3072
#define TASK_PRIORITY 8

static xsSlot port;
static bool opened;
static QueueHandle_t events; // Stays NULL in a debug build, where the debugger owns the UART.
static volatile bool announced;

static void deliver(void *machine, void *refcon, uint8_t *message, uint16_t length)
{
	announced = false;
	glowbus_call_on_readable(machine, &port);
}

// Turns the driver's events into at most one waiting message for the event loop.
static void watch(void *machine)
{
	uart_event_t event;

	while (true) {
		if (!xQueueReceive(events, &event, portMAX_DELAY) || announced)
			continue;
		announced = true;
		if (modMessagePostToMachine(machine, NULL, 0, deliver, NULL))
			announced = false;
	}
}

void glowbus_serial_open(xsMachine *the)
{
	if (opened)
		xsUnknownError("the serial port is in use");
	opened = true;
	port = xsThis;
	xsRemember(port);
#ifndef mxDebug
	uart_config_t config = {
		.baud_rate = xsmcToInteger(xsArg(0)),
		.data_bits = UART_DATA_8_BITS,
		.parity = UART_PARITY_DISABLE,
		.stop_bits = UART_STOP_BITS_1,
		.flow_ctrl = UART_HW_FLOWCTRL_DISABLE,
		.source_clk = UART_SCLK_DEFAULT,
	};
	if (uart_is_driver_installed(PORT))
		uart_driver_delete(PORT);
	if (uart_driver_install(PORT, RECEIVE_BYTES, TRANSMIT_BYTES, EVENT_COUNT, &events, 0) != ESP_OK
		|| uart_param_config(PORT, &config) != ESP_OK
		|| uart_set_pin(PORT, TRANSMIT_PIN, RECEIVE_PIN, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE) != ESP_OK
		|| xTaskCreate(watch, "console", TASK_STACK_BYTES, the, TASK_PRIORITY, NULL) != pdPASS)
		xsUnknownError("cannot open the serial port");
#endif
}

void glowbus_serial_waiting(xsMachine *the)
{
	xsmcSetBoolean(xsResult, announced);
}

void glowbus_serial_read(xsMachine *the)
{
	uint32_t room;
	uint8_t *into = glowbus_argument_bytes(the, true, &room);
	int count = events && room ? uart_read_bytes(PORT, into, room, 0) : 0;

	xsmcSetInteger(xsResult, count > 0 ? count : 0);
}

void glowbus_serial_write(xsMachine *the)
{
	uint32_t count;
	const uint8_t *bytes = glowbus_argument_bytes(the, false, &count);

	if (events) {
		size_t room = 0;
		uart_get_tx_buffer_free_size(PORT, &room);
		room = room > TRANSMIT_SPARE_BYTES ? room - TRANSMIT_SPARE_BYTES : 0;
		if (count > room)
			count = room;
		if (count)
			uart_write_bytes(PORT, bytes, count);
	}
	xsmcSetInteger(xsResult, count);
}
