/** What every chip model has: power, a RESET pin, LEDs that can fail, and a back door to all three. */
import type { ChipWiring, PartName } from "../../../runner/board.js";
import { type Bench, Wait } from "../bench.js";

export type LedFault = "open" | "short";
export type Condition = "ok" | "unplugged" | "overheated";

/** The figures that do not depend on a part's registers. */
export interface Ratings {
  readonly channelCount: number;
  readonly maxHz: number;
  readonly powerUpMs: number;
  readonly resetPulseMs: number;
  readonly resetRecoveryMs: number;
}

export abstract class ChipModel {
  wiring: ChipWiring;
  readonly channelCount: number;
  /** The fastest bus clock that the part takes. */
  readonly maxHz: number;
  protected readonly bench: Bench;
  /** A bit for each channel. */
  protected openLeds = 0;
  protected shortedLeds = 0;
  protected overheated = false;
  protected oeHigh = false;
  readonly #ratings: Ratings;
  readonly #wakeUp: Wait;
  readonly #resetPulse: Wait;
  /** Why the master should know that the chip is waking. Undefined when it cannot know. */
  #wakeUpCause: string | undefined = "power-up";
  #plugged = true;
  #inReset = false;

  constructor(bench: Bench, wiring: ChipWiring, ratings: Ratings) {
    this.bench = bench;
    this.wiring = wiring;
    this.channelCount = ratings.channelCount;
    this.maxHz = ratings.maxHz;
    this.#ratings = ratings;
    this.#resetPulse = new Wait(bench);
    this.#wakeUp = new Wait(bench);
    this.#wakeUp.start(ratings.powerUpMs, 0);
  }

  get name(): string {
    return this.wiring.name;
  }

  get part(): PartName {
    return this.wiring.part;
  }

  get condition(): Condition {
    if (!this.#plugged) return "unplugged";
    return this.overheated ? "overheated" : "ok";
  }

  /** The mean over the fast PWM and group dimming, at the present time, so blinking and gradation show. */
  abstract currentMicroamps(channel: number): number;

  /** The current during a pulse, whatever the phase of a blink. It is 0 if the output gives no pulses. */
  abstract peakMicroamps(channel: number): number;

  /** What a read of the register would give, without a read's side effects. */
  abstract register(address: number): number;

  /** Gives the registers and the bus interface their power-up state. */
  protected abstract reset(): void;

  /** Called before the back door or a pin changes what the chip can sense. */
  protected abstract settle(): void;

  /** What is really wrong with the LED, whether or not the chip can see it. */
  fault(channel: number): LedFault | undefined {
    this.checkChannel(channel);
    if ((this.openLeds >> channel) & 1) return "open";
    return (this.shortedLeds >> channel) & 1 ? "short" : undefined;
  }

  /** Breaks an LED, or mends it when `fault` is undefined. */
  setFault(channel: number, fault: LedFault | undefined): void {
    this.checkChannel(channel);
    this.settle();
    const bit = 1 << channel;
    this.openLeds = fault === "open" ? this.openLeds | bit : this.openLeds & ~bit;
    this.shortedLeds = fault === "short" ? this.shortedLeds | bit : this.shortedLeds & ~bit;
  }

  setOverheated(overheated: boolean): void {
    this.settle();
    this.overheated = overheated;
  }

  /** Takes power and the bus away. */
  unplug(): void {
    this.#plugged = false;
    this.reset();
  }

  /** Gives power and the bus back. The chip has its reset values, and is deaf until it has woken. */
  plug(): void {
    this.#plugged = true;
    this.brownout();
  }

  /** Resets the chip behind the master's back. */
  brownout(): void {
    this.restart(this.#ratings.powerUpMs, undefined);
  }

  /** Takes the levels at the OE and RESET pins, which are both active low. */
  sensePins(oeHigh: boolean, resetHigh: boolean): void {
    this.settle();
    this.oeHigh = oeHigh;
    if (this.#inReset !== resetHigh) return;
    this.#inReset = !resetHigh;
    if (this.#inReset) {
      this.#resetPulse.start(this.#ratings.resetPulseMs);
      this.reset();
      return;
    }
    if (this.#resetPulse.pending) {
      this.violate(`the RESET pulse was shorter than ${this.#ratings.resetPulseMs * 1000} µs`);
    }
    this.restart(this.#ratings.resetRecoveryMs, "RESET");
  }

  /** Resets the chip, which then needs `wakeUpMs`. With a `cause`, traffic in that time is a violation. */
  restart(wakeUpMs: number, cause: string | undefined): void {
    this.reset();
    this.#wakeUp.start(wakeUpMs);
    this.#wakeUpCause = cause;
  }

  /** Whether the chip can take the traffic that is now aimed at it. */
  attend(): boolean {
    if (!this.#plugged || this.#inReset) return false;
    if (!this.#wakeUp.pending) return true;
    if (this.#wakeUpCause) this.violate(`accessed before it had woken from ${this.#wakeUpCause}`);
    return false;
  }

  violate(what: string): void {
    this.bench.violate(this.name, what);
  }

  protected checkChannel(channel: number): void {
    if (channel >>> 0 === channel && channel < this.channelCount) return;
    throw new RangeError(`${this.name} has channels 0 to ${this.channelCount - 1}, not ${channel}`);
  }
}
