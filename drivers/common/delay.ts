/** Blocks for a whole number of milliseconds. It may return up to one millisecond early. */
export type Delay = (ms: number) => void;

/**
 * Waits for at least `ms`, as a data sheet demands. A delay that counts timer ticks, like the ESP32's, lasts
 * between n - 1 and n milliseconds, so one more is asked for.
 */
export function waitAtLeast(delay: Delay, ms: number): void {
  delay(Math.ceil(ms) + 1);
}
