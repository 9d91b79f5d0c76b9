// The link between a board's fxAbort and the guard of an app's start, which is in start-guard.ts.
#ifndef GLOWBUS_UNHANDLED_H
#define GLOWBUS_UNHANDLED_H

// A board's fxAbort calls this first, and returns at once if the result is true. It is true for an exception or a
// rejection that nothing has handled while an app starts, which the console then reports.
int glowbus_report_unhandled(void *machine, int status);

#endif
