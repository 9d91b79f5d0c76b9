import type { Digital, DigitalOptions } from "../io.js";
import { checkFunction } from "./check.js";
import { type Delay, waitAtLeast } from "./delay.js";

/** A chip whose OE or RESET input is wired to the pin. */
export interface PinUser {
  prepareForReset?(): void;
  noteReset(): void;
}

/**
 * A board pin that is wired to the OE inputs, or the RESET inputs, of any number of chips on any buses.
 * Pass it to each driver as `oe` or `reset`. It opens, high, with the first driver and closes with the last.
 */
export class SharedPin {
  readonly #options: DigitalOptions;
  #io: Digital | undefined;
  #users: PinUser[] = [];
  #usersHoldingHigh: PinUser[] = [];

  constructor(options: DigitalOptions) {
    checkFunction("the pin's io", options.io);
    this.#options = options;
  }

  /** @internal */
  static attach(pin: DigitalOptions | SharedPin, user: PinUser): SharedPin {
    const shared = pin instanceof SharedPin ? pin : new SharedPin(pin);
    const { io, pin: number } = shared.#options;
    // A driver that joins later must not darken the chips that are already lit.
    if (!shared.#io || shared.#usersHoldingHigh.length > 0) {
      shared.#io ??= new io({ pin: number, mode: io.Output, initialValue: 1 });
      shared.#usersHoldingHigh.push(user);
    }
    shared.#users.push(user);
    return shared;
  }

  /** @internal */
  get isShared(): boolean {
    return this.#users.length > 1;
  }

  /** @internal */
  get isHigh(): boolean {
    return this.#usersHoldingHigh.length > 0;
  }

  /** @internal */
  detach(user: PinUser): void {
    this.#users = this.#users.filter((other) => other !== user);
    if (this.#users.length > 0) return this.holdHigh(user, false);
    this.#usersHoldingHigh = [];
    this.#io?.close();
    this.#io = undefined;
  }

  /** @internal For OE: the pin is high, and the outputs dark, while any chip holds it so. */
  holdHigh(user: PinUser, high: boolean): void {
    this.#usersHoldingHigh = this.#usersHoldingHigh.filter((other) => other !== user);
    if (high) this.#usersHoldingHigh.push(user);
    this.#io?.write(this.#usersHoldingHigh.length > 0 ? 1 : 0);
  }

  /** @internal For RESET: the pulse must last 2.5 µs, and the chips need 1.5 ms after it. */
  pulse(delay: Delay): void {
    for (const user of this.#users) user.prepareForReset?.();
    this.#io?.write(0);
    waitAtLeast(delay, 0.0025);
    this.#io?.write(1);
    waitAtLeast(delay, 1.5);
    for (const user of this.#users) user.noteReset();
  }
}
