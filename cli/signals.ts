/** The end of a command that would otherwise run for ever. */
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Has a signal abort the controller in place of killing the process, so that the command can tidy up. */
export function endOnSignals(ending = new AbortController()): AbortController {
  for (const name of SIGNALS) {
    process.on(name, () => {
      // Whoever asks twice does not want to wait.
      if (ending.signal.aborted) process.exit(128 + constants.signals[name]);
      ending.abort();
    });
  }
  return ending;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve()),
  );
}

/** Node's timers reach no further. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function abortAfter(ending: AbortController, ms: number): void {
  const stepMs = Math.min(ms, LONGEST_TIMER_MS);
  setTimeout(() => (ms > stepMs ? abortAfter(ending, ms - stepMs) : ending.abort()), stepMs).unref();
}
