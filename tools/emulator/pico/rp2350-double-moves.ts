/**
 * The FPU's loads, stores and moves of 64-bit registers, which rp2350js 2.0 lacks. GCC copies XS's slots with them.
 * Encodings: Armv8-M reference manual, VLDR, VSTR, VLDM, VSTM and VMOV.
 */
import type { CoprocessorHost } from "./rp2350-coprocessors.js";

const DOUBLE_FPU_COPROCESSOR = 11;
const PC = 15;
const [PRE_INDEXED, UPWARDS, WRITE_BACK, TO_CORE_OR_LOAD] = [0x100, 0x80, 0x20, 0x10];

export class Rp2350DoubleMoves {
  readonly #core: CoprocessorHost;
  /** Silicon saves the registers around an exception. Here each exception has a set of its own. */
  readonly #wordsByException: Uint32Array[] = [];

  constructor(core: CoprocessorHost) {
    this.#core = core;
  }

  /** Does the instruction with these two half-words and returns true, if it is one of those. */
  execute(first: number, second: number): boolean {
    if (((second >> 8) & 15) !== DOUBLE_FPU_COPROCESSOR || (first & 0xfe00) !== 0xec00) return false;
    const words = (this.#wordsByException[this.#core.regs.xpsr & 0x1ff] ??= new Uint32Array(32));
    if ((first & 0xffe0) === 0xec40) this.#move(words, first, second);
    else this.#loadOrStore(words, first, second);
    return true;
  }

  #move(words: Uint32Array, first: number, second: number): void {
    const { r } = this.#core.regs;
    const [low, high, at] = [second >> 12, first & 15, 2 * (second & 15)];
    if (first & TO_CORE_OR_LOAD) [r[low], r[high]] = [words[at], words[at + 1]];
    else [words[at], words[at + 1]] = [r[low], r[high]];
  }

  #loadOrStore(words: Uint32Array, first: number, second: number): void {
    const { chip, regs } = this.#core;
    const baseRegister = first & 15;
    const base = baseRegister === PC ? (regs.r[PC] + 4) & ~3 : regs.r[baseRegister];
    const immediate = second & 0xff;
    const moved = base + (first & UPWARDS ? 4 : -4) * immediate;
    // The immediate is an offset for one register, and a count of words for several.
    const count = first & PRE_INDEXED && !(first & WRITE_BACK) ? 2 : immediate;
    const address = first & PRE_INDEXED ? moved : base;
    const at = 2 * (second >> 12);
    for (let index = 0; index < count; index++) {
      if (first & TO_CORE_OR_LOAD) words[at + index] = chip.readUint32(address + 4 * index);
      else chip.writeUint32(address + 4 * index, words[at + index]);
    }
    if (first & WRITE_BACK) regs.r[baseRegister] = moved;
  }
}
