/**
 * One cycle of a gradation group: ramp up, hold on, ramp down, hold off (PCA9955B figure 9).
 *
 * Each phase takes the gain from where the one before left it, and the first from where the group stood. A
 * disabled phase takes no time and changes nothing. An enabled hold sets the gain, even if it lasts 0 s.
 */
import type { GradationTable } from "./model-table.js";

/** Bits of RAMP_RATE. */
const RAMP_UP = 0x80;
const RAMP_DOWN = 0x40;
/** Bits of HOLD_CNTL. */
const HOLD_ON = 0x80;
const HOLD_OFF = 0x40;

export class GradationWaveform {
  readonly cycleMs: number;
  /** Where a whole cycle leaves the gain. Undefined when no phase is enabled. */
  readonly endGain: number | undefined;
  /** The value of IREF_GRP. */
  readonly #finalGain: number;
  /** Whether a phase before the ramp down takes the gain to IREF_GRP. */
  readonly #rises: boolean;
  readonly #gainPerStep: number;
  readonly #stepMs: number;
  readonly #rampUpEndMs: number;
  readonly #holdOnEndMs: number;
  readonly #rampDownEndMs: number;

  /** `settings` holds the group's RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP. */
  constructor(settings: Uint8Array, { cycleTimesMs, holdTimesMs }: GradationTable) {
    const [ramp, step, hold, finalGain] = settings;
    this.#finalGain = finalGain;
    this.#rises = (ramp & RAMP_UP) !== 0 || (hold & HOLD_ON) !== 0;
    this.#gainPerStep = (ramp & 0x3f) + 1;
    this.#stepMs = cycleTimesMs[(step >> 6) & 1] * ((step & 0x3f) + 1);
    const rampMs = (Math.ceil(finalGain / this.#gainPerStep) + 1) * this.#stepMs;
    this.#rampUpEndMs = ramp & RAMP_UP ? rampMs : 0;
    this.#holdOnEndMs = this.#rampUpEndMs + (hold & HOLD_ON ? holdTimesMs[(hold >> 3) & 7] : 0);
    this.#rampDownEndMs = this.#holdOnEndMs + (ramp & RAMP_DOWN ? rampMs : 0);
    this.cycleMs = this.#rampDownEndMs + (hold & HOLD_OFF ? holdTimesMs[hold & 7] : 0);
    if (ramp & RAMP_DOWN || hold & HOLD_OFF) this.endGain = 0;
    else if (this.#rises) this.endGain = finalGain;
  }

  /** The gain at a time within a cycle that began at `startGain`, before the exponential curve. */
  gainAt(ms: number, startGain: number): number {
    if (ms < this.#rampUpEndMs) {
      // A ramp up never lowers the gain, even one that was frozen above the present IREF_GRP.
      return Math.max(startGain, Math.min(this.#finalGain, startGain + this.#rampedBy(ms)));
    }
    if (ms < this.#holdOnEndMs) return this.#finalGain;
    if (ms >= this.#rampDownEndMs) return 0;
    const peak = this.#rises ? this.#finalGain : startGain;
    return Math.max(0, peak - this.#rampedBy(ms - this.#holdOnEndMs));
  }

  /** How far a ramp has moved the gain after this long. */
  #rampedBy(ms: number): number {
    return Math.floor(ms / this.#stepMs) * this.#gainPerStep;
  }
}
