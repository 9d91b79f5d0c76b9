/**
 * The buffers that a planner works on. Chip `n` owns `STRIDE` bytes of `wanted` and of `held`, indexed by
 * register number, and `ROW` bytes of `table`.
 */

export const STRIDE = 68;
export const ROW = 48;

// The bytes of a row. Planners only read the first six.
export const FLAGS = 0;
/** 24 at most, so that a bit for each fits an integer. */
export const CHANNELS = 1;
/** The first duty register. */
export const PWM = 2;
/** The first current register. */
export const IREF = 3;
/** The register that sets every duty. The next one sets every current. */
export const PWM_ALL = 4;
/** The highest value that a current register may get. */
export const LIMIT = 5;
/** The queue's read index and its length. */
export const NEXT = 6;
export const END = 7;
export const QUEUE = 8;

/** In FLAGS: the chip takes part in flushes. */
export const ACTIVE = 1;
/** In FLAGS: the currents follow the duties without a gap, and a burst takes effect all at once. */
export const ATOMIC = 2;

/** In a burst's first byte: the register number counts up. */
export const AUTO_INCREMENT = 0x80;
/** The longest burst: that byte, then every duty and every current. */
export const LONGEST_BURST = 49;
/** Both bytes of the word that a chained chip ignores. */
export const NO_OPERATION = 0xff;
