/**
 * Translates a block of Thumb instructions to a WebAssembly function (ARMv6-M reference manual, A5.2). A block runs
 * from its start to the first branch that is taken. The function notes its cycles, and returns the next address.
 * That is odd if the instruction there needs the interpreter: it is rare, or it reaches a peripheral.
 */
import { dataProcessing, difference, holds, register, setRegister, shiftOrSum } from "./arithmetic.js";
import { FLASH, locateOutsideRam, RAM, readThroughCache, STATE } from "./memory.js";
import {
  add,
  and,
  differs,
  isZero,
  less,
  LOAD,
  load,
  local,
  notBelow,
  returning,
  rotateRight,
  setLocal,
  shiftLeft,
  shiftRight,
  shiftSigned,
  STORE,
  store,
  subtract,
  when,
} from "./wasm.js";
import type { Code, Value, WasmFunction } from "./wasm.js";

const SP = 13;
const LR = 14;
const PC = 15;
/** An interrupt waits for the end of a block, so this bounds how late it can be. */
const MAX_INSTRUCTIONS = 32;
/** The opcode and the size of each kind of access, in the order of the encodings with a register offset. */
const ACCESSES = [
  [STORE.word, 4],
  [STORE.half, 2],
  [STORE.byte, 1],
  [LOAD.signedByte, 1],
  [LOAD.word, 4],
  [LOAD.half, 2],
  [LOAD.byte, 1],
  [LOAD.signedHalf, 2],
];
const [STR, STRH, STRB, , LDR, LDRH, LDRB] = ACCESSES.keys();

/** The locals that hold an address on the chip, and its offset in the WebAssembly memory. */
const [address, offset] = [0, 1].map(local);

const registersIn = (mask: number): number[] => [...Array(16).keys()].filter((index) => (mask >> index) & 1);
const isInFlash = (at: number): boolean => at >= FLASH.address && at < FLASH.address + FLASH.bytes;

/** `readHalf` gives the code, or undefined where the interpreter must take over. */
export function translateBlock(
  start: number,
  readHalf: (address: number) => number | undefined,
): WasmFunction {
  return new BlockTranslator(start, readHalf).translate();
}

class BlockTranslator {
  readonly #readHalf: (address: number) => number | undefined;
  #pc: number;
  /** The cycles of the instructions so far, and of the one in hand. */
  #cycles = 0;
  #ownCycles = 1;
  #fetchedLine = -1;
  #ended = false;

  constructor(start: number, readHalf: (address: number) => number | undefined) {
    this.#pc = start;
    this.#readHalf = readHalf;
  }

  translate(): WasmFunction {
    const body: Code[] = [];
    for (let count = 0; count < MAX_INSTRUCTIONS && !this.#ended; count++) {
      const op = this.#readHalf(this.#pc);
      this.#ownCycles = 1;
      const fetch = op === undefined ? [] : this.#fetch(this.#pc, op);
      const code = op === undefined ? undefined : this.#instruction(op);
      if (code === undefined) return { parameters: 0, body: [body, this.#giveUp()] };
      body.push(fetch, code);
      this.#cycles += this.#ownCycles;
      this.#pc += 2;
    }
    return { parameters: 0, body: [body, this.#leave(this.#pc, 0)] };
  }

  #leave(next: Value, ownCycles: number): Code {
    return [store(STATE.blockCycles, this.#cycles + ownCycles), returning(next)];
  }

  #giveUp(): Code {
    return this.#leave(this.#pc | 1, 0);
  }

  #jump(next: Value, ownCycles: number): Code {
    this.#ended = true;
    return this.#leave(next, ownCycles);
  }

  /** Code in flash comes through the cache. Code in RAM can change, so it is compared with what was translated. */
  #fetch(at: number, half: number): Code {
    if (at >= RAM.address)
      return when(differs(load(at - RAM.address + RAM.offset, 0, LOAD.half), half), this.#giveUp());
    if (!isInFlash(at) || at >> 3 === this.#fetchedLine) return [];
    this.#fetchedLine = at >> 3;
    return readThroughCache(at);
  }

  #instruction(op: number): Code | undefined {
    if (op < 0x4000) return shiftOrSum(op);
    const [low, base, field] = [op & 7, register((op >> 3) & 7), (op >> 6) & 31];
    const [high, words] = [(op >> 8) & 7, 4 * (op & 0xff)];
    const literal = ((this.#pc + 4) & ~3) + words;
    // prettier-ignore
    switch (op >> 11) {
      case 8: return op & 0x400 ? this.#highRegisters(op) : dataProcessing(op, this.#giveUp());
      case 9: return isInFlash(literal) ? this.#loadFromFlash(high, literal) : this.#access(LDR, high, literal);
      case 10: case 11: return this.#access((op >> 9) & 7, low, add(base, register(field & 7)));
      case 12: case 13: return this.#access(op & 0x800 ? LDR : STR, low, add(base, 4 * field));
      case 14: case 15: return this.#access(op & 0x800 ? LDRB : STRB, low, add(base, field));
      case 16: case 17: return this.#access(op & 0x800 ? LDRH : STRH, low, add(base, 2 * field));
      case 18: case 19: return this.#access(op & 0x800 ? LDR : STR, high, add(register(SP), words));
      case 20: return setRegister(high, literal);
      case 21: return setRegister(high, add(register(SP), words));
      case 22: case 23: return this.#miscellaneous(op);
      case 24: case 25: return this.#accessMany(op);
      case 26: case 27: return this.#branchIf(op);
      case 28: return this.#jump(this.#pc + 4 + ((op << 21) >> 20), 2);
      case 30: return this.#branchWithLink(op);
      default: return undefined;
    }
  }

  /** ADD, CMP, MOV, BX and BLX. */
  #highRegisters(op: number): Code | undefined {
    const [kind, from, to] = [(op >> 8) & 3, (op >> 3) & 15, ((op >> 4) & 8) | (op & 7)];
    const value = register(from);
    if (from === PC || (kind === 3 ? op & 7 : to === PC && kind !== 2)) return undefined;
    if (kind === 1) return difference(undefined, register(to), value);
    if (kind === 3 || to === PC) {
      const links = kind === 3 && to === 8;
      if (links && from === LR) return undefined;
      // A negative address is a return from an exception.
      return [
        when(less(value, 0), this.#giveUp()),
        links ? setRegister(LR, this.#pc + 3) : [],
        this.#jump(and(value, ~1), 2),
      ];
    }
    const result = kind === 0 ? add(register(to), value) : value;
    return setRegister(to, to === SP ? and(result, ~3) : result);
  }

  #loadFromFlash(target: number, at: number): Code {
    this.#ownCycles = 2;
    return [readThroughCache(at), setRegister(target, load(at - FLASH.address + FLASH.offset))];
  }

  #access(kind: number, index: number, at: Value): Code {
    const [opcode, bytes] = ACCESSES[kind];
    this.#ownCycles = 2;
    // The rotation puts the low bits of an unaligned address on top, so that one comparison finds both faults.
    const isOutsideRam = notBelow(rotateRight(offset, bytes >> 1), RAM.bytes / bytes);
    const inRam = setLocal(1, subtract(at, RAM.address));
    if (kind <= STRB)
      return [inRam, when(isOutsideRam, this.#giveUp()), store(offset, register(index), RAM.offset, opcode)];
    const elsewhere = [
      setLocal(1, locateOutsideRam(add(offset, RAM.address), bytes)),
      when(isZero(offset), this.#giveUp()),
    ];
    return [
      inRam,
      when(isOutsideRam, elsewhere, setLocal(1, subtract(offset, RAM.offset))),
      setRegister(index, load(offset, RAM.offset, opcode)),
    ];
  }

  /** Gives up unless that many words from `first` are in RAM, and leaves the first one's place in `offset`. */
  #findWords(first: Value, count: number): Code {
    this.#ownCycles += count;
    return [
      setLocal(1, subtract(first, RAM.address)),
      when(notBelow(rotateRight(offset, 2), RAM.bytes / 4 - count + 1), this.#giveUp()),
    ];
  }

  #moveWords(indexes: number[], loads: boolean): Code {
    return indexes.map((index, word) =>
      loads
        ? setRegister(index, load(offset, RAM.offset + 4 * word))
        : store(offset, register(index), RAM.offset + 4 * word),
    );
  }

  /** LDM and STM. */
  #accessMany(op: number): Code | undefined {
    const [base, indexes, loads] = [(op >> 8) & 7, registersIn(op & 0xff), (op & 0x800) !== 0];
    const movesBase = indexes.includes(base);
    if (movesBase && !loads) return undefined;
    const advance = movesBase ? [] : setRegister(base, add(register(base), 4 * indexes.length));
    return [this.#findWords(register(base), indexes.length), this.#moveWords(indexes, loads), advance];
  }

  #miscellaneous(op: number): Code | undefined {
    if (op >> 8 === 0xb0) return setRegister(SP, add(register(SP), (op & 0x80 ? -4 : 4) * (op & 0x7f)));
    if (op >> 9 === 0xb400 >> 9) return this.#push(op);
    if (op >> 9 === 0xbc00 >> 9) return this.#pop(op);
    if (op >> 8 !== 0xb2) return undefined;
    // SXTH, SXTB, UXTH and UXTB.
    const unused = op & 0x40 ? 24 : 16;
    return setRegister(
      op & 7,
      (op & 0x80 ? shiftRight : shiftSigned)(shiftLeft(register((op >> 3) & 7), unused), unused),
    );
  }

  #push(op: number): Code {
    const indexes = registersIn((op & 0xff) | (op & 0x100 ? 1 << LR : 0));
    const top = subtract(register(SP), 4 * indexes.length);
    const code = [
      this.#findWords(top, indexes.length),
      this.#moveWords(indexes, false),
      setRegister(SP, top),
    ];
    // rp2040js charges nothing for LR, and a block must take the time that the interpreter would.
    if (op & 0x100) this.#ownCycles--;
    return code;
  }

  #pop(op: number): Code {
    const indexes = registersIn(op & 0xff);
    const count = indexes.length + ((op >> 8) & 1);
    const find = this.#findWords(register(SP), count);
    const move = [this.#moveWords(indexes, true), setRegister(SP, add(register(SP), 4 * count))];
    if (count === indexes.length) return [find, move];
    const readNext = setLocal(0, load(offset, RAM.offset + 4 * indexes.length));
    return [
      find,
      readNext,
      when(less(address, 0), this.#giveUp()),
      move,
      this.#jump(and(address, ~1), count + 2),
    ];
  }

  #branchIf(op: number): Code | undefined {
    const condition = (op >> 8) & 15;
    return condition > 13
      ? undefined
      : when(holds(condition), this.#leave(this.#pc + 4 + ((op << 24) >> 23), 2));
  }

  /** Only within 4 MB. */
  #branchWithLink(op: number): Code | undefined {
    const second = this.#readHalf(this.#pc + 2);
    if (second === undefined || second >> 11 !== 31) return undefined;
    const next = this.#pc + 4 + ((op << 21) >> 9) + ((second & 0x7ff) << 1);
    return [this.#fetch(this.#pc + 2, second), setRegister(LR, this.#pc + 5), this.#jump(next, 3)];
  }
}
