/**
 * Runs the RP2040's busy code as WebAssembly, far faster than rp2040js interprets it, and with the same
 * results and cycle counts. What is translated when depends on the run alone, so a run repeats exactly.
 */
import type { RP2040 } from "rp2040js";
import { CACHE_STATE, FlashCache } from "../flash-cache.js";
import { translateBlock } from "./block.js";
import { FLASH, MEMORY_BYTES, MEMORY_FUNCTIONS, RAM, ROM, STATE } from "./memory.js";
import {
  add,
  and,
  callInTable,
  compile,
  createMemory,
  createTable,
  forever,
  isZero,
  load,
  local,
  notBelow,
  or,
  returning,
  setLocal,
  shiftLeft,
  shiftRight,
  store,
  when,
} from "./wasm.js";
import type { Compiled, WasmFunction } from "./wasm.js";

const PC = 15;
const MAX_BLOCKS = 65536;
/** A block is worth translating once it has been entered this often. */
const HOT_VISITS = 16;
/** Compiling has a fixed cost, so blocks are collected while this many instructions are interpreted. */
const INSTRUCTIONS_PER_BATCH = 8000;
/** An address with any of these bits is odd, or not in the first 2 MB of the ROM, the flash or the RAM. */
const NO_BLOCK_BITS = 0xcfe00001;

/** The index of the word that holds the place of the block at an address. */
const placeIndexOf = (address: number): number =>
  STATE.blockPlaces / 4 + ((((address >>> 7) & 0x600000) | (address & 0x1fffff)) >> 1);

/** Runs block after block from an address, until a budget of cycles is spent or there is none. Returns the cycles. */
function dispatcher(): WasmFunction {
  const [pc, budget, cycles, place] = [0, 1, 2, 3].map(local);
  const stop = [store(STATE.registers + 4 * PC, pc), returning(cycles)];
  const body = forever(
    when(or(and(pc, NO_BLOCK_BITS), notBelow(cycles, budget)), stop),
    setLocal(
      3,
      load(shiftLeft(or(and(shiftRight(pc, 7), 0x600000), and(pc, 0x1fffff)), 1), STATE.blockPlaces),
    ),
    when(isZero(place), stop),
    store(STATE.blockAddress, pc),
    store(STATE.blockStall, 0),
    store(STATE.elapsedCycles, cycles),
    setLocal(0, callInTable(place)),
    setLocal(2, add(cycles, add(load(STATE.blockCycles), load(STATE.blockStall)))),
  );
  return { parameters: 2, body };
}

export class TranslatedCore {
  readonly flashCache: FlashCache;
  /** Whether the instruction at which `run` stopped is for the interpreter. */
  needsInterpreter = true;
  readonly #mcu: RP2040;
  readonly #memory = createMemory(MEMORY_BYTES);
  readonly #words = new Int32Array(this.#memory.buffer);
  readonly #table = createTable(MAX_BLOCKS);
  readonly #dispatch: Compiled;
  /** The addresses of the blocks, by their place in the table. Place 0 stands for none. */
  #blocks = [0];
  readonly #visits = new Map<number, number>();
  readonly #stops = new Set<number>();
  #hot: number[] = [];
  #interpreted = 0;
  /** The address that the interpreter reaches next if it takes no branch. No block needs to start there. */
  #sequel = -1;

  /** Moves the chip's memories and registers to where translated code can reach them. They must still be empty. */
  constructor(mcu: RP2040) {
    const { buffer } = this.#memory;
    this.#mcu = mcu;
    Object.assign(mcu.core, { registers: new Uint32Array(buffer, STATE.registers, 16) });
    Object.assign(mcu, {
      bootrom: new Uint32Array(buffer, ROM.offset, ROM.bytes / 4),
      sram: new Uint8Array(buffer, RAM.offset, RAM.bytes),
      sramView: new DataView(buffer, RAM.offset, RAM.bytes),
      flash: new Uint8Array(buffer, FLASH.offset, FLASH.bytes),
      flash16: new Uint16Array(buffer, FLASH.offset, FLASH.bytes / 2),
      flashView: new DataView(buffer, FLASH.offset, FLASH.bytes),
    });
    this.flashCache = new FlashCache(new Int32Array(buffer, STATE.cache, CACHE_STATE.words));
    [this.#dispatch] = compile([dispatcher()], this.#memory, this.#table);
  }

  /** The block that ran last, and the share of its time that it waited for the flash. */
  get lastBlock(): { address: number; stallShare: number } {
    const [address, cycles, stall] = this.#words.subarray(STATE.blockAddress / 4);
    return { address, stallShare: stall && stall / (cycles + stall) };
  }

  /** Leaves the instruction at that address to the interpreter from now on. */
  stopAt(address: number): void {
    this.#stops.add(address);
    for (const start of this.#blocks) this.#words[placeIndexOf(start)] = 0;
    this.#blocks = [0];
    this.#visits.clear();
  }

  /** Runs until `budget` cycles are spent or the interpreter is needed, and returns the cycles. */
  run(budget: number): number {
    const { core } = this.#mcu;
    const words = this.#words;
    const pc = words[PC] & ~1;
    this.needsInterpreter = true;
    // No result gives both N and Z, but a write to the status register can.
    if (pc & NO_BLOCK_BITS || (core.N && core.Z)) return 0;
    if (words[placeIndexOf(pc)] === 0) {
      this.#noteInterpreted(pc);
      return 0;
    }
    words[STATE.result / 4] = core.Z ? 0 : core.N ? -1 : 1;
    words[STATE.carry / 4] = core.C ? 1 : 0;
    words[STATE.overflow / 4] = core.V ? -1 : 0;
    this.#showTimer();
    const cycles = this.#dispatch(pc, budget);
    core.N = words[STATE.result / 4] < 0;
    core.Z = words[STATE.result / 4] === 0;
    core.C = words[STATE.carry / 4] !== 0;
    core.V = words[STATE.overflow / 4] < 0;
    this.needsInterpreter = (words[PC] & 1) === 1;
    words[PC] &= ~1;
    this.#sequel = -1;
    return cycles;
  }

  /** Translates the blocks that start at these addresses. */
  translate(starts: readonly number[]): void {
    if (this.#blocks.length + starts.length > MAX_BLOCKS) return;
    const readHalf = (address: number): number | undefined =>
      this.#stops.has(address) || !isMemory(address) ? undefined : this.#mcu.readUint16(address);
    const functions = [...MEMORY_FUNCTIONS, ...starts.map((start) => translateBlock(start, readHalf))];
    compile(functions, this.#memory)
      .slice(MEMORY_FUNCTIONS.length)
      .forEach((block, index) => {
        const place = this.#blocks.push(starts[index]) - 1;
        this.#table.set(place, block);
        this.#words[placeIndexOf(starts[index])] = place;
      });
  }

  #showTimer(): void {
    const words = this.#words;
    const micros = this.#mcu.clock.nanos / 1000;
    const cyclesPerTick = this.#mcu.clkSys / 1e6;
    words[STATE.micros / 4] = micros;
    words[STATE.cyclesSinceTick / 4] = (micros % 1) * cyclesPerTick;
    words[STATE.cyclesPerTick / 4] = Number.isInteger(cyclesPerTick) ? cyclesPerTick : 0;
  }

  #noteInterpreted(pc: number): void {
    this.#words[STATE.blockAddress / 4] = pc;
    if (pc !== this.#sequel) {
      const visits = (this.#visits.get(pc) ?? 0) + 1;
      this.#visits.set(pc, visits);
      if (visits === HOT_VISITS) this.#hot.push(pc);
    }
    this.#sequel = pc + 2;
    if (++this.#interpreted < INSTRUCTIONS_PER_BATCH || this.#hot.length === 0) return;
    this.translate(this.#hot);
    this.#hot = [];
    this.#interpreted = 0;
  }
}

function isMemory(address: number): boolean {
  return [ROM, FLASH, RAM].some(
    (memory) => address >= memory.address && address < memory.address + memory.bytes,
  );
}
