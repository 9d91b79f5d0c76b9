/** One cycle of a gradation group: ramp up, hold on, ramp down, hold off. A disabled phase takes no time. */
import type { GradationTable } from "./model-table.js";

/** Bits of RAMP_RATE. */
const RAMP_UP = 0x80;
const RAMP_DOWN = 0x40;
/** Bits of HOLD_CNTL. */
const HOLD_ON = 0x80;
const HOLD_OFF = 0x40;

/** How hard the exponential curve bends. The data sheet gives that curve only as a picture. */
const BEND = 4;

export class GradationWaveform {
  readonly cycleMs: number;
  /** The value of IREF_GRP. */
  readonly finalGain: number;
  /** Where a whole cycle leaves the gain. Undefined when no phase is enabled. */
  readonly endGain: number | undefined;
  readonly #gainPerStep: number;
  readonly #stepMs: number;
  readonly #rampUpEndMs: number;
  readonly #holdOnEndMs: number;
  readonly #rampDownEndMs: number;

  /** `settings` holds the group's RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP. */
  constructor(settings: Uint8Array, { cycleTimesMs, holdTimesMs }: GradationTable) {
    const [ramp, step, hold, finalGain] = settings;
    this.finalGain = finalGain;
    this.#gainPerStep = (ramp & 0x3f) + 1;
    this.#stepMs = cycleTimesMs[(step >> 6) & 1] * ((step & 0x3f) + 1);
    const rampMs = (Math.ceil(finalGain / this.#gainPerStep) + 1) * this.#stepMs;
    this.#rampUpEndMs = ramp & RAMP_UP ? rampMs : 0;
    this.#holdOnEndMs = this.#rampUpEndMs + (hold & HOLD_ON ? holdTimesMs[(hold >> 3) & 7] : 0);
    this.#rampDownEndMs = this.#holdOnEndMs + (ramp & RAMP_DOWN ? rampMs : 0);
    this.cycleMs = this.#rampDownEndMs + (hold & HOLD_OFF ? holdTimesMs[hold & 7] : 0);
    if (ramp & RAMP_DOWN || hold & HOLD_OFF) this.endGain = 0;
    else if (ramp & RAMP_UP || hold & HOLD_ON) this.endGain = finalGain;
  }

  /** The gain at a time within the cycle. */
  gainAt(ms: number, exponential: boolean): number {
    const gain = this.#linearGainAt(ms);
    if (!exponential || gain === 0) return gain;
    return Math.round((this.finalGain * Math.expm1((BEND * gain) / this.finalGain)) / Math.expm1(BEND));
  }

  #linearGainAt(ms: number): number {
    if (ms < this.#rampUpEndMs) return Math.min(this.finalGain, this.#rampedBy(ms));
    if (ms < this.#holdOnEndMs) return this.finalGain;
    if (ms >= this.#rampDownEndMs) return 0;
    return Math.max(0, this.finalGain - this.#rampedBy(ms - this.#holdOnEndMs));
  }

  /** How far a ramp has moved the gain after this long. */
  #rampedBy(ms: number): number {
    return Math.floor(ms / this.#stepMs) * this.#gainPerStep;
  }
}
