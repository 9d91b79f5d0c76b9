/**
 * A fast path for the common Thumb instructions on plain memory. rp2040js decodes each instruction through a
 * long chain of tests; this gives the same results and cycle counts several times as fast, and leaves
 * peripherals, exceptions and rare instructions to it. Encodings: ARMv6-M reference manual, A5.2.
 */
import type { RP2040 } from "rp2040js";
import type { FlashCache } from "./flash-cache.js";

const FLASH = 0x10000000;
const RAM = 0x20000000;
const ROM_BYTES = 16 * 1024;
const FLASH_BYTES = 16 * 1024 * 1024;
const RAM_BYTES = 264 * 1024;
const SEV = 0xbf40;
const SP = 13;
const LR = 14;
const PC = 15;

// The order is that of the register-offset encodings.
const STR = 0;
const STRH = 1;
const STRB = 2;
const LDRSB = 3;
const LDR = 4;
const LDRH = 5;
const LDRB = 6;
const LDRSH = 7;
const ALIGNMENT = Uint8Array.of(3, 1, 0, 0, 3, 1, 0, 1);
const BITS_SET = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll("0", "").length);

export class ThumbFastPath {
  readonly #core: RP2040["core"];
  readonly #registers: Int32Array;
  readonly #rom: DataView;
  readonly #flash: DataView;
  readonly #ram: DataView;
  readonly #romHalves: Uint16Array;
  readonly #flashHalves: Uint16Array;
  readonly #ramHalves: Uint16Array;
  readonly #cache: FlashCache;

  constructor(mcu: RP2040, cache: FlashCache) {
    this.#core = mcu.core;
    this.#registers = new Int32Array(mcu.core.registers.buffer);
    this.#rom = new DataView(mcu.bootrom.buffer);
    this.#flash = mcu.flashView;
    this.#ram = mcu.sramView;
    this.#flashHalves = mcu.flash16;
    this.#romHalves = new Uint16Array(mcu.bootrom.buffer);
    this.#ramHalves = new Uint16Array(mcu.sram.buffer);
    this.#cache = cache;
  }

  /** Runs until `budget` cycles are spent or an instruction needs rp2040js. Returns the cycles spent. */
  run(budget: number): number {
    const core = this.#core;
    const r = this.#registers;
    const rom = this.#rom;
    const flash = this.#flash;
    const ram = this.#ram;
    const cache = this.#cache;
    // The eight bytes that the last instruction was in, and the memory that holds them.
    let line = -1;
    let code = this.#flashHalves;
    let codeStart = FLASH;
    // N is the sign of `n`, and Z is whether `z` is 0.
    let n = core.N ? -1 : 0;
    let z = core.Z ? 0 : 1;
    let c = core.C ? 1 : 0;
    let v = core.V ? 1 : 0;
    let pc = r[PC] & ~1;
    let cycles = 0;

    // prettier-ignore
    running: while (cycles < budget) {
      if (pc >> 3 !== line) {
        line = pc >> 3;
        if (pc >= FLASH && pc < FLASH + FLASH_BYTES) { code = this.#flashHalves; codeStart = FLASH; cycles += cache.read(pc); }
        else if (pc >= RAM && pc < RAM + RAM_BYTES) { code = this.#ramHalves; codeStart = RAM; }
        else if (pc >= 0 && pc < ROM_BYTES) { code = this.#romHalves; codeStart = 0; }
        else break;
      }
      const op = code[(pc - codeStart) >> 1];
      const low = op & 7, middle = (op >> 3) & 7, high = (op >> 8) & 7, shift = (op >> 6) & 31, byte = op & 0xff;
      // An instruction is done in the switch, or sets up a sum (a + b + carry) or a memory access for below.
      let a = 0, b = 0, carry = -1, access = -1, address = 0, target = low;

      switch (op >> 11) {
        case 0: a = r[middle]; if (shift) c = (a >>> (32 - shift)) & 1; r[low] = n = z = a << shift; break;
        case 1: a = r[middle]; c = (a >>> (shift - 1)) & 1; r[low] = n = z = shift ? a >>> shift | 0 : 0; break;
        case 2: a = r[middle]; c = (a >>> (shift - 1)) & 1; r[low] = n = z = a >> (shift || 31); break;
        case 3:
          a = r[middle]; b = op & 0x400 ? shift & 7 : r[shift & 7]; carry = (op >> 9) & 1;
          if (carry) b = ~b;
          break;
        case 4: r[high] = n = z = byte; break;
        case 5: a = r[high]; b = ~byte; carry = 1; target = -1; break;
        case 6: a = r[high]; b = byte; carry = 0; target = high; break;
        case 7: a = r[high]; b = ~byte; carry = 1; target = high; break;
        case 8:
          if (op & 0x400) {
            const from = (op >> 3) & 15, to = ((op >> 4) & 8) | low;
            if (from === PC) break running;
            b = r[from];
            if (high === 7 || (high === 6 && to === PC)) {
              // A negative address is a return from an exception.
              if (b < 0 || (high === 7 && (low !== 0 || (op & 0x80 && from === LR)))) break running;
              if (high === 7 && op & 0x80) r[LR] = pc + 3;
              pc = b & ~1; cycles += 2;
              continue;
            }
            if (to === PC) break running;
            if (high === 5) { a = r[to]; b = ~b; carry = 1; target = -1; }
            else r[to] = (high === 4 ? r[to] + b : b) & (to === SP ? ~3 : ~0);
            break;
          }
          a = r[low]; b = r[middle];
          switch (shift & 15) {
            case 0: r[low] = n = z = a & b; break;
            case 1: r[low] = n = z = a ^ b; break;
            case 2: if (b < 1 || b > 31) break running; c = (a >>> (32 - b)) & 1; r[low] = n = z = a << b; break;
            case 3: if (b < 1 || b > 31) break running; c = (a >>> (b - 1)) & 1; r[low] = n = z = a >>> b | 0; break;
            case 4: if (b < 1 || b > 31) break running; c = (a >>> (b - 1)) & 1; r[low] = n = z = a >> b; break;
            case 5: carry = c; break;
            case 6: b = ~b; carry = c; break;
            case 8: n = z = a & b; break;
            case 9: a = 0; b = ~b; carry = 1; break;
            case 10: b = ~b; carry = 1; target = -1; break;
            case 11: carry = 0; target = -1; break;
            case 12: r[low] = n = z = a | b; break;
            case 13: r[low] = n = z = Math.imul(a, b); break;
            case 14: r[low] = n = z = a & ~b; break;
            case 15: r[low] = n = z = ~b; break;
            default: break running;
          }
          break;
        case 9: access = LDR; target = high; address = ((pc + 4) & ~3) + 4 * byte; break;
        case 10: case 11: access = (op >> 9) & 7; address = r[middle] + r[shift & 7]; break;
        case 12: access = STR; address = r[middle] + 4 * shift; break;
        case 13: access = LDR; address = r[middle] + 4 * shift; break;
        case 14: access = STRB; address = r[middle] + shift; break;
        case 15: access = LDRB; address = r[middle] + shift; break;
        case 16: access = STRH; address = r[middle] + 2 * shift; break;
        case 17: access = LDRH; address = r[middle] + 2 * shift; break;
        case 18: access = STR; target = high; address = r[SP] + 4 * byte; break;
        case 19: access = LDR; target = high; address = r[SP] + 4 * byte; break;
        case 20: r[high] = ((pc + 4) & ~3) + 4 * byte; break;
        case 21: r[high] = r[SP] + 4 * byte; break;
        case 22:
          if (high === 0) r[SP] += (op & 0x80 ? -4 : 4) * (op & 0x7f);
          else if (high === 2) {
            const unused = op & 0x40 ? 24 : 16;
            r[low] = op & 0x80 ? (r[middle] << unused) >>> unused : (r[middle] << unused) >> unused;
          } else if (high >> 1 === 2) {
            // PUSH
            let at = r[SP] - RAM - 4 * (BITS_SET[byte] + (high & 1));
            if (at < 0 || r[SP] > RAM + RAM_BYTES) break running;
            r[SP] = RAM + at; cycles += BITS_SET[byte];
            for (let i = 0; i < 8; i++) if ((op >> i) & 1) { ram.setInt32(at, r[i], true); at += 4; }
            if (high & 1) ram.setInt32(at, r[LR], true);
          } else break running;
          break;
        case 23: {
          if (op === SEV) { core.eventRegistered = true; break; }
          // POP
          let at = r[SP] - RAM;
          const end = at + 4 * (BITS_SET[byte] + (high & 1));
          if (high >> 1 !== 2 || at < 0 || end > RAM_BYTES) break running;
          if (high & 1) {
            const next = ram.getInt32(end - 4, true);
            if (next < 0) break running;
            pc = (next & ~1) - 2; cycles += 2;
          }
          for (let i = 0; i < 8; i++) if ((op >> i) & 1) { r[i] = ram.getInt32(at, true); at += 4; }
          r[SP] = RAM + end; cycles += BITS_SET[byte];
          break;
        }
        case 24: case 25: {
          // STM and LDM
          let at = r[high] - RAM;
          if (at < 0 || at & 3 || at + 32 > RAM_BYTES || (op >> high) & 1) break running;
          for (let i = 0; i < 8; i++) {
            if (!((op >> i) & 1)) continue;
            if (op & 0x800) r[i] = ram.getInt32(at, true);
            else ram.setInt32(at, r[i], true);
            at += 4;
          }
          r[high] = RAM + at; cycles += BITS_SET[byte];
          break;
        }
        case 26: case 27: {
          let holds: boolean;
          switch ((op >> 9) & 7) {
            case 0: holds = z === 0; break;
            case 1: holds = c === 1; break;
            case 2: holds = n < 0; break;
            case 3: holds = v === 1; break;
            case 4: holds = c === 1 && z !== 0; break;
            case 5: holds = n >>> 31 === v; break;
            case 6: holds = n >>> 31 === v && z !== 0; break;
            default: break running;
          }
          if (holds === ((op & 0x100) === 0)) { pc += ((op << 24) >> 23) + 2; cycles++; }
          break;
        }
        case 28: pc += ((op << 21) >> 20) + 2; cycles++; break;
        case 30: {
          // BL, within 4 MB
          const second = code[(pc + 2 - codeStart) >> 1];
          if (second >> 11 !== 31) break running;
          if (codeStart === FLASH) cycles += cache.read(pc + 2);
          r[LR] = pc + 5; pc += ((op << 21) >> 9) + ((second & 0x7ff) << 1) + 2; cycles += 2;
          break;
        }
        default: break running;
      }

      if (carry >= 0) {
        n = z = (a + b + carry) | 0;
        c = ((a & b) | ((a | b) & ~n)) >>> 31;
        v = (~(a ^ b) & (a ^ n)) >>> 31;
        if (target >= 0) r[target] = n;
      } else if (access >= 0) {
        if (address & ALIGNMENT[access]) break;
        let memory = ram, at = address - RAM;
        if (at < 0 || at >= RAM_BYTES) {
          if (access < LDRSB) break;
          memory = address < FLASH ? rom : flash; at = address < FLASH ? address : address - FLASH;
          if (at < 0 || at >= (address < FLASH ? ROM_BYTES : FLASH_BYTES)) break;
          if (address >= FLASH) cycles += cache.read(address);
        }
        if (access === LDR) r[target] = memory.getInt32(at, true);
        else if (access === STR) memory.setInt32(at, r[target], true);
        else if (access === LDRB) r[target] = memory.getUint8(at);
        else if (access === STRB) memory.setUint8(at, r[target]);
        else if (access === LDRH) r[target] = memory.getUint16(at, true);
        else if (access === STRH) memory.setUint16(at, r[target], true);
        else r[target] = access === LDRSH ? memory.getInt16(at, true) : memory.getInt8(at);
        cycles++;
      }
      pc += 2;
      cycles++;
    }

    r[PC] = pc;
    core.N = n < 0;
    core.Z = z === 0;
    core.C = c === 1;
    core.V = v === 1;
    core.cycles += cycles;
    return cycles;
  }
}
