/** The output stage of a constant-current part: its oscillator, and what the registers make of each pin. */
import type { TimeSource } from "../bench.js";
import { Gradation } from "./gradation.js";
import { LEDOUT0, MODE2, type Part, twoBits } from "./parts.js";

const DMBLNK = 0x20;
const LDR_OFF = 0;
const LDR_ON = 1;
const LDR_GROUP = 3;

/** Edge-rate control swallows shorter pulses, and error detection skips them. */
const LOWEST_PWM = 8;
const BLINK_STEP_MS = 1000 / 15.26;

/** A reset replaces the whole object. */
export class Outputs {
  readonly gradation: Gradation | undefined;
  readonly #part: Part;
  readonly #time: TimeSource;
  readonly #registers: Uint8Array;
  /** The registers as the pins show them. They lag until the STOP, the ACK or the end of the frame. */
  readonly #shown: Uint8Array;
  #startedMs: number;
  #stoppedMs: number | undefined;
  #hasSlept = false;

  constructor(part: Part, registers: Uint8Array, time: TimeSource, startedMs: number) {
    this.#part = part;
    this.#time = time;
    this.#registers = registers;
    this.#shown = registers.slice();
    this.#startedMs = startedMs;
    this.gradation = part.hasGradation ? new Gradation(registers) : undefined;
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
    this.#shown.set(this.#registers);
  }

  /** The IREF value in force. A channel's own IREF must be above 0 in gradation mode too (§7.2.8). */
  gain(channel: number): number {
    const iref = this.#shown[this.#part.iref0 + channel];
    if (iref === 0) return 0;
    return this.gradation?.groupOf(channel)?.gainAt(this.oscillatorMs) ?? iref;
  }

  /** The share of time that the pin conducts, leaving blinking aside. */
  duty(channel: number): number {
    const mode = this.#mode(channel);
    if (mode === LDR_OFF || this.asleep) return 0;
    if (mode === LDR_ON) return 1;
    const pwm = this.#shown[this.#part.pwm0 + channel];
    if (pwm < LOWEST_PWM) return 0;
    const duty = pwm === 255 && this.#part.solidAtFullPwm ? 1 : pwm / 256;
    if (mode !== LDR_GROUP) return duty;
    const groupPwm = this.#shown[this.#part.grppwm];
    if (this.#hasSlept || groupPwm === 0) return 0;
    return this.#shown[MODE2] & DMBLNK ? duty : (duty * groupPwm) / 256;
  }

  /** Whether the channel is in the dark part of a group blink. */
  blinkedOff(channel: number): boolean {
    if (this.#mode(channel) !== LDR_GROUP || !(this.#shown[MODE2] & DMBLNK)) return false;
    return this.#blinks(this.oscillatorMs) % 1 >= this.#shown[this.#part.grppwm] / 256;
  }

  isPulsing(channel: number): boolean {
    return this.#mode(channel) !== LDR_ON && this.duty(channel) > 0 && this.gain(channel) > 0;
  }

  /** Whether the PCA9952/55 fault test can judge the channel. It ignores PWM (§7.3.16). */
  isTestable(channel: number): boolean {
    return this.#mode(channel) !== LDR_OFF && this.gain(channel) > 0;
  }

  /** Whether continuous error detection has had a pulse to judge since that oscillator time. */
  wasWatched(channel: number, sinceMs: number): boolean {
    const duty = this.duty(channel);
    if (duty === 0 || this.#shown[this.#part.iref0 + channel] === 0) return false;
    const solid = this.#part.solidAtFullPwm && this.#shown[this.#part.pwm0 + channel] === 255;
    if (solid && this.#mode(channel) !== LDR_ON) return false;
    const ms = this.oscillatorMs;
    if (this.blinkedOff(channel) && Math.floor(this.#blinks(ms)) <= this.#blinks(sinceMs)) return false;
    return this.gradation?.groupOf(channel)?.wasLit(sinceMs, ms) ?? true;
  }

  #mode(channel: number): number {
    return twoBits(this.#shown, LEDOUT0, channel);
  }

  /** Blink periods up to an oscillator time, with a fraction. */
  #blinks(ms: number): number {
    return ms / ((this.#shown[this.#part.grppwm + 1] + 1) * BLINK_STEP_MS);
  }
}
