/** What the virtual buses and chips of one board share: the time, the violations, and the observer of transfers. */

export interface TimeSource {
  /** Milliseconds since power-up, with a fraction. */
  now(): number;
  delay(ms: number): void;
}

/** One I²C transfer, or one SPI chip-select frame. */
export interface Transfer {
  readonly timeMs: number;
  readonly bus: string;
  /** Undefined on SPI. */
  readonly address: number | undefined;
  readonly direction: "w" | "r";
  /** The bytes sent, or on an I²C read those received. A write that nothing answers still lists all of its bytes. */
  readonly bytes: Uint8Array;
  readonly acknowledged: boolean;
}

const MAX_VIOLATIONS = 100;

/** A wait may end this much early, so that floating-point error in a sum of delays is no violation. */
const ROUNDING_MS = 1e-6;

export class Simulation {
  readonly time: TimeSource;
  readonly violations: string[] = [];
  onTransfer: ((transfer: Transfer) => void) | undefined;
  /** How long all I²C bytes so far would have taken on real wires. The clock itself does not move for them. */
  wireMs = 0;
  /** Set while chips act on traffic that a back door garbled, for which the master is not to blame. */
  ignoringViolations = false;

  constructor(time: TimeSource) {
    this.time = time;
  }

  /** Records traffic that a data sheet forbids or leaves undefined. */
  violate(who: string, what: string): void {
    if (this.ignoringViolations || this.violations.length >= MAX_VIOLATIONS) return;
    this.violations.push(`${this.time.now().toFixed(3)} ms, ${who}: ${what}`);
  }
}

/** A time that a data sheet demands. It is over once the clock or the traffic on the wires has covered it. */
export class RequiredWait {
  readonly #simulation: Simulation;
  #pending = false;
  #untilMs = 0;
  #untilWireMs = 0;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
  }

  start(ms: number, fromMs: number = this.#simulation.time.now()): void {
    this.#pending = true;
    this.#untilMs = fromMs + ms - ROUNDING_MS;
    this.#untilWireMs = this.#simulation.wireMs + ms - ROUNDING_MS;
  }

  cancel(): void {
    this.#pending = false;
  }

  get pending(): boolean {
    this.#pending &&=
      this.#simulation.time.now() < this.#untilMs && this.#simulation.wireMs < this.#untilWireMs;
    return this.#pending;
  }
}

/** A byte as a data sheet writes it, such as `3Fh`. */
export function dataSheetHex(byte: number): string {
  return `${byte.toString(16).toUpperCase().padStart(2, "0")}h`;
}
