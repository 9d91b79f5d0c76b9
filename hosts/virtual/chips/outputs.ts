/** The output stage of a constant-current part: its oscillator, and what the registers make of each pin. */
import type { TimeSource } from "../simulation.js";
import { channelField } from "./channel-field.js";
import { GradationModel } from "./gradation.js";
import type { ModelTable } from "./model-table.js";

/** The bit of MODE2 that makes group control blink, and not dim. */
const DMBLNK = 0x20;
/** Values of a channel's field in LEDOUT. The remaining value, 2, selects individual PWM. */
const LDR_OFF = 0;
const LDR_ON = 1;
const LDR_GROUP = 3;

/** A reset replaces the whole object. */
export class OutputModel {
  readonly gradation: GradationModel | undefined;
  readonly #table: ModelTable;
  readonly #time: TimeSource;
  readonly #registers: Uint8Array;
  /** The registers as the pins show them. They lag until the STOP, the ACK or the end of the frame. */
  readonly #latched: Uint8Array;
  #startedMs: number;
  #stoppedMs: number | undefined;
  #hasSlept = false;

  constructor(table: ModelTable, registers: Uint8Array, time: TimeSource, startedMs: number) {
    this.#table = table;
    this.#time = time;
    this.#registers = registers;
    this.#latched = registers.slice();
    this.#startedMs = startedMs;
    this.gradation = table.gradation && new GradationModel(table.gradation, registers, table.addresses.mode2);
  }

  /** How long the oscillator has run since the reset. */
  get oscillatorMs(): number {
    return (this.#stoppedMs ?? this.#time.now()) - this.#startedMs;
  }

  get asleep(): boolean {
    return this.#stoppedMs !== undefined;
  }

  /** After a sleep, group dimming and blinking need a reset (MODE1, note 3). */
  get groupControlLost(): boolean {
    return this.#hasSlept && !this.asleep;
  }

  sleep(): void {
    this.#stoppedMs = this.#time.now();
    this.#hasSlept = true;
  }

  wake(): void {
    this.#startedMs = this.#time.now() - this.oscillatorMs;
    this.#stoppedMs = undefined;
  }

  latch(): void {
    this.#latched.set(this.#registers);
  }

  /** The channel's own IREF register, as the pins show it. */
  iref(channel: number): number {
    return this.#latched[this.#table.addresses.iref0 + channel];
  }

  /** The IREF value in force. A channel's own IREF must be above 0 in gradation mode too (PCA9745B §7.2.8). */
  gain(channel: number): number {
    const iref = this.iref(channel);
    if (iref === 0) return 0;
    return this.gradation?.gain(channel, this.oscillatorMs) ?? iref;
  }

  /** The share of time that the pin conducts, leaving blinking aside. */
  duty(channel: number): number {
    const mode = this.#mode(channel);
    if (mode === LDR_OFF || this.asleep) return 0;
    if (mode === LDR_ON) return 1;
    const pwm = this.#latched[this.#table.addresses.pwm0 + channel];
    if (pwm < this.#table.lowestPwm) return 0;
    const duty = pwm === 255 && this.#table.solidAtFullPwm ? 1 : pwm / 256;
    if (mode !== LDR_GROUP) return duty;
    const groupPwm = this.#latched[this.#table.addresses.grppwm];
    if (this.#hasSlept || groupPwm === 0) return 0;
    return this.#latched[this.#table.addresses.mode2] & DMBLNK ? duty : (duty * groupPwm) / 256;
  }

  /** Whether the channel is in the dark part of a group blink. */
  blinkedOff(channel: number): boolean {
    if (this.#mode(channel) !== LDR_GROUP || !(this.#latched[this.#table.addresses.mode2] & DMBLNK))
      return false;
    return this.#blinkPeriods(this.oscillatorMs) % 1 >= this.#latched[this.#table.addresses.grppwm] / 256;
  }

  isPulsing(channel: number): boolean {
    return this.#mode(channel) !== LDR_ON && this.duty(channel) > 0 && this.gain(channel) > 0;
  }

  /** Whether a fault test can judge the channel. The test ignores PWM (PCA9955 §7.3.16). */
  isTestable(channel: number): boolean {
    return this.#mode(channel) !== LDR_OFF && this.gain(channel) > 0;
  }

  /** Whether continuous error detection has had a pulse to judge since that oscillator time. */
  wasChecked(channel: number, sinceMs: number): boolean {
    const duty = this.duty(channel);
    if (duty === 0 || this.iref(channel) === 0) return false;
    const solid = this.#table.solidAtFullPwm && this.#latched[this.#table.addresses.pwm0 + channel] === 255;
    if (solid && this.#mode(channel) !== LDR_ON) return false;
    if (!this.blinkedOff(channel)) return true;
    return Math.floor(this.#blinkPeriods(this.oscillatorMs)) > this.#blinkPeriods(sinceMs);
  }

  #mode(channel: number): number {
    return channelField(this.#latched, this.#table.addresses.ledout0, channel, 2);
  }

  /** How many blink periods have passed at this oscillator time, with a fraction. */
  #blinkPeriods(ms: number): number {
    return ms / ((this.#latched[this.#table.addresses.grpfreq] + 1) * (1000 / this.#table.fastestBlinkHz));
  }
}
