/** Effects that bring the firmware down, each in its own way, for the tests of restarts. */
import Timer from "timer";

declare function native(name: string): (...values: unknown[]) => unknown;

/** From a timer of its own, where the runner cannot catch it, and after the reply has left. */
function later(crash: () => void): number {
  Timer.set(crash, 50);
  return 0;
}

function recurse(): number {
  return recurse() + 1;
}

/** The ESP-IDF's own way into its panic handler. */
function callPanicHandler(this: unknown): unknown {
  return native("panic_abort").call(this);
}

export function hang(): number {
  return later(() => {
    for (;;);
  });
}

export function hoard(): number {
  return later(() => {
    for (const kept = []; ;) kept.push(new ArrayBuffer(1000));
  });
}

export function descend(): number {
  return later(recurse);
}

export function raise(): number {
  return later(() => {
    throw new Error("on purpose");
  });
}

export function panic(): number {
  // A timer cannot hold a C function itself.
  return later(() => callPanicHandler());
}
