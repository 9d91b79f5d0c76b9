/** Looks into a running image as a debugger does, through breakpoints and memory. The firmware takes no part. */
import type { RP2040 } from "rp2040js";

const FLASH = 0x10000000;
const BKPT = 0xbe00;
const SLOT_BYTES = 16;
/** `creation` in the Pico's manifest: the steps by which XS grows its two heaps. */
const CHUNK_STEP = 4096;
const SLOT_STEP = 256;

export class Debugger {
  readonly #mcu: RP2040;
  readonly #symbols: ReadonlyMap<string, number>;
  #counters: number | undefined;

  constructor(mcu: RP2040, symbols: ReadonlyMap<string, number>) {
    this.#mcu = mcu;
    this.#symbols = symbols;
  }

  /** Calls `listener` whenever that C function is entered. */
  watch(name: string, listener: () => void): void {
    const { core, flashView, onBreak } = this.#mcu;
    const address = this.#address(name);
    const instruction = flashView.getUint16(address - FLASH, true);
    const place = (half: number): void => flashView.setUint16(address - FLASH, half, true);
    place(BKPT);
    this.#mcu.onBreak = (code) => {
      if (core.PC - 2 !== address) return onBreak(code);
      listener();
      place(instruction);
      core.PC = address;
      core.executeInstruction();
      place(BKPT);
    };
  }

  /** The slots and chunks that XS has handed out, garbage included. */
  get heapBytes(): number {
    const at = (this.#counters ??= this.#findCounters());
    return this.#mcu.readUint32(at) + this.#mcu.readUint32(at + 16) * SLOT_BYTES;
  }

  /** A release image has no type information. Each heap has four counters in a row, of which its step is the last. */
  #findCounters(): number {
    const word = (at: number): number => this.#mcu.readUint32(at);
    const machine = word(this.#address("gThe"));
    for (let at = machine; at < machine + 1024; at += 4)
      if (word(at + 12) === CHUNK_STEP && word(at + 28) === SLOT_STEP) return at;
    throw new Error("the heap's counters are not where XS used to keep them");
  }

  #address(name: string): number {
    const address = this.#symbols.get(name);
    if (address === undefined) throw new Error(`the image has no symbol ${name}`);
    return address;
  }
}
