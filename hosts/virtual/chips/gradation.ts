/** A chip's gradation groups (PCA9745B §7.2.8). Every time in this file is on the chip's own oscillator. */
import { channelField } from "./channel-field.js";
import { GradationWaveform } from "./gradation-waveform.js";
import type { GradationTable } from "./model-table.js";

/** The bit of MODE2 that selects the exponential curve. */
const EXP_EN = 0x04;
/** RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP. */
const SETTINGS_PER_GROUP = 4;

class Group {
  #waveform: GradationWaveform;
  #running = false;
  #continuous = false;
  #cycleStartMs = 0;
  /** The gain while the group is stopped. While it runs, this is the gain at which the present cycle began. */
  #restingGain = 0;
  /** The lowest gain at the last call of `takeLowestGain`, or at the end of any cycle since. */
  #lowestGain = 0;

  constructor(waveform: GradationWaveform) {
    this.#waveform = waveform;
  }

  /** Moves past the cycles that have ended by this time, and tells whether the group still runs. */
  runsAt(ms: number): boolean {
    const { cycleMs, endGain } = this.#waveform;
    if (!this.#running || ms < this.#cycleStartMs + cycleMs) return this.#running;
    this.#restingGain = endGain ?? this.#restingGain;
    this.#lowestGain = Math.min(this.#lowestGain, this.#restingGain);
    this.#running = this.#continuous;
    if (cycleMs === 0) return this.#running;
    const cycles = this.#continuous ? Math.floor((ms - this.#cycleStartMs) / cycleMs) : 1;
    this.#cycleStartMs += cycles * cycleMs;
    return this.#running;
  }

  gainAt(ms: number): number {
    if (!this.runsAt(ms) || this.#waveform.cycleMs === 0) return this.#restingGain;
    return this.#waveform.gainAt(ms - this.#cycleStartMs, this.#restingGain);
  }

  /** The lowest gain since the last call. A cycle rises and then falls, so only its ends can be lower than now. */
  takeLowestGain(ms: number): number {
    const gain = this.gainAt(ms);
    const lowest = Math.min(this.#lowestGain, gain);
    this.#lowestGain = gain;
    return lowest;
  }

  setWaveform(waveform: GradationWaveform, ms: number): void {
    this.runsAt(ms);
    this.#waveform = waveform;
  }

  /** A stop freezes the gain (Table 18), and the next start begins from there. A running group ignores a start. */
  control(start: boolean, continuous: boolean, ms: number): void {
    if (!this.runsAt(ms)) this.#cycleStartMs = ms;
    else if (!start) this.#restingGain = this.gainAt(ms);
    this.#running = start;
    this.#continuous = continuous;
  }
}

export class GradationModel {
  readonly #table: GradationTable;
  readonly #registers: Uint8Array;
  readonly #mode2Address: number;
  readonly #groups: readonly Group[];
  /** The lowest gain of each group between the last two calls of `sampleLowestGains`. */
  readonly #lowestGains: Uint8Array;

  constructor(table: GradationTable, registers: Uint8Array, mode2Address: number) {
    this.#table = table;
    this.#registers = registers;
    this.#mode2Address = mode2Address;
    this.#groups = table.controls.map((_, index) => new Group(this.#readWaveform(index)));
    this.#lowestGains = new Uint8Array(this.#groups.length);
  }

  /** Acts on a write to any register, after the register has stored it. */
  handleWrite(address: number, value: number, ms: number): void {
    const { controls, rampRate0 } = this.#table;
    const settingsOwner = Math.floor((address - rampRate0) / SETTINGS_PER_GROUP);
    for (let index = 0; index < controls.length; index++) {
      const group = this.#groups[index];
      const [controlAddress, startBit, continuousBit] = controls[index];
      if (index === settingsOwner) group.setWaveform(this.#readWaveform(index), ms);
      if (address !== controlAddress) continue;
      group.control((value & startBit) !== 0, (value & continuousBit) !== 0, ms);
    }
  }

  /** The start bits that a read of this register shows. They clear themselves at the end of a single shot. */
  startBits(address: number, ms: number): number {
    let bits = 0;
    for (let index = 0; index < this.#groups.length; index++) {
      const [controlAddress, startBit] = this.#table.controls[index];
      if (address === controlAddress && this.#groups[index].runsAt(ms)) bits |= startBit;
    }
    return bits;
  }

  /** The gain that the channel's group gives it. Undefined if the channel is not in gradation mode. */
  gain(channel: number, ms: number): number | undefined {
    const group = this.#groupOf(channel);
    return group && this.#applyCurve(group.gainAt(ms));
  }

  isInGradationMode(channel: number): boolean {
    return this.#groupOf(channel) !== undefined;
  }

  /** Ends one interval of error detection, and begins the next. */
  sampleLowestGains(ms: number): void {
    for (let index = 0; index < this.#groups.length; index++) {
      this.#lowestGains[index] = this.#applyCurve(this.#groups[index].takeLowestGain(ms));
    }
  }

  /** The channel's lowest gain in the interval that ended last. Undefined as for `gain`. */
  lowestGain(channel: number): number | undefined {
    return this.isInGradationMode(channel) ? this.#lowestGains[this.#selectedGroup(channel)] : undefined;
  }

  /** Whether this register is a GRAD_GRP_SEL that names a group which the part lacks. */
  selectsMissingGroup(address: number, channelCount: number): boolean {
    const channelsPerRegister = 8 / this.#table.groupSelectBits;
    const first = (address - this.#table.groupSelect0) * channelsPerRegister;
    if (first < 0 || first >= channelCount) return false;
    for (let channel = first; channel < first + channelsPerRegister; channel++) {
      if (this.#selectedGroup(channel) >= this.#groups.length) return true;
    }
    return false;
  }

  /** The exponential curve maps the gain itself, and is not scaled to IREF_GRP (PCA9955B figure 5). */
  #applyCurve(gain: number): number {
    if (!(this.#registers[this.#mode2Address] & EXP_EN)) return gain;
    const points = this.#table.exponentialCurve;
    let index = 1;
    while (points[index][0] < gain) index++;
    const [fromInput, fromOutput] = points[index - 1];
    const [toInput, toOutput] = points[index];
    return Math.round(fromOutput + ((gain - fromInput) * (toOutput - fromOutput)) / (toInput - fromInput));
  }

  #groupOf(channel: number): Group | undefined {
    if (channelField(this.#registers, this.#table.modeSelect0, channel, 1) === 0) return undefined;
    return this.#groups[this.#selectedGroup(channel)];
  }

  #selectedGroup(channel: number): number {
    return channelField(this.#registers, this.#table.groupSelect0, channel, this.#table.groupSelectBits);
  }

  #readWaveform(group: number): GradationWaveform {
    const first = this.#table.rampRate0 + SETTINGS_PER_GROUP * group;
    return new GradationWaveform(this.#registers.subarray(first, first + SETTINGS_PER_GROUP), this.#table);
  }
}
