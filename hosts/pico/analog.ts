import Analog from "embedded:io/analog";

/** A Pico has one converter, and the SDK's class reads whichever pin was opened last. This one reads its own. */
export class PicoAnalog extends Analog {
  /** The SDK's class has this method, but its types leave it out. */
  declare close: () => void;
  readonly #pin: number;

  constructor(options: { pin: number }) {
    super(options);
    this.#pin = options.pin;
  }

  override read(): number {
    native("glowbus_select_analog_pin").call(this, this.#pin);
    return super.read();
  }
}
