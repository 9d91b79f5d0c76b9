/** Looks into a running image as a debugger does, through breakpoints and memory. The firmware takes no part. */
import type { RP2040 } from "rp2040js";
import type { Rp2040Machine } from "../emulator/pico/rp2040.js";
import type { Span } from "./symbols.js";

const SLOT_BYTES = 16;
/** `creation` in the Pico's manifest: the steps by which XS grows its two heaps. */
const CHUNK_STEP = 4096;
const SLOT_STEP = 256;

export class Debugger {
  /** Called as each call from the event loop into JavaScript ends. */
  onTurnEnd: (() => void) | undefined;
  readonly #machine: Rp2040Machine;
  readonly #mcu: RP2040;
  readonly #spans: readonly Span[];
  #counters: number | undefined;

  constructor(machine: Rp2040Machine, spans: readonly Span[]) {
    this.#machine = machine;
    this.#mcu = machine.mcu;
    this.#spans = spans;
    this.watch("fxEndHost", () => this.onTurnEnd?.());
  }

  /** Calls `listener` whenever that C function is entered. */
  watch(name: string, listener: () => void): void {
    this.#machine.watch(this.#address(name), listener);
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
    const address = this.#spans.find((span) => span.name === name)?.start;
    if (address === undefined) throw new Error(`the image has no symbol ${name}`);
    return address;
  }
}
