/**
 * Sends a frame while the program computes the next. ECMA-419's blocking classes cannot, so a board supplies this,
 * and a bank that is given none sends through those classes.
 *
 * A batch is a run of transfers. Each is an address, a count of bytes, and those bytes. On I²C a transfer is one
 * write from START to STOP. On SPI its address is 0, and the select line is low for just its bytes.
 */

/** The address and the count. */
export const TRANSFER_HEADER = 2;
/** What `takeFailure` gives when all is well. */
export const NO_FAILURE = -1;

/**
 * On I²C, any other transfer on the same bus, through any instance of the board's I2C class, must wait until the
 * batch is over. An SPI bus has no other user than its chain, which calls `finish` itself. An SPI sender that
 * fails in the middle of a transfer leaves the select line low, for the chain to push no-ops through.
 */
export interface BackgroundSender {
  /** Where a batch is put together. It holds at least 130 bytes, and senders may share it. */
  readonly batch: Uint8Array;
  /**
   * Waits for the last batch to end, and starts to send a copy of the first `length` bytes of `batch`. Returns
   * the time that they will take, in whole milliseconds and at least 1.
   *
   * Once a transfer has failed, all that have its address are dropped until `takeFailure` has given that address.
   * If the bus hangs, every transfer that is left fails.
   */
  send(length: number): number;
  /** Waits for the batch to end. */
  finish(): void;
  /** Returns NO_FAILURE at once if no failure is known. Otherwise it finishes, and gives each failed address once. */
  takeFailure(): number;
  /** Finishes, forgets any failure, and releases what the sender holds. */
  close(): void;
}
