// The console on the Pico's USB port, which the SDK has no class for. It works on TinyUSB's own queues, so a
// full receive queue makes the PC wait, and no byte is lost. TinyUSB runs in an interrupt, and its queues
// have locks that an interrupt cannot wait for, so interrupts are off around each call.
#include "pico_host.h"
#include "serial.h"
#include "xsHost.h"

#include "hardware/sync.h"
#include "tusb.h"

// A terminal that has just opened a port echoes what it gets, until it has set its modes.
#define SETTLE_MS 50
#define DRAIN_MS 50

static xsSlot port;
static bool portInUse;
static volatile bool inputArrived;

// A program has the port open: it has raised DTR, or has sent something without doing so.
static volatile bool terminalOpen;

// The first output after a start comes before a PC can have opened the port, so it is kept until one does.
static uint8_t earlyOutput[256];
static uint32_t earlyOutputCount;
static bool earlyOutputSent;
static volatile bool terminalSettled;

#ifndef mxDebug // The debugger owns the port in a debug build.

static int64_t onSettled(alarm_id_t alarm, void *unused)
{
	terminalSettled = true;
	return 0;
}

static void noteTerminalOpen(void)
{
	if (!terminalOpen && !earlyOutputSent)
		add_alarm_in_ms(SETTLE_MS, onSettled, NULL, true);
	terminalOpen = true;
}

void tud_cdc_rx_cb(uint8_t interface)
{
	noteTerminalOpen();
	inputArrived = true;
	glowbus_wake_event_loop();
}

#endif

// Takes the place of the SDK's handler, which reboots the board when a terminal closes.
void __wrap_tud_cdc_line_state_cb(uint8_t interface, bool dtr, bool rts)
{
#ifdef mxDebug
	void __real_tud_cdc_line_state_cb(uint8_t interface, bool dtr, bool rts);
	__real_tud_cdc_line_state_cb(interface, dtr, rts);
#else
	if (dtr)
		noteTerminalOpen();
	else {
		terminalOpen = terminalSettled = false;
		tud_cdc_write_clear();
	}
#endif
}

static uint32_t queueOutput(const uint8_t *bytes, uint32_t count)
{
	uint32_t interrupts = save_and_disable_interrupts();
	// Without DTR, TinyUSB takes everything and drops the oldest, so a program that has gone holds nothing up.
	uint32_t taken = tud_cdc_write(bytes, count);
	tud_cdc_write_flush();
	restore_interrupts(interrupts);
	return taken;
}

static void sendEarlyOutput(void)
{
	earlyOutputSent = true;
	queueOutput(earlyOutput, earlyOutputCount);
}

void glowbus_serial_open(xsMachine *the)
{
	if (portInUse)
		xsUnknownError("the serial port is in use");
	portInUse = true;
	port = xsThis;
	xsRemember(port);
}

void glowbus_serial_waiting(xsMachine *the)
{
	xsmcSetBoolean(xsResult, inputArrived);
}

void glowbus_serial_read(xsMachine *the)
{
	uint32_t room, count = 0;
	uint8_t *into = glowbus_argument_bytes(the, true, &room);
#ifndef mxDebug
	uint32_t interrupts = save_and_disable_interrupts();
	count = tud_cdc_read(into, room);
	restore_interrupts(interrupts);
#endif
	xsmcSetInteger(xsResult, count);
}

void glowbus_serial_write(xsMachine *the)
{
	uint32_t count;
	const uint8_t *bytes = glowbus_argument_bytes(the, false, &count);

	if (terminalOpen && tud_ready()) {
		if (!earlyOutputSent)
			sendEarlyOutput();
		count = queueOutput(bytes, count);
	}
	else if (!earlyOutputSent) {
		uint32_t kept = MIN(count, sizeof(earlyOutput) - earlyOutputCount);
		memcpy(earlyOutput + earlyOutputCount, bytes, kept);
		earlyOutputCount += kept;
	}
	xsmcSetInteger(xsResult, count);
}

void glowbus_usb_service(xsMachine *the)
{
	if (!earlyOutputSent && terminalOpen && terminalSettled)
		sendEarlyOutput();
	if (inputArrived && portInUse) {
		inputArrived = false;
		glowbus_call_on_readable(the, &port);
	}
}

void glowbus_usb_drain(void)
{
	if (terminalOpen)
		busy_wait_ms(DRAIN_MS);
}
