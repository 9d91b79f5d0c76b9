// The console's serial port, as hosts/xs/serial.ts sees it. An ESP32 has it on UART0. An ESP32-S3 or ESP32-C3 has
// it on USB as well, because their boards wire one, the other or both to a socket.
#include "esp32_host.h"
#include "serial.h"
#include "xsHost.h"

#include "soc/soc_caps.h"

#define DRAIN_MS 200

static const ConsolePort *const ports[] = {
	&glowbus_uart_port,
#if SOC_USB_SERIAL_JTAG_SUPPORTED
	&glowbus_usb_port,
#endif
};

// This stays 0 in a debug build, where the debugger owns the ports.
static int openPorts;
// The port that input last came from, which gets the output. Until there is one, all of them do.
static const ConsolePort *activePort;

static xsMachine *machine;
static xsSlot serialObject;
// Whether the event loop has a message waiting. One is enough for any amount of input.
static volatile bool announced;
static volatile bool overflowed;

static void callOnOverflow(xsMachine *the)
{
	xsBeginHost(the);
	xsmcVars(1);
	xsVar(0) = xsAccess(serialObject);
	xsmcGet(xsResult, xsVar(0), xsID_onOverflow);
	if (xsmcTest(xsResult))
		xsCallFunction0(xsResult, xsVar(0));
	xsEndHost(the);
}

static void deliver(void *the, void *refcon, uint8_t *message, uint16_t length)
{
	announced = false;
	if (overflowed) {
		overflowed = false;
		callOnOverflow(the);
	}
	glowbus_call_on_readable(the, &serialObject);
}

void glowbus_announce_input(void)
{
	if (announced)
		return;
	announced = true;
	if (modMessagePostToMachine(machine, NULL, 0, deliver, NULL))
		announced = false;
}

void glowbus_announce_input_from_isr(void)
{
	if (announced)
		return;
	announced = true;
	if (modMessagePostToMachineFromISR(machine, deliver, NULL))
		announced = false;
}

void glowbus_announce_overflow(void)
{
	overflowed = true;
	glowbus_announce_input();
}

void glowbus_serial_open(xsMachine *the)
{
	if (machine)
		xsUnknownError("the serial port is in use");
	machine = the;
	serialObject = xsThis;
	xsRemember(serialObject);
#ifndef mxDebug
	for (; openPorts < sizeof(ports) / sizeof(ports[0]); openPorts++) {
		if (!ports[openPorts]->open(xsmcToInteger(xsArg(0))))
			xsUnknownError("cannot open the serial port");
	}
#endif
}

void glowbus_serial_waiting(xsMachine *the)
{
	xsmcSetBoolean(xsResult, announced);
}

void glowbus_serial_read(xsMachine *the)
{
	uint32_t room, count = 0;
	uint8_t *into = glowbus_argument_bytes(the, true, &room);

	for (int i = 0; i < openPorts && room && !count; i++) {
		count = ports[i]->read(into, room);
		if (count)
			activePort = ports[i];
	}
	xsmcSetInteger(xsResult, count);
}

// The UART sets the pace, since it sends whether or not anybody listens. USB gets what it has room for.
static uint32_t writeToAll(const uint8_t *bytes, uint32_t count)
{
	count = glowbus_uart_port.write(bytes, count);
	for (int i = 1; i < openPorts; i++)
		ports[i]->write(bytes, count);
	return count;
}

void glowbus_serial_write(xsMachine *the)
{
	uint32_t count;
	const uint8_t *bytes = glowbus_argument_bytes(the, false, &count);

	if (activePort)
		count = activePort->write(bytes, count);
	else if (openPorts)
		count = writeToAll(bytes, count);
	xsmcSetInteger(xsResult, count);
}

void glowbus_drain_console(void)
{
	if (openPorts)
		(activePort ? activePort : &glowbus_uart_port)->drain(DRAIN_MS);
}
