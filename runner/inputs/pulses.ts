/** Follows a button on a board pin by its latched edges, so that a pulse between two polls is not missed. */
import { type EdgeLatch, FELL, ROSE } from "../board.js";
import type { Digital } from "../../drivers/io.js";
import type { Button } from "./button.js";

/** The least time between two presses of one button. It bounds the work that a noisy pin can cause. */
const PRESS_SPACING_MS = 10;

export class PulseWatch {
  /** Until then the pin is left alone, and its edges wait in the latch. */
  quietUntilMs = 0;
  readonly #latch: EdgeLatch;
  readonly #number: number;
  readonly #pin: Digital;
  readonly #button: Button;

  constructor(latch: EdgeLatch, number: number, pin: Digital, button: Button) {
    this.#latch = latch;
    this.#number = number;
    this.#pin = pin;
    this.#button = button;
    latch.watch(number, true);
  }

  /** Passes on what the pin has done. Unless `always`, it reads the pin only if that has had an edge. */
  update(nowMs: number, always: boolean): void {
    if (nowMs < this.quietUntilMs) return;
    const edges = this.#latch.take(this.#number);
    if (edges === 0 && !always) return;
    const button = this.#button;
    const high = this.#pin.read() !== 0;
    const wasDown = button.isDown;
    // An edge towards the present level may be one that the last read has already seen, so only the other counts.
    const pulsed = high === button.high && (edges & (high ? FELL : ROSE)) !== 0;
    if (pulsed) button.update(!high, nowMs);
    button.update(high, nowMs);
    if (pulsed || (button.isDown && !wasDown)) this.quietUntilMs = nowMs + PRESS_SPACING_MS;
  }

  close(): void {
    this.#latch.watch(this.#number, false);
  }
}
