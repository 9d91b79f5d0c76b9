// What chip a Pico has, its serial number, and its sleep between timers.
#include "edges.h"
#include "pico_host.h"
#include "xsHost.h"

#include "hardware/sync.h"
#include "hardware/timer.h"
#include "pico/unique_id.h"

void glowbus_is_rp2350(xsMachine *the)
{
#if PICO_RP2350
	xsmcSetTrue(xsResult);
#else
	xsmcSetFalse(xsResult);
#endif
}

// The board's 64-bit id is folded into 31 bits, which XS holds as an integer.
void glowbus_serial_number(xsMachine *the)
{
	pico_unique_board_id_t board;
	uint32_t number = 0;

	pico_get_unique_board_id(&board);
	for (int i = 0; i < PICO_UNIQUE_BOARD_ID_SIZE_BYTES; i++)
		number = number * 257 + board.id[i];
	xsmcSetInteger(xsResult, number & 0x7fffffff);
}

static volatile bool eventLoopHasWork;

void glowbus_wake_event_loop(void)
{
	eventLoopHasWork = true;
}

static void onAlarm(uint alarm)
{
	glowbus_wake_event_loop();
}

// Returns at that time, or sooner if an interrupt has come since the last sleep. A frame that goes out interrupts
// dozens of times, so the core sleeps on through those. What an app's own interrupts post waits for the frame.
static void sleepUntil(uint64_t microseconds)
{
	static int alarm = -1;

	if (alarm < 0) {
		alarm = hardware_alarm_claim_unused(true);
		hardware_alarm_set_callback(alarm, onAlarm);
	}
	bool missed = hardware_alarm_set_target(alarm, from_us_since_boot(microseconds));
	while (!missed && !eventLoopHasWork) {
		__wfe();
		if (!glowbus_i2c_is_sending() && !glowbus_spi_is_sending())
			return;
	}
}

int __real_modMessageService(xsMachine *the, int maxDelayMs);

// The SDK's event loop calls this between timers. Its own version never sleeps, and knows nothing of USB.
int __wrap_modMessageService(xsMachine *the, int maxDelayMs)
{
	eventLoopHasWork = false;
	glowbus_edges_deliver(the);
	glowbus_usb_service(the);
	if (__real_modMessageService(the, 0))
		return 1;

	// Timers fall due on whole milliseconds, so waking on one makes them punctual.
	uint64_t nowMs = time_us_64() / 1000;
	int delayMs = modTimersNext();
	if (delayMs > 0)
		sleepUntil((nowMs + delayMs) * 1000);
	return 0;
}
