/** Turns an app's failure at its start into a notice on the console. XS would restart the board, for ever. */
import Debug from "debug";
import Timer from "timer";
import type { Host } from "../../system/host.js";

/** How long after `main` has returned an exception in a callback still counts as a failure to start. */
const START_MS = 2000;

/** The guard is a global, because unhandled.c must find it, and a preloaded module can hold no state. */
const globals = globalThis as { glowbusStartGuard?: StartGuard };

/** Starts a console with no show. It is given the host that the app made, if the app got that far. */
type StartConsole = (host: Host | undefined) => void;

class StartGuard {
  readonly #startConsole: StartConsole;
  #host?: Host;
  #console?: { setNotice(text: string): void };
  #failed = false;

  constructor(startConsole: StartConsole) {
    this.#startConsole = startConsole;
  }

  watch(host: Host): void {
    const { onStart } = host;
    this.#host = host;
    host.onStart = (runner, console): void => {
      this.#console = console;
      onStart?.call(host, runner, console);
    };
  }

  /** Reports the first failure. The work waits for the event loop, as XS may be in the middle of an abort. */
  fail(error: unknown): void {
    if (this.#failed) return;
    this.#failed = true;
    Timer.set(() => {
      if (!this.#console) this.#startConsole(this.#host);
      this.#console?.setNotice(`the app failed at its start: ${describe(error)}`);
    });
  }

  /** After a failure the guard stays, or a timer that throws again and again would take the console away. */
  finish(): void {
    if (!this.#failed) delete globals.glowbusStartGuard;
  }
}

/** A notice is one line, and an app can throw anything, even an object that has no text. */
function describe(error: unknown): string {
  try {
    return [...String(error)].map((character) => (character < " " ? " " : character)).join("");
  } catch {
    return "an object that is not an Error";
  }
}

/** Runs `main`, which may return a promise, and watches what follows from it for a short while. */
export function runGuarded(main: () => unknown, startConsole: StartConsole): void {
  const guard = new StartGuard(startConsole);
  globals.glowbusStartGuard = guard;
  try {
    const result = main() as Partial<PromiseLike<unknown>> | undefined;
    result?.then?.(undefined, (error) => guard.fail(error));
  } catch (error) {
    guard.fail(error);
  }
  Timer.set(() => {
    // XS notices a rejection that nothing handles only when it has collected the promise.
    Debug.gc();
    Timer.set(() => guard.finish());
  }, START_MS);
}

/** Each `createHost` passes its host through here, so that the guard finds the app's console, or can start one. */
export function guarded(host: Host): Host {
  globals.glowbusStartGuard?.watch(host);
  return host;
}
