// Offers an unhandled exception to the guard of an app's start, before XS restarts the board for it.
#include "xs.h"
#include "unhandled.h"

// The global that start-guard.ts defines while an app starts.
#define GUARD "glowbusStartGuard"

int glowbus_report_unhandled(void *machine, int status)
{
	volatile int reported = 0;

	// After any other abort, such as a full heap, no script can run.
	if (status != xsUnhandledExceptionExit && status != xsUnhandledRejectionExit)
		return 0;

	xsBeginHost((xsMachine *)machine);
	xsVars(2);
	xsVar(0) = xsException;
	xsTry {
		if (xsHas(xsGlobal, xsID(GUARD))) {
			xsVar(1) = xsGet(xsGlobal, xsID(GUARD));
			xsCall1(xsVar(1), xsID("fail"), xsVar(0));
			reported = 1;
		}
	}
	xsCatch {
	}
	xsException = reported ? xsUndefined : xsVar(0);
	xsEndHost(the);
	return reported;
}
