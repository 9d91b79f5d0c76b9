/** The EFLAG registers of a constant-current part, and the two ways in which a chip fills them. */
import type { ModelTable } from "./model-table.js";
import type { OutputModel } from "./outputs.js";

/** The values of a two-bit flag. */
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

  /** Raises the flags that continuous detection would have raised since the last call. */
  detectContinuously(open: number, shorted: number): void {
    const faulty = open | shorted;
    for (let channel = 0; faulty !== 0 && channel < this.#table.channelCount; channel++) {
      if ((faulty >> channel) & 1 && this.#outputs.wasChecked(channel, this.#checkedUntilMs)) {
        this.#raise(channel, (open >> channel) & 1 ? ERR_OPEN : ERR_SHORT);
      }
    }
    this.#checkedUntilMs = this.#outputs.oscillatorMs;
  }

  /** Stores a fault test's result. One bit serves both faults, and any open hides every short (PCA9955 §7.3.16). */
  storeTestResult(open: number, shorted: number): void {
    let tested = 0;
    for (let channel = 0; channel < this.#table.channelCount; channel++) {
      if (this.#outputs.isTestable(channel)) tested |= 1 << channel;
    }
    const flags = tested & open || tested & shorted;
    for (let address = this.#firstAddress; address < this.#endAddress; address++) {
      this.#registers[address] = flags >> (8 * (address - this.#firstAddress));
    }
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
