/** The PCA9552: 16 open-drain pins, two blink engines and two input registers. */
import type { ChipWiring } from "../../../runner/board.js";
import { type Bench, hex } from "../bench.js";
import type { I2CDevice } from "../buses/i2c-bus.js";
import { ChipModel } from "./chip-model.js";
import { twoBits } from "./parts.js";

const INPUT0 = 0;
const PSC0 = 2;
const LS0 = 6;
const LS3 = 9;
const RESET_VALUES = Object.freeze([0, 0, 0xff, 0x80, 0xff, 0x80, 0x55, 0x55, 0x55, 0x55]);
const AUTO_INCREMENT = 0x10;
const POINTER = 0x0f;
const LS_ON = 0;
const LS_OFF = 1;
const LS_BLINK0 = 2;
const PRESCALER_HZ = 44;

/** A resistor that the wiring does not name sets the real current. */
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

export class PCA9552 extends ChipModel implements I2CDevice {
  readonly #registers = Uint8Array.from(RESET_VALUES);
  #phase: "idle" | "control" | "data" = "idle";
  #control = 0;
  #startedMs = 0;
  /** A bit for each pin that something outside holds low. The others are pulled up. */
  #heldLow = 0;

  constructor(bench: Bench, wiring: ChipWiring) {
    super(bench, wiring, RATINGS);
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
    const dark = this.fault(channel) === "open" || twoBits(this.#registers, LS0, channel) === LS_OFF;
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
    if (address !== this.wiring.address || !this.attend()) return false;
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
    this.#startedMs = this.bench.time.now();
  }

  protected settle(): void {
    // This part keeps no record of what it senses.
  }

  #setControl(byte: number): void {
    if (byte & ~(AUTO_INCREMENT | POINTER)) this.violate(`control byte ${hex(byte)} sets unused bits`);
    if ((byte & POINTER) > LS3) this.violate(`there is no register ${hex(byte & POINTER)}`);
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
    const source = twoBits(this.#registers, LS0, pin);
    return source < LS_BLINK0 ? undefined : PSC0 + 2 * (source - LS_BLINK0);
  }

  #blinkHz(prescaler: number): number {
    return PRESCALER_HZ / (this.#registers[prescaler] + 1);
  }

  /** A blinking LED is off while its engine's count is below PWM. */
  #sinks(pin: number): boolean {
    const prescaler = this.#prescalerOf(pin);
    if (prescaler === undefined) return twoBits(this.#registers, LS0, pin) === LS_ON;
    const periods = ((this.bench.time.now() - this.#startedMs) * this.#blinkHz(prescaler)) / 1000;
    return (periods % 1) * 256 >= this.#registers[prescaler + 1];
  }
}
