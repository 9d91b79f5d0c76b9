/** Turns the noisy readings of an analog input into a level from 0 to 1. */
import type { Analog } from "../board.js";
import type { Input } from "../rig/definitions.js";
import { inputDefaults } from "../rig/input.js";

/** After three time constants a step is 95 % done, and that is what `smooth` means. */
const TIME_CONSTANTS = 3;
/** A converter's offset keeps it from reading quite 0 or 100 %, so this close to an end counts as the end. */
const END_MARGIN = 0.01;
/** A smaller change is not passed on. */
const LEAST_CHANGE = 0.001;
/** Even with no band, a knob at rest ignores this much. */
const LEAST_PLAY = 0.005;
/** A knob comes to rest when it has not moved for this long, and its smoothing has settled. */
const RESTING_MS = 300;

export class Knob {
  /** The smoothed level, which `above` and `below` compare. Undefined until the pin has been read. */
  level: number | undefined;
  /** The same, but it stands still while the knob is at rest. `follow` uses it. */
  steadyLevel = 0;
  readonly halfBand: number;
  readonly #pin: Analog;
  readonly #fullScale: number;
  readonly #smoothMs: number;
  #smoothed = 0;
  #readMs = 0;
  /** The level at which it last moved by more than its play, and when it will come to rest there. */
  #anchor = 0;
  #restsMs = 0;

  constructor(pin: Analog, { smoothMs = inputDefaults.smoothMs, band = inputDefaults.band }: Input) {
    this.#pin = pin;
    this.#fullScale = (1 << pin.resolution) - 1;
    this.#smoothMs = smoothMs;
    this.halfBand = band / 2;
  }

  /** Reads the pin, and returns whether the level has changed. */
  poll(nowMs: number): boolean {
    const before = this.level;
    const smoothed = this.#smooth(this.#pin.read() / this.#fullScale, nowMs);
    const level = smoothed < END_MARGIN ? 0 : smoothed > 1 - END_MARGIN ? 1 : smoothed;
    if (before === undefined) this.steadyLevel = this.#anchor = level;
    else if (Math.abs(level - before) < LEAST_CHANGE) return false;
    this.level = level;
    this.#steady(level, nowMs);
    return true;
  }

  close(): void {
    this.#pin.close();
  }

  #smooth(reading: number, nowMs: number): number {
    const passed = (nowMs - this.#readMs) * TIME_CONSTANTS;
    const isSmoothed = this.level !== undefined && this.#smoothMs > 0;
    this.#readMs = nowMs;
    return (this.#smoothed +=
      (reading - this.#smoothed) * (isSmoothed ? passed / (passed + this.#smoothMs) : 1));
  }

  #steady(level: number, nowMs: number): void {
    const isAtRest = nowMs >= this.#restsMs;
    if (isAtRest) this.#anchor = this.steadyLevel;
    if (Math.abs(level - this.#anchor) > Math.max(this.halfBand, LEAST_PLAY)) {
      this.#anchor = level;
      this.#restsMs = nowMs + RESTING_MS + 2 * this.#smoothMs;
    } else if (isAtRest && level > 0 && level < 1) return;
    this.steadyLevel = level;
  }
}
