/** The timing of a fault test that the master starts (PCA9955 §7.3.16). */
import { type Simulation, RequiredWait } from "../simulation.js";

export class FaultTestModel {
  /** A back door: while it is set, FAULTTEST stays at 1 once a test has been started. */
  sticks = false;
  /** The outputs are off from the start of a test to the first register access after its end. */
  blanking = false;
  readonly #run: RequiredWait;
  readonly #testMs: number;
  #stuck = false;

  constructor(simulation: Simulation, testMs: number) {
    this.#testMs = testMs;
    this.#run = new RequiredWait(simulation);
  }

  /** MODE2's FAULTTEST bit. */
  get busy(): boolean {
    return (this.#stuck && this.sticks) || this.#run.pending;
  }

  start(): void {
    this.#run.start(this.#testMs);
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
