// Restarts: the watchdog, `reboot`, and what one start leaves for the next to know.
#include "xsAll.h"
#include "xs.h"

#include "esp32_host.h"
#include "esp32_sender.h"
#include "unhandled.h"

#include "esp_attr.h"
#include "esp_system.h"
#include "esp_timer.h"

#define WATCHDOG_US (8 * 1000 * 1000)

// A number in RTC memory, which outlives a restart. After a power cut it is noise, which the inverted copy exposes.
typedef struct {
	uint32_t value;
	uint32_t inverted;
} Retained;

// Why the firmware restarted the board. To the ESP-IDF these are all the same software reset.
typedef enum {
	CAUSE_NONE,
	CAUSE_WATCHDOG,
	CAUSE_OUT_OF_MEMORY,
	CAUSE_STACK_OVERFLOW,
	CAUSE_EXCEPTION,
	CAUSE_REJECTION,
	CAUSE_STRIPPED_FUNCTION,
	CAUSE_ENGINE_ERROR,
} Cause;

static RTC_NOINIT_ATTR Retained failedStarts;
static RTC_NOINIT_ATTR Retained causeForNextStart;
static Cause causeOfThisStart;

static void retain(Retained *retained, uint32_t value)
{
	retained->value = value;
	retained->inverted = ~value;
}

static uint32_t recall(const Retained *retained)
{
	return retained->value == ~retained->inverted ? retained->value : 0;
}

// This runs before the app, so that an old cause is never taken for that of a later restart.
static void __attribute__((constructor)) takeCause(void)
{
	causeOfThisStart = recall(&causeForNextStart);
	retain(&causeForNextStart, CAUSE_NONE);
}

static Cause causeOfAbort(int status)
{
	switch (status) {
	case XS_NOT_ENOUGH_MEMORY_EXIT:
	case XS_NO_MORE_KEYS_EXIT:
		return CAUSE_OUT_OF_MEMORY;
	case XS_JAVASCRIPT_STACK_OVERFLOW_EXIT:
	case XS_NATIVE_STACK_OVERFLOW_EXIT:
		return CAUSE_STACK_OVERFLOW;
	case XS_UNHANDLED_EXCEPTION_EXIT:
		return CAUSE_EXCEPTION;
	case XS_UNHANDLED_REJECTION_EXIT:
		return CAUSE_REJECTION;
	case XS_DEAD_STRIP_EXIT:
		return CAUSE_STRIPPED_FUNCTION;
	default:
		return CAUSE_ENGINE_ERROR;
	}
}

// The SDK's fxAbort, which restarts without a trace. The manifest has it compiled under this name, because a manifest
// cannot give --wrap to the ESP-IDF's linker.
void glowbus_sdk_abort(txMachine *the, int status);

void fxAbort(txMachine *the, int status)
{
	if (glowbus_report_unhandled(the, status))
		return;
	retain(&causeForNextStart, causeOfAbort(status));
	glowbus_sdk_abort(the, status);
	// An app's abort hook has chosen to go on.
	retain(&causeForNextStart, CAUSE_NONE);
}

static const char *describeSoftwareReset(void)
{
	switch (causeOfThisStart) {
	case CAUSE_WATCHDOG:
		return "the watchdog fired";
	case CAUSE_OUT_OF_MEMORY:
		return "XS ran out of memory";
	case CAUSE_STACK_OVERFLOW:
		return "XS ran out of stack";
	case CAUSE_EXCEPTION:
		return "an exception was not handled";
	case CAUSE_REJECTION:
		return "a rejected promise was not handled";
	case CAUSE_STRIPPED_FUNCTION:
		return "a built-in function is not in the image";
	case CAUSE_ENGINE_ERROR:
		return "XS met a fatal error";
	default:
		return NULL;
	}
}

// NULL after a power-up, the reset button, a reset by esptool, or `reboot`.
static const char *describeReset(void)
{
	switch (esp_reset_reason()) {
	case ESP_RST_SW:
		return describeSoftwareReset();
	case ESP_RST_INT_WDT:
	case ESP_RST_TASK_WDT:
	case ESP_RST_WDT:
		return "the watchdog fired";
	case ESP_RST_PANIC:
	case ESP_RST_CPU_LOCKUP:
		return "the processor panicked";
	case ESP_RST_BROWNOUT:
	case ESP_RST_PWR_GLITCH:
		return "the supply browned out";
	default:
		return NULL;
	}
}

void glowbus_restart_cause(xsMachine *the)
{
	const char *cause = describeReset();

	if (cause)
		xsResult = xsStringX((char *)cause);
}

void glowbus_get_failed_starts(xsMachine *the)
{
	xsResult = xsInteger(recall(&failedStarts));
}

void glowbus_set_failed_starts(xsMachine *the)
{
	retain(&failedStarts, xsToInteger(xsArg(0)));
}

static void onWatchdogExpired(void *unused)
{
	retain(&causeForNextStart, CAUSE_WATCHDOG);
	esp_restart();
}

// The SDK builds without the task watchdog. This timer's task outranks the XS task, so it fires when that hangs.
void glowbus_feed_watchdog(xsMachine *the)
{
	static esp_timer_handle_t timer;
	const esp_timer_create_args_t settings = { .callback = onWatchdogExpired, .name = "watchdog" };

	if (timer)
		esp_timer_stop(timer);
	else if (esp_timer_create(&settings, &timer) != ESP_OK)
		xsUnknownError("cannot start the watchdog");
	esp_timer_start_once(timer, WATCHDOG_US);
}

void glowbus_reboot(xsMachine *the)
{
	glowbus_finish_senders();
	glowbus_drain_console();
	esp_restart();
}
