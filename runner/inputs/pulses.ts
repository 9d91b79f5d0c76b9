/** Follows a button on a board pin by its latched edges, so that a pulse between two polls is not missed. */
import { type EdgeLatch, FELL, ROSE } from "../board.js";
import type { Digital } from "../../drivers/io.js";
import type { Button } from "./button.js";

/** The least time between two presses of one button. It bounds the work that a noisy pin can cause. */
const PRESS_SPACING_MS = 10;

export class PulseWatch {
  /** Each edge sets it. The poll that reads the pin's level clears it, and need not read the pin again until then. */
  mayHaveChanged = true;
  /** Until then the pin is left alone, and its edges wait in the latch. */
  #quietUntilMs = 0;
  readonly #latch: EdgeLatch;
  readonly #number: number;
  readonly #pin: Digital;
  readonly #button: Button;

  constructor(latch: EdgeLatch, number: number, pin: Digital, button: Button) {
    this.#latch = latch;
    this.#number = number;
    this.#pin = pin;
    this.#button = button;
  }

  /** Passes on what the pin has done. Returns when it is next due if no edge comes. */
  update(nowMs: number): number {
    if (nowMs < this.#quietUntilMs) return this.#quietUntilMs;
    const edges = this.#latch.take(this.#number);
    const button = this.#button;
    if (edges !== 0) this.mayHaveChanged = true;
    else if (!this.mayHaveChanged && !button.isTiming) return Infinity;
    const high = this.#pin.read() !== 0;
    const wasDown = button.isDown;
    // An edge towards the present level may be one that the last read has already seen, so only the other counts.
    const pulsed = high === button.high && (edges & (high ? FELL : ROSE)) !== 0;
    if (pulsed) button.update(!high, nowMs);
    button.update(high, nowMs);
    if (pulsed || (button.isDown && !wasDown)) return (this.#quietUntilMs = nowMs + PRESS_SPACING_MS);
    return button.isTiming ? nowMs + PRESS_SPACING_MS : Infinity;
  }
}
