/** What the virtual buses and chips of one board share: time, and the lists that observers read. */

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
  /** As sent, but on an I²C read as received. A write to an address where nothing answers lists them all. */
  readonly bytes: Uint8Array;
  readonly acknowledged: boolean;
}

const MOST_VIOLATIONS = 100;

/** Far below any data-sheet time, and far above the rounding in a sum of delays. */
const ROUNDING_MS = 1e-6;

export class Bench {
  readonly time: TimeSource;
  readonly violations: string[] = [];
  onTransfer: ((transfer: Transfer) => void) | undefined;
  /** How long all I²C bytes so far would have held a real master. The clock itself does not move for them. */
  wireMs = 0;
  /** Set while chips act on traffic that a back door garbled, for which the master is not to blame. */
  excused = false;

  constructor(time: TimeSource) {
    this.time = time;
  }

  /** Records traffic that a data sheet forbids or leaves undefined. */
  violate(who: string, what: string): void {
    if (this.excused || this.violations.length >= MOST_VIOLATIONS) return;
    this.violations.push(`${this.time.now().toFixed(3)} ms, ${who}: ${what}`);
  }
}

/** A time that a data sheet demands. It is over once the clock or the traffic on the wires has covered it. */
export class Wait {
  readonly #bench: Bench;
  #pending = false;
  #untilMs = 0;
  #untilWireMs = 0;

  constructor(bench: Bench) {
    this.#bench = bench;
  }

  start(ms: number, fromMs: number = this.#bench.time.now()): void {
    this.#pending = true;
    this.#untilMs = fromMs + ms - ROUNDING_MS;
    this.#untilWireMs = this.#bench.wireMs + ms - ROUNDING_MS;
  }

  cancel(): void {
    this.#pending = false;
  }

  get pending(): boolean {
    this.#pending &&= this.#bench.time.now() < this.#untilMs && this.#bench.wireMs < this.#untilWireMs;
    return this.#pending;
  }
}

/** A byte as a data sheet writes it, such as `3Fh`. */
export function hex(byte: number): string {
  return `${byte.toString(16).toUpperCase().padStart(2, "0")}h`;
}
