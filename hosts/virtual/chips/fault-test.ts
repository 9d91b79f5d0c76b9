/** The course of the PCA9952/55 fault test (§7.3.16). */
import { type Bench, Wait } from "../bench.js";

const TEST_MS = 0.052;

export class FaultTest {
  /** A back door: while it is set, FAULTTEST stays at 1 once a test has been started. */
  sticks = false;
  /** The outputs are off from the start of a test to the first register access after its end. */
  blanking = false;
  readonly #run: Wait;
  #stuck = false;

  constructor(bench: Bench) {
    this.#run = new Wait(bench);
  }

  /** MODE2's FAULTTEST bit. */
  get busy(): boolean {
    return (this.#stuck && this.sticks) || this.#run.pending;
  }

  start(): void {
    this.#run.start(TEST_MS);
    this.#stuck = this.sticks;
    this.blanking = true;
  }

  noteAccess(): void {
    this.blanking &&= this.#run.pending;
  }

  reset(): void {
    this.#run.cancel();
    this.#stuck = this.blanking = false;
  }
}
