/**
 * The EFLAG registers of a constant-current part, and the two ways in which a chip fills them.
 *
 * The chip cannot see an LED. It calls a pin open if its current is under half of what IREFx asks for, and
 * shorted if its voltage is high (PCA9955B §7.3.15). Wherever that may mislead it, the model raises the false
 * flag, so that firmware which trusts such a flag fails its tests.
 */
import type { ModelTable } from "./model-table.js";
import type { OutputModel } from "./outputs.js";

/** The values of a two-bit flag. */
const ERR_NONE = 0;
const ERR_SHORT = 1;
const ERR_OPEN = 2;

/** A reset replaces the whole object. Every set of channels in this class is a mask with a bit for each. */
export class ErrorFlagModel {
  /** The outputs that the chip has switched off by itself. They stay off until the flags are cleared. */
  switchedOff = 0;
  readonly #table: ModelTable;
  readonly #registers: Uint8Array;
  readonly #outputs: OutputModel;
  readonly #firstAddress: number;
  readonly #endAddress: number;
  /** The oscillator time up to which continuous detection has been worked out. */
  #checkedUntilMs = 0;
  /** The channels whose gain may cause a false flag. This mask spares every update a visit to all channels. */
  #doubtfulChannels = 0;

  constructor(table: ModelTable, registers: Uint8Array, outputs: OutputModel) {
    this.#table = table;
    this.#registers = registers;
    this.#outputs = outputs;
    const channelsPerRegister = table.detection.kind === "test" ? 8 : 4;
    this.#firstAddress = table.addresses.eflag0;
    this.#endAddress = this.#firstAddress + Math.ceil(table.channelCount / channelsPerRegister);
  }

  get anyRaised(): boolean {
    for (let address = this.#firstAddress; address < this.#endAddress; address++) {
      if (this.#registers[address] !== 0) return true;
    }
    return false;
  }

  isFlagRegister(address: number): boolean {
    return address >= this.#firstAddress && address < this.#endAddress;
  }

  clear(): void {
    this.#registers.fill(0, this.#firstAddress, this.#endAddress);
    this.switchedOff = 0;
  }

  /** Call this when the pins show a new IREF or a new gradation setting. */
  findDoubtfulChannels(): void {
    this.#doubtfulChannels = 0;
    for (let channel = 0; channel < this.#table.channelCount; channel++) {
      const iref = this.#outputs.iref(channel);
      const doubtful =
        iref < this.#table.lowestReliableGain || this.#outputs.gradation?.isInGradationMode(channel);
      if (iref > 0 && doubtful) this.#doubtfulChannels |= 1 << channel;
    }
  }

  /** Raises the flags that continuous detection would have raised since the last call. */
  detectContinuously(open: number, shorted: number, overheated: boolean): void {
    const { gradation, oscillatorMs } = this.#outputs;
    gradation?.sampleLowestGains(oscillatorMs);
    const suspects = overheated ? 0 : open | shorted | this.#doubtfulChannels;
    for (let channel = 0; suspects !== 0 && channel < this.#table.channelCount; channel++) {
      if (!((suspects >> channel) & 1) || !this.#outputs.wasChecked(channel, this.#checkedUntilMs)) continue;
      const code = this.#judge(channel, open, shorted);
      if (code !== ERR_NONE) this.#raise(channel, code);
    }
    this.#checkedUntilMs = oscillatorMs;
  }

  /** Stores a fault test's result. One bit serves both faults, and any open hides every short (PCA9955 §7.3.16). */
  storeTestResult(open: number, shorted: number): void {
    let foundOpen = 0;
    let foundShorted = 0;
    for (let channel = 0; channel < this.#table.channelCount; channel++) {
      const code = this.#outputs.isTestable(channel) ? this.#judge(channel, open, shorted) : ERR_NONE;
      if (code === ERR_OPEN) foundOpen |= 1 << channel;
      if (code === ERR_SHORT) foundShorted |= 1 << channel;
    }
    const flags = foundOpen || foundShorted;
    for (let address = this.#firstAddress; address < this.#endAddress; address++) {
      this.#registers[address] = flags >> (8 * (address - this.#firstAddress));
    }
  }

  /** What the chip concludes about a channel that it checks. */
  #judge(channel: number, open: number, shorted: number): number {
    const iref = this.#outputs.iref(channel);
    const gain = this.#outputs.gradation?.lowestGain(channel) ?? iref;
    // The threshold depends only on IREFx and Rext, so it does not follow a gradation ramp down.
    if ((open >> channel) & 1 || gain < iref / 2) return ERR_OPEN;
    return (shorted >> channel) & 1 || gain < this.#table.lowestReliableGain ? ERR_SHORT : ERR_NONE;
  }

  #raise(channel: number, code: number): void {
    const address = this.#firstAddress + (channel >> 2);
    const shift = (channel & 3) << 1;
    this.#registers[address] = (this.#registers[address] & ~(3 << shift)) | (code << shift);
    const { detection, addresses } = this.#table;
    if (detection.kind !== "continuous" || detection.autoSwitchOffDisableBit === undefined) return;
    if (!(this.#registers[addresses.mode2] & detection.autoSwitchOffDisableBit))
      this.switchedOff |= 1 << channel;
  }
}
