// The watchdog, restarts, and what one start tells the next. The manifest routes calls to the __wrap_ functions.
#include "pico_host.h"
#include "unhandled.h"
#include "xsHost.h"

#include "hardware/watchdog.h"

#define WATCHDOG_MS 8000

// The scratch registers outlive a restart but not a power cut. The boot ROMs use 2 to 7, and the RP2040's uses
// 0 and 1 as well on its way to the boot loader, so a cause carries a mark.
#define FAILED_STARTS (watchdog_hw->scratch[0])
#define SAVED_CAUSE (watchdog_hw->scratch[1])
#define CAUSE_MARK 0xca05e000

// XS stops when the C stack has only this much left, which is for the deepest call that makes no such check, with
// an interrupt on top.
#define STACK_RESERVE_BYTES 1024

typedef enum {
	NO_CAUSE,
	WATCHDOG_FIRED,
	XS_HEAP_FULL,
	XS_STACK_FULL,
	C_HEAP_FULL,
	C_STACK_FULL,
	UNHANDLED_EXCEPTION,
	UNHANDLED_REJECTION,
	STRIPPED_BUILT_IN,
	XS_FATAL_ERROR,
	SDK_PANIC,
	HARD_FAULT,
	CAUSE_COUNT
} RestartCause;

static const char *const causeTexts[CAUSE_COUNT] = {
	[WATCHDOG_FIRED] = "the watchdog fired",
	[XS_HEAP_FULL] = "XS ran out of memory",
	[XS_STACK_FULL] = "XS ran out of stack",
	[C_HEAP_FULL] = "the C heap ran out",
	[C_STACK_FULL] = "the C stack ran out",
	[UNHANDLED_EXCEPTION] = "an exception was not handled",
	[UNHANDLED_REJECTION] = "a rejected promise was not handled",
	[STRIPPED_BUILT_IN] = "a built-in function is not in the image",
	[XS_FATAL_ERROR] = "XS met a fatal error",
	[SDK_PANIC] = "the Pico SDK panicked",
	[HARD_FAULT] = "the processor had a hard fault",
};

// Why this start came about.
static RestartCause lastCause;
// Why XS is aborting, while it is.
static RestartCause abortCause;

// This runs before `main`, because arming the watchdog wipes out the sign that it has fired.
__attribute__((constructor)) static void takeLastCause(void)
{
	uint32_t saved = SAVED_CAUSE - CAUSE_MARK;
	SAVED_CAUSE = 0;
	if (saved < CAUSE_COUNT)
		lastCause = saved;
	else if (watchdog_enable_caused_reboot())
		lastCause = WATCHDOG_FIRED;
}

__attribute__((noreturn)) static void restart(RestartCause cause)
{
	SAVED_CAUSE = CAUSE_MARK + cause;
	// Half a frame would be latched in the wrong chips when the select line next rises.
	glowbus_spi_stop_sending();
	watchdog_reboot(0, 0, 0);
	while (true)
		tight_loop_contents();
}

static RestartCause causeOfAbort(int status)
{
	switch (status) {
	case xsNotEnoughMemoryExit: return XS_HEAP_FULL;
	case xsJavaScriptStackOverflowExit: return XS_STACK_FULL;
	case xsNativeStackOverflowExit: return C_STACK_FULL;
	case xsUnhandledExceptionExit: return UNHANDLED_EXCEPTION;
	case xsUnhandledRejectionExit: return UNHANDLED_REJECTION;
	case xsDeadStripExit: return STRIPPED_BUILT_IN;
	default: return XS_FATAL_ERROR;
	}
}

void __real_fxAbort(xsMachine *the, int status);

// The SDK's abort ends in `pico_reboot`, unless a debugger or an app's abort hook lets it return.
void __wrap_fxAbort(xsMachine *the, int status)
{
	if (glowbus_report_unhandled(the, status))
		return;
	abortCause = causeOfAbort(status);
	__real_fxAbort(the, status);
	abortCause = NO_CAUSE;
}

void __real_pico_reboot(uint32_t toBootLoader);

void __wrap_pico_reboot(uint32_t toBootLoader)
{
	if (toBootLoader)
		__real_pico_reboot(toBootLoader);
	restart(abortCause);
}

// The Pico SDK's panic prints to the console and stops the core, which would freeze the LEDs for 8 s.
void __wrap_panic(const char *format, ...)
{
	restart(format && strcmp(format, "Out of memory") == 0 ? C_HEAP_FULL : SDK_PANIC);
}

// This takes the place of the Pico SDK's weak handler, which also stops the core.
void isr_hardfault(void)
{
	restart(HARD_FAULT);
}

// The SDK gives XS no limit, so the stack could grow into the C heap unnoticed. The stack has the 8 KB above the
// heap's end, which the linker script calls `__StackLimit`.
char *__wrap_fxCStackLimit(void)
{
	extern char __StackLimit[];
	return __StackLimit + STACK_RESERVE_BYTES;
}

void glowbus_restart_cause(xsMachine *the)
{
	if (lastCause != NO_CAUSE)
		xsmcSetStringX(xsResult, (char *)causeTexts[lastCause]);
}

void glowbus_get_failed_starts(xsMachine *the)
{
	xsmcSetInteger(xsResult, FAILED_STARTS);
}

void glowbus_set_failed_starts(xsMachine *the)
{
	FAILED_STARTS = xsmcToInteger(xsArg(0));
}

void glowbus_feed_watchdog(xsMachine *the)
{
	static bool armed;

	if (armed)
		watchdog_update();
	else
		watchdog_enable(WATCHDOG_MS, true);
	armed = true;
}

void glowbus_reboot(xsMachine *the)
{
	glowbus_usb_drain();
	restart(NO_CAUSE);
}
