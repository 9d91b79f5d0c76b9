/** The PCA9552: 16 open-drain pins, two blink engines and two input registers. */
import { type Simulation, dataSheetHex } from "../simulation.js";
import type { VirtualI2CDevice } from "../buses/i2c-bus.js";
import { channelField } from "./channel-field.js";
import { ChipModel, type ModelledPart, type ModelWiring } from "./chip-model.js";

/** Register addresses. No other part shares this map, so this model is a class and not a table. */
const INPUT0 = 0;
const PSC0 = 2;
const LS0 = 6;
const LS3 = 9;
const RESET_VALUES = Object.freeze([0, 0, 0xff, 0x80, 0xff, 0x80, 0x55, 0x55, 0x55, 0x55]);
/** The fields of the control byte. */
const AUTO_INCREMENT = 0x10;
const POINTER = 0x0f;
/** Values of a pin's field in the LED selector registers, LS0 to LS3. */
const LS_ON = 0;
const LS_OFF = 1;
const LS_BLINK0 = 2;
const PRESCALER_HZ = 44;

/** The real current depends on a series resistor, which a show file does not give. */
const NOMINAL_MICROAMPS = 10_000;
/** From here up, the eye sees a blink as a steady level. */
const STEADY_HZ = 40;

/** Its shortest RESET pulse, 10 ns, is less than any two pin writes take. */
const RATINGS = Object.freeze({
  channelCount: 16,
  maxHz: 400_000,
  powerUpMs: 0,
  resetPulseMs: 0,
  resetRecoveryMs: 0,
});

export const PCA9552_MODEL = Object.freeze<ModelledPart>({
  name: "pca9552",
  createModel: (simulation, wiring) => new PCA9552Model(simulation, wiring),
});

export class PCA9552Model extends ChipModel implements VirtualI2CDevice {
  readonly #registers = Uint8Array.from(RESET_VALUES);
  #phase: "idle" | "control" | "data" = "idle";
  #control = 0;
  #startedMs = 0;
  /** A bit for each pin that something outside holds low. The others are pulled up. */
  #heldLow = 0;

  constructor(simulation: Simulation, wiring: ModelWiring) {
    super(simulation, wiring, RATINGS);
  }

  currentMicroamps(channel: number): number {
    const peak = this.peakMicroamps(channel);
    const prescaler = this.#prescalerOf(channel);
    if (prescaler !== undefined && this.#blinkHz(prescaler) >= STEADY_HZ) {
      return (peak * (256 - this.#registers[prescaler + 1])) / 256;
    }
    return this.#sinks(channel) ? peak : 0;
  }

  peakMicroamps(channel: number): number {
    const dark = this.fault(channel) === "open" || channelField(this.#registers, LS0, channel, 2) === LS_OFF;
    return dark ? 0 : NOMINAL_MICROAMPS;
  }

  register(address: number): number {
    if (address >= PSC0) return this.#registers[address] ?? 0xff;
    let levels = (~this.#heldLow >> (8 * address)) & 0xff;
    for (let bit = 0; bit < 8; bit++) if (this.#sinks(8 * address + bit)) levels &= ~(1 << bit);
    return levels;
  }

  /** Holds a pin low from outside, as a button does, or lets it rise. */
  driveInput(pin: number, high: boolean): void {
    this.checkChannel(pin);
    this.#heldLow = high ? this.#heldLow & ~(1 << pin) : this.#heldLow | (1 << pin);
  }

  override setOverheated(overheated: boolean): void {
    if (overheated)
      throw new RangeError(`${this.name} is a pca9552, which has no over-temperature protection`);
  }

  onStart(address: number, read: boolean): boolean {
    this.#phase = "idle";
    if (address !== this.wiring.address || !this.acceptsTraffic()) return false;
    if (read && this.#control === (AUTO_INCREMENT | INPUT0)) {
      this.violate("an auto-increment read must not start at register 0");
    }
    this.#phase = read ? "data" : "control";
    return true;
  }

  onWrite(byte: number): boolean {
    if (this.#phase === "idle") return false;
    if (this.#phase === "control") {
      this.#setControl(byte);
      return true;
    }
    const address = this.#takePointer();
    // A write to an input register is acknowledged, and does nothing.
    if (address >= PSC0 && address <= LS3) this.#registers[address] = byte;
    return true;
  }

  onRead(): number {
    return this.#phase === "data" ? this.register(this.#takePointer()) : 0xff;
  }

  onStop(): void {
    this.#phase = "idle";
  }

  protected reset(): void {
    this.#registers.set(RESET_VALUES);
    this.#phase = "idle";
    this.#control = 0;
    this.#startedMs = this.simulation.time.now();
  }

  protected updateErrorFlags(): void {
    // This part keeps no record of what it senses.
  }

  #setControl(byte: number): void {
    if (byte & ~(AUTO_INCREMENT | POINTER))
      this.violate(`control byte ${dataSheetHex(byte)} sets unused bits`);
    if ((byte & POINTER) > LS3) this.violate(`there is no register ${dataSheetHex(byte & POINTER)}`);
    this.#control = byte & (AUTO_INCREMENT | POINTER);
    this.#phase = "data";
  }

  #takePointer(): number {
    const address = this.#control & POINTER;
    if (this.#control & AUTO_INCREMENT) this.#control = AUTO_INCREMENT | (address >= LS3 ? 0 : address + 1);
    return address;
  }

  /** The PSC register of the engine that drives the pin, if one does. The engine's PWM register follows it. */
  #prescalerOf(pin: number): number | undefined {
    const source = channelField(this.#registers, LS0, pin, 2);
    return source < LS_BLINK0 ? undefined : PSC0 + 2 * (source - LS_BLINK0);
  }

  #blinkHz(prescaler: number): number {
    return PRESCALER_HZ / (this.#registers[prescaler] + 1);
  }

  /** A blinking LED is off while its engine's count is below PWM. */
  #sinks(pin: number): boolean {
    const prescaler = this.#prescalerOf(pin);
    if (prescaler === undefined) return channelField(this.#registers, LS0, pin, 2) === LS_ON;
    const periods = ((this.simulation.time.now() - this.#startedMs) * this.#blinkHz(prescaler)) / 1000;
    return (periods % 1) * 256 >= this.#registers[prescaler + 1];
  }
}
