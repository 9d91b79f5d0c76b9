/** Tells which TypeScript functions XS is running, from the memory and the registers of a release image. */
import type { RP2040 } from "rp2040js";
import { basename } from "node:path";
import type { Image } from "../image.js";
import { type Span, spanAt } from "../symbols.js";

/** An XS slot holds the next slot's address, a kind, flags, an id, and at this offset its value. */
const VALUE = 8;
const SLOT_BYTES = 16;
const INTERNAL_FLAG = 0x100;
/** A frame's slot is followed by its result and then its function. */
const FRAME_FUNCTION = 2 * SLOT_BYTES;
/** The linker's record of a module, and the offsets of its bytecode, its length and its path. */
const SCRIPT = { bytes: 36, code: 12, length: 16, path: 28 };
/** `fxRunID` keeps what does not fit in registers within so many words of the stack pointer. */
const SPILLED_WORDS = 48;
const LAST_OPCODE = 245;
const MAX_DEPTH = 200;

const isInRam = (address: number): boolean => address >>> 19 === 0x20000000 >>> 19 && address % 4 === 0;
const isInFlash = (address: number): boolean => address >>> 24 === 0x10;

export class BytecodeMap {
  readonly #mcu: RP2040;
  /** The address of the code for each opcode. */
  readonly #handlerTable: number;
  readonly #handlers = new Set<number>();
  readonly #modules: Span[] = [];
  /** The functions that exist before the image starts. One that is made later counts as the function around it. */
  readonly #functions: Span[] = [];

  constructor(mcu: RP2040, { spans }: Image) {
    this.#mcu = mcu;
    const find = (name: string): Span =>
      spans.find((span) => span.name.split(".")[0] === name) ?? { name, start: 0, end: 0 };
    const [scripts, heap, keys] = ["gxScripts", "gxHeap", "gxKeys"].map(find);
    this.#handlerTable = find("gxBytes").start;
    for (let at = scripts.start; at < scripts.end; at += SCRIPT.bytes) {
      const start = this.#word(at + SCRIPT.code);
      const name = basename(this.#text(this.#word(at + SCRIPT.path)), ".xsb");
      this.#modules.push({ name, start, end: start + this.#word(at + SCRIPT.length) });
    }
    this.#modules.sort((a, b) => a.start - b.start);
    for (let slot = heap.start; slot < heap.end; slot += SLOT_BYTES) {
      const [header, start] = [this.#word(slot + 4), this.#word(slot + VALUE)];
      const module = header & INTERNAL_FLAG ? spanAt(this.#modules, start) : undefined;
      if (!module) continue;
      const key = this.#word(keys.start + 4 * (header >>> 16));
      const name = isInFlash(key) ? this.#text(this.#word(key + VALUE)) : "";
      this.#functions.push({
        name: `${module.name}: ${name || `at ${start - module.start}`}`,
        start,
        end: module.end,
      });
    }
    this.#functions.sort((a, b) => a.start - b.start);
  }

  /** The running function and then its callers, if the core is at the start of an opcode's code. */
  stack(): string[] | undefined {
    const { registers, SP, PC } = this.#mcu.core;
    if (!this.#isHandler(PC)) return undefined;
    const variables = [...registers.subarray(0, 13), registers[14]];
    for (let index = 0; index < SPILLED_WORDS; index++) variables.push(this.#word(SP + 4 * index));
    const isNextOpcode = (at: number): boolean =>
      isInFlash(at) && this.#word(this.#handlerTable + 4 * this.#mcu.readUint8(at)) >>> 1 === PC >>> 1;
    const name = variables
      .filter(isNextOpcode)
      .map((at) => this.#nameAt(at))
      .find(Boolean);
    if (!name) return undefined;
    const frames = variables.filter((at) => isInRam(at) && this.#functionOf(at) === name);
    const names = [name];
    for (
      let frame = this.#word(Math.max(0, ...frames));
      isInRam(frame) && names.length < MAX_DEPTH;
      frame = this.#word(frame)
    )
      names.push(this.#functionOf(frame) ?? name);
    return names;
  }

  /** The table is in RAM, so it is read only once the image runs XS. */
  #isHandler(address: number): boolean {
    if (!this.#handlers.has(this.#word(this.#handlerTable + 4 * LAST_OPCODE) & ~1))
      for (let opcode = 0; opcode <= LAST_OPCODE; opcode++)
        this.#handlers.add(this.#word(this.#handlerTable + 4 * opcode) & ~1);
    return this.#handlers.has(address & ~1);
  }

  #nameAt(address: number): string | undefined {
    return (spanAt(this.#functions, address) ?? spanAt(this.#modules, address))?.name;
  }

  /** A function's first slot holds the address of its bytecode. */
  #functionOf(frame: number): string | undefined {
    return this.#nameAt(this.#word(this.#word(this.#word(frame + FRAME_FUNCTION + VALUE)) + VALUE));
  }

  /** Gives 0 for what is not memory, as reading a peripheral could change it. */
  #word(address: number): number {
    return isInRam(address) || (isInFlash(address) && address % 4 === 0) ? this.#mcu.readUint32(address) : 0;
  }

  /** Gives nothing for what is not a name or a path. */
  #text(address: number): string {
    const bytes = isInFlash(address) ? this.#mcu.flash.subarray(address & 0xffffff).subarray(0, 200) : [];
    return /^[!-~]+(?=\0)/.exec(Buffer.from(bytes).toString("latin1"))?.[0] ?? "";
  }
}
