/** What every chip model has: power, a RESET pin, LEDs that can fail, and back doors for tests to all three. */
import type { ChipWiring } from "../../../runner/board.js";
import { type Simulation, RequiredWait } from "../simulation.js";

/** How a chip is wired. The part is any name in `parts.ts`, whether or not the runner knows it. */
export interface ModelWiring extends Omit<ChipWiring, "part"> {
  readonly part: string;
}

/** One entry in the list of parts. */
export interface ModelledPart {
  /** The part's name in a show file. */
  readonly name: string;
  createModel(simulation: Simulation, wiring: ModelWiring): ChipModel;
}

export type LedDamage = "open" | "short";
export type ChipCondition = "ok" | "unplugged" | "overheated";

/** The figures that do not depend on a part's registers. */
export interface ModelRatings {
  readonly channelCount: number;
  readonly maxHz: number;
  readonly powerUpMs: number;
  readonly resetPulseMs: number;
  readonly resetRecoveryMs: number;
}

export abstract class ChipModel {
  wiring: ModelWiring;
  readonly channelCount: number;
  /** The fastest bus clock that the part takes. */
  readonly maxHz: number;
  protected readonly simulation: Simulation;
  /** These two masks have a bit for each channel. */
  protected openLeds = 0;
  protected shortedLeds = 0;
  protected overheated = false;
  protected oeHigh = false;
  readonly #ratings: ModelRatings;
  readonly #wakeUp: RequiredWait;
  readonly #resetPulse: RequiredWait;
  /** The event that the chip is waking from. Undefined if the master cannot know of it, as in a brown-out. */
  #wakeUpCause: string | undefined = "power-up";
  #plugged = true;
  #inReset = false;

  constructor(simulation: Simulation, wiring: ModelWiring, ratings: ModelRatings) {
    this.simulation = simulation;
    this.wiring = wiring;
    this.channelCount = ratings.channelCount;
    this.maxHz = ratings.maxHz;
    this.#ratings = ratings;
    this.#resetPulse = new RequiredWait(simulation);
    this.#wakeUp = new RequiredWait(simulation);
    this.#wakeUp.start(ratings.powerUpMs, 0);
  }

  get name(): string {
    return this.wiring.name;
  }

  get part(): string {
    return this.wiring.part;
  }

  get condition(): ChipCondition {
    if (!this.#plugged) return "unplugged";
    return this.overheated ? "overheated" : "ok";
  }

  /** The present current, averaged over PWM and group dimming. Blinking and gradation are not averaged. */
  abstract currentMicroamps(channel: number): number;

  /** The current during a pulse, whatever the phase of a blink. It is 0 if the output gives no pulses. */
  abstract peakMicroamps(channel: number): number;

  /** What a read of the register would give, without a read's side effects. */
  abstract register(address: number): number;

  /** Gives the registers and the bus interface their power-up state. */
  protected abstract reset(): void;

  /** Raises the flags that the chip would have raised by now. Call it before changing what the chip senses. */
  protected abstract updateErrorFlags(): void;

  /** What is really wrong with the LED, whether or not the chip can see it. */
  fault(channel: number): LedDamage | undefined {
    this.checkChannel(channel);
    if ((this.openLeds >> channel) & 1) return "open";
    return (this.shortedLeds >> channel) & 1 ? "short" : undefined;
  }

  /** Breaks an LED, or mends it when `fault` is undefined. */
  setFault(channel: number, fault: LedDamage | undefined): void {
    this.checkChannel(channel);
    this.updateErrorFlags();
    const bit = 1 << channel;
    this.openLeds = fault === "open" ? this.openLeds | bit : this.openLeds & ~bit;
    this.shortedLeds = fault === "short" ? this.shortedLeds | bit : this.shortedLeds & ~bit;
  }

  setOverheated(overheated: boolean): void {
    this.updateErrorFlags();
    this.overheated = overheated;
  }

  /** Takes power and the bus away. */
  unplug(): void {
    this.#plugged = false;
    this.reset();
  }

  /** Gives power and the bus back. The chip has its reset values, and ignores traffic until it has woken. */
  plug(): void {
    this.#plugged = true;
    this.brownout();
  }

  /** Resets the chip, as a dip in its supply does. The master is not told. */
  brownout(): void {
    this.restart(this.#ratings.powerUpMs, undefined);
  }

  /** Takes the levels at the OE and RESET pins, which are both active low. */
  sensePins(oeHigh: boolean, resetHigh: boolean): void {
    this.updateErrorFlags();
    this.oeHigh = oeHigh;
    const inReset = !resetHigh;
    if (inReset === this.#inReset) return;
    this.#inReset = inReset;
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

  /** Whether the chip can take traffic now. Traffic that the master should have held back is a violation. */
  acceptsTraffic(): boolean {
    if (!this.#plugged || this.#inReset) return false;
    if (!this.#wakeUp.pending) return true;
    if (this.#wakeUpCause) this.violate(`accessed before it had woken from ${this.#wakeUpCause}`);
    return false;
  }

  violate(what: string): void {
    this.simulation.violate(this.name, what);
  }

  protected checkChannel(channel: number): void {
    if (channel >>> 0 === channel && channel < this.channelCount) return;
    throw new RangeError(`${this.name} has channels 0 to ${this.channelCount - 1}, not ${channel}`);
  }
}
