/** The four gradation groups of the PCA9745B (§7.2.8) and PCA9955B. Times are on the chip's oscillator. */
import { MODE2, twoBits } from "./parts.js";

export const GRAD_CNTL = 0x3e;
const RAMP_RATE_GRP0 = 0x28;
const GRAD_MODE_SEL0 = 0x38;
const GRAD_GRP_SEL0 = 0x3a;
const EXP_EN = 0x04;

/** The enable bits of RAMP_RATE (up, down) and of HOLD_CNTL (on, off). */
const FIRST_ENABLED = 0x80;
const SECOND_ENABLED = 0x40;
const SLOW_CYCLE = 0x40;
const HOLD_MS = Object.freeze([0, 250, 500, 750, 1000, 2000, 4000, 6000]);

/** How hard the exponential curve bends. The data sheet gives that curve only as a picture. */
const BEND = 4;

/** One cycle: ramp up, hold on, ramp down, hold off. A phase that is not enabled takes no time. */
class Waveform {
  readonly cycleMs: number;
  readonly top: number;
  /** Where a single shot leaves the gain. Undefined when no phase is enabled. */
  readonly endGain: number | undefined;
  readonly #rate: number;
  readonly #stepMs: number;
  readonly #upEndMs: number;
  readonly #holdEndMs: number;
  readonly #downEndMs: number;

  constructor(registers: Uint8Array, group: number) {
    const first = RAMP_RATE_GRP0 + 4 * group;
    const [ramp, step, hold, top] = registers.subarray(first, first + 4);
    this.top = top;
    this.#rate = (ramp & 0x3f) + 1;
    this.#stepMs = (step & SLOW_CYCLE ? 8 : 0.5) * ((step & 0x3f) + 1);
    const rampMs = (Math.ceil(top / this.#rate) + 1) * this.#stepMs;
    this.#upEndMs = ramp & FIRST_ENABLED ? rampMs : 0;
    this.#holdEndMs = this.#upEndMs + (hold & FIRST_ENABLED ? HOLD_MS[(hold >> 3) & 7] : 0);
    this.#downEndMs = this.#holdEndMs + (ramp & SECOND_ENABLED ? rampMs : 0);
    this.cycleMs = this.#downEndMs + (hold & SECOND_ENABLED ? HOLD_MS[hold & 7] : 0);
    if ((ramp | hold) & SECOND_ENABLED) this.endGain = 0;
    else if ((ramp | hold) & FIRST_ENABLED) this.endGain = top;
  }

  gainAt(ms: number, exponential: boolean): number {
    const gain = this.#linearGainAt(ms);
    if (!exponential || gain === 0) return gain;
    return Math.round((this.top * Math.expm1((BEND * gain) / this.top)) / Math.expm1(BEND));
  }

  #linearGainAt(ms: number): number {
    if (ms < this.#upEndMs) return Math.min(this.top, Math.floor(ms / this.#stepMs) * this.#rate);
    if (ms < this.#holdEndMs) return this.top;
    if (ms >= this.#downEndMs) return 0;
    return Math.max(0, this.top - Math.floor((ms - this.#holdEndMs) / this.#stepMs) * this.#rate);
  }
}

class Group {
  readonly #registers: Uint8Array;
  readonly #index: number;
  #waveform: Waveform;
  #running = false;
  #continuous = false;
  #cycleStartMs = 0;
  #restingGain = 0;
  /** When the latest whole cycle that gave light ended. */
  #litUntilMs = -1;

  constructor(registers: Uint8Array, index: number) {
    this.#registers = registers;
    this.#index = index;
    this.#waveform = new Waveform(registers, index);
  }

  runsAt(ms: number): boolean {
    const { cycleMs, endGain, top } = this.#waveform;
    if (!this.#running || ms < this.#cycleStartMs + cycleMs) return this.#running;
    this.#restingGain = endGain ?? this.#restingGain;
    this.#running = this.#continuous;
    if (cycleMs === 0) return this.#running;
    const cycles = this.#continuous ? Math.floor((ms - this.#cycleStartMs) / cycleMs) : 1;
    this.#cycleStartMs += cycles * cycleMs;
    if (top > 0) this.#litUntilMs = this.#cycleStartMs;
    return this.#running;
  }

  gainAt(ms: number): number {
    if (!this.runsAt(ms) || this.#waveform.cycleMs === 0) return this.#restingGain;
    return this.#waveform.gainAt(ms - this.#cycleStartMs, (this.#registers[MODE2] & EXP_EN) !== 0);
  }

  wasLit(sinceMs: number, ms: number): boolean {
    return this.gainAt(ms) > 0 || this.#litUntilMs > sinceMs;
  }

  reload(ms: number): void {
    this.runsAt(ms);
    this.#waveform = new Waveform(this.#registers, this.#index);
  }

  /** A stop freezes the gain (Table 18). A start leaves a running group alone. */
  control(start: boolean, continuous: boolean, ms: number): void {
    if (!this.runsAt(ms)) this.#cycleStartMs = ms;
    else if (!start) this.#restingGain = this.gainAt(ms);
    this.#running = start;
    this.#continuous = continuous;
  }
}

export class Gradation {
  readonly #registers: Uint8Array;
  readonly #groups: readonly Group[];

  constructor(registers: Uint8Array) {
    this.#registers = registers;
    this.#groups = [0, 1, 2, 3].map((index) => new Group(registers, index));
  }

  /** Takes note of a write, which the register already holds. */
  written(address: number, value: number, ms: number): void {
    if (address === GRAD_CNTL) {
      for (let index = 0; index < 4; index++) {
        const bits = value >> (2 * index);
        this.#groups[index].control((bits & 2) !== 0, (bits & 1) !== 0, ms);
      }
    } else if (address >= RAMP_RATE_GRP0 && address < GRAD_MODE_SEL0) {
      this.#groups[(address - RAMP_RATE_GRP0) >> 2].reload(ms);
    }
  }

  /** GRAD_CNTL's start bits, which clear themselves at the end of a single shot. */
  startBits(ms: number): number {
    let bits = 0;
    for (let index = 0; index < 4; index++) if (this.#groups[index].runsAt(ms)) bits |= 2 << (2 * index);
    return bits;
  }

  /** The group that gives the channel its gain. Undefined in normal mode. */
  groupOf(channel: number): Group | undefined {
    if (!((this.#registers[GRAD_MODE_SEL0 + (channel >> 3)] >> (channel & 7)) & 1)) return undefined;
    return this.#groups[twoBits(this.#registers, GRAD_GRP_SEL0, channel)];
  }
}
