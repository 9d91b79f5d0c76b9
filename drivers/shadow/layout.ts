/**
 * The buffers that a planner works on. `wanted` has the registers as they are staged, and `held` as the chips have
 * them. Chip `n` has row `n` of `table`, which says where in both its registers lie, indexed by register number.
 */

export const ROW_SIZE = 64;

// The bytes of a row. A planner changes only NEXT, END and the queue.
export const FLAGS = 0;
export const CHANNELS = 1;
/** The first duty register. */
export const PWM = 2;
/** The first current register. */
export const IREF = 3;
/** The register that sets every duty. The next one sets every current. */
export const PWM_ALL = 4;
/** The highest value that a current register may get. */
export const LIMIT = 5;
/** How many bytes of `wanted` and of `held` are the chip's. */
export const SIZE = 6;
/** Where those bytes start, as a 16-bit number. */
export const BASE_LOW = 7;
export const BASE_HIGH = 8;
/** The queue's read index, its length, and its first byte. */
export const NEXT = 9;
export const END = 10;
export const QUEUE = 11;

export const QUEUE_SIZE = ROW_SIZE - QUEUE;
/** A bit for each channel must fit a small integer, and a duty and a current for each must fit the queue. */
export const MAX_CHANNELS = 24;

/** In FLAGS: the chip takes part in flushes. */
export const ACTIVE = 1;
/** In FLAGS: the currents follow the duties without a gap, and a burst takes effect all at once. */
export const ATOMIC = 2;

/** In a burst's first byte: the register number counts up. */
export const AUTO_INCREMENT = 0x80;
/** The longest burst: that byte, then every duty and every current. */
export const LONGEST_BURST = 1 + 2 * MAX_CHANNELS;
/** Both bytes of the word that a chained chip ignores. */
export const NO_OPERATION = 0xff;
/** Both buses give a register seven bits, and the highest number is a chain's no-operation. */
export const LAST_REGISTER = 0x7e;

export function baseOf(table: Uint8Array, row: number): number {
  return table[row + BASE_LOW] | (table[row + BASE_HIGH] << 8);
}
