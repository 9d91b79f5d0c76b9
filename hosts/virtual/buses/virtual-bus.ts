/** What both kinds of bus have: a clock rate, and back doors that make transfers fail. */
import type { Simulation } from "../simulation.js";
import type { ChipModel } from "../chips/chip-model.js";

export abstract class VirtualBus {
  readonly name: string;
  /** The clock of the traffic. The IO classes set it for each transfer, and an emulator may. */
  hz: number;
  /** A back door: how long an IO class blocks before it reports a failure, up to its `timeout`. */
  failureBlockMs = 0;
  protected readonly simulation: Simulation;
  #bytesToFailure: number | undefined;

  constructor(simulation: Simulation, name: string, hz: number) {
    this.simulation = simulation;
    this.name = name;
    this.hz = hz;
  }

  /** Replaces the chips on the bus. */
  abstract connect(chips: readonly ChipModel[]): void;

  /** Closes every IO instance on the bus. */
  abstract closeAll(): void;

  /**
   * A back door: `count` more bytes pass, over any number of transfers, and the transfer that holds the next
   * one fails there. I²C address bytes count. It acts once, and undefined calls it off.
   */
  failAfter(count: number | undefined): void {
    this.#bytesToFailure = count;
  }

  /** Blocks as a failed transfer does, and throws. */
  throwFailure(message: string, timeoutMs = Infinity): never {
    if (this.failureBlockMs > 0) this.simulation.time.delay(Math.min(this.failureBlockMs, timeoutMs));
    throw new Error(message);
  }

  violate(what: string): void {
    this.simulation.violate(this.name, what);
  }

  /** Counts one byte, and tells whether it is the one to fail. */
  protected nextByteFails(): boolean {
    if (this.#bytesToFailure === undefined || this.#bytesToFailure-- > 0) return false;
    this.#bytesToFailure = undefined;
    return true;
  }
}
