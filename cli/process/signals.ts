/** Stops a long-running command in good order, on a signal or after a time. */
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Has a signal abort the controller in place of killing the process, so that the command can tidy up. */
export function abortOnSignals(shutdown = new AbortController()): AbortController {
  for (const name of SIGNALS) {
    process.on(name, () => {
      // A second signal ends the process at once.
      if (shutdown.signal.aborted) process.exit(128 + constants.signals[name]);
      shutdown.abort();
    });
  }
  return shutdown;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve()),
  );
}

/** The longest delay that Node's timers take. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function abortAfter(shutdown: AbortController, ms: number): void {
  const stepMs = Math.min(ms, LONGEST_TIMER_MS);
  setTimeout(() => (ms > stepMs ? abortAfter(shutdown, ms - stepMs) : shutdown.abort()), stepMs).unref();
}
