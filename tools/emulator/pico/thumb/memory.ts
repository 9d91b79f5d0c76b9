/** Where an RP2040's state lies in the one WebAssembly memory that translated code works on, and how it gets at it. */
import { CACHE_SETS, CACHE_STATE } from "../flash-cache.js";
import {
  add,
  and,
  below,
  call,
  differs,
  discard,
  divide,
  equal,
  isZero,
  load,
  local,
  returning,
  setLocal,
  shiftLeft,
  shiftRight,
  store,
  subtract,
  when,
} from "./wasm.js";
import type { Code, Value, WasmFunction } from "./wasm.js";

const MB = 1024 * 1024;

/** Each memory's address on the chip, its size, and its offset in the WebAssembly memory. The RAM's is lowest. */
export const ROM = { address: 0, bytes: 16 * 1024, offset: 0x60000 };
export const RAM = { address: 0x20000000, bytes: 264 * 1024, offset: 0x10000 };
export const FLASH = { address: 0x10000000, bytes: 16 * MB, offset: 17 * MB };
export const MEMORY_BYTES = FLASH.offset + FLASH.bytes;

/** The offsets of everything else. */
export const STATE = {
  registers: 0,
  /** The last result. Its sign is the flag N, and Z is whether it is 0. */
  result: 64,
  /** The flag C, as 0 or 1. */
  carry: 68,
  /** Its sign is the flag V. */
  overflow: 72,
  /** The last block: its address, the cycles of its instructions, and those that it waited for the flash. */
  blockAddress: 76,
  blockCycles: 80,
  blockStall: 84,
  /** The cycles since translated code was entered, up to the block that is running. */
  elapsedCycles: 88,
  /** The timer at that entry: its microseconds, the cycles since its last tick, and the cycles of a tick, or 0. */
  micros: 92,
  cyclesSinceTick: 96,
  cyclesPerTick: 100,
  /** Where a read of the timer finds its value. It must not lie below the RAM. */
  timerValue: 0x70000,
  cache: 0x1000,
  /** For each half-word in the first 2 MB of each memory, the place in the table of the block that starts there. */
  blockPlaces: MB,
};

/** The timer's low word. Waiting loops read it so often that they must not need the interpreter. */
const TIMERAWL = 0x40054028;

const cacheWord = (index: number): number => STATE.cache + 4 * index;
const increase = (offset: number, amount: Value): Code => store(offset, add(load(offset), amount));

/** The twin of `FlashCache.read`, by the number of the line. */
function readLine(): WasmFunction {
  const [line, set, older] = [0, 1, 2].map(local);
  const body = [
    setLocal(1, shiftLeft(and(line, CACHE_SETS - 1), 3)),
    when(equal(load(set, STATE.cache), line), returning(0)),
    setLocal(2, load(set, STATE.cache + 4)),
    store(set, load(set, STATE.cache), STATE.cache + 4),
    store(set, line, STATE.cache),
    when(equal(older, line), returning(0)),
    increase(cacheWord(CACHE_STATE.misses), 1),
    increase(STATE.blockStall, load(cacheWord(CACHE_STATE.missCycles))),
    returning(0),
  ];
  return { parameters: 1, body };
}

function locate(): WasmFunction {
  const [address, alignmentMask] = [0, 1].map(local);
  const body = [
    when(and(address, alignmentMask), returning(0)),
    when(
      below(subtract(address, FLASH.address), FLASH.bytes),
      discard(call(0, shiftRight(address, 3))),
      returning(add(address, FLASH.offset - FLASH.address)),
    ),
    when(
      equal(address, TIMERAWL),
      when(isZero(load(STATE.cyclesPerTick)), returning(0)),
      store(
        STATE.timerValue,
        add(
          load(STATE.micros),
          divide(add(load(STATE.cyclesSinceTick), load(STATE.elapsedCycles)), load(STATE.cyclesPerTick)),
        ),
      ),
      returning(STATE.timerValue),
    ),
    when(isZero(below(address, ROM.bytes)), returning(0)),
    returning(add(address, ROM.offset)),
  ];
  return { parameters: 2, body };
}

/** The functions that must come first in every list of blocks that is compiled. */
export const MEMORY_FUNCTIONS: readonly WasmFunction[] = [readLine(), locate()];

/** Reads a known address of the flash through the cache. A line that was its set's last needs no call. */
export function readThroughCache(address: number): Code {
  const line = address >> 3;
  return when(differs(load(cacheWord(2 * (line & (CACHE_SETS - 1)))), line), discard(call(0, line)));
}

/** Gives the offset of an address in the flash, read through the cache, in the ROM, or of the timer. Any other gives 0. */
export const locateOutsideRam = (address: Value, bytes: number): Value => call(1, address, bytes - 1);
