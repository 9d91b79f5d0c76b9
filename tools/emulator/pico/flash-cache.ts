/**
 * The cache between the RP2040's bus and its flash chip (RP2040 data sheet 2.6.3): 16 KB, in two ways, with lines
 * of 8 bytes. The data sheet does not say which way a miss replaces. Here it is the one that was used longer ago.
 */

const LINE_BITS = 3;
export const CACHE_SETS = 1024;
const EMPTY = -1;
/** The cache's state is an array of words: the two lines of each set, the one that was used last first, and these. */
export const CACHE_STATE = {
  missCycles: 2 * CACHE_SETS,
  misses: 2 * CACHE_SETS + 1,
  words: 2 * CACHE_SETS + 2,
};

/** Registers of the SSI, which reads the flash chip (RP2040 data sheet 4.10.13). */
const CTRLR0 = 0x00;
const BAUDR = 0x14;
const SPI_CTRLR0 = 0xf4;
const LINE_DATA_BITS = 64;
/** The fastest read there is: on four wires, 8 clocks of address and mode, 4 of waiting and 16 of data. */
const FEWEST_FLASH_CLOCKS = 28;
const SMALLEST_DIVIDER = 2;

/** How many system clocks the SSI takes to read a line, as it is set up now. */
export function lineReadCycles(ssi: { readUint32(offset: number): number }): number {
  const wires = 1 << ((ssi.readUint32(CTRLR0) >> 21) & 3);
  const format = ssi.readUint32(SPI_CTRLR0);
  const transferType = format & 3;
  const commandClocks = [0, 4, 8, 16][(format >> 8) & 3] / (transferType === 2 ? wires : 1);
  const addressClocks = (4 * ((format >> 2) & 15)) / (transferType === 0 ? 1 : wires);
  const waitClocks = (format >> 11) & 31;
  const flashClocks = commandClocks + addressClocks + waitClocks + LINE_DATA_BITS / wires;
  return Math.max(flashClocks, FEWEST_FLASH_CLOCKS) * Math.max(ssi.readUint32(BAUDR), SMALLEST_DIVIDER);
}

export class FlashCache {
  readonly #state: Int32Array;

  /** Translated code works on the same `state`. */
  constructor(state = new Int32Array(CACHE_STATE.words)) {
    this.#state = state;
    this.missCycles = FEWEST_FLASH_CLOCKS * SMALLEST_DIVIDER;
    this.flush();
  }

  /** The system clocks for which a miss stalls the core. */
  get missCycles(): number {
    return this.#state[CACHE_STATE.missCycles];
  }

  set missCycles(cycles: number) {
    this.#state[CACHE_STATE.missCycles] = cycles;
  }

  get misses(): number {
    return this.#state[CACHE_STATE.misses] >>> 0;
  }

  /** Notes a read of an instruction or of data, and returns the cycles for which it stalls the core. */
  read(address: number): number {
    const lines = this.#state;
    const line = address >> LINE_BITS;
    const set = 2 * (line & (CACHE_SETS - 1));
    const newer = lines[set];
    if (newer === line) return 0;
    const older = lines[set + 1];
    lines[set] = line;
    lines[set + 1] = newer;
    if (older === line) return 0;
    this.#state[CACHE_STATE.misses]++;
    return this.missCycles;
  }

  flush(): void {
    this.#state.fill(EMPTY, 0, 2 * CACHE_SETS);
  }
}
