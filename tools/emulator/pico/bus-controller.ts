/** What the emulated I²C and SPI controllers have in common. */

const ALIAS = { xor: 1, set: 2, clear: 3 };

export abstract class BusController {
  #countdowns: { bytes: number; readonly action: () => void }[] = [];

  /**
   * A back door: does `action` once so many more bytes have crossed the wire, addresses included. That is how a
   * test unplugs a chip, holds the clock or cuts the power in the middle of a transfer.
   */
  afterBytes(bytes: number, action: () => void): void {
    this.#countdowns.push({ bytes, action });
  }

  abstract reset(): void;

  abstract readUint32(offset: number): number;

  abstract writeUint32(offset: number, value: number): void;

  /** Each register has aliases that flip, set and clear bits (RP2040 data sheet 2.1.2). */
  writeUint32Atomic(offset: number, value: number, alias: number): void {
    if (alias === ALIAS.xor) value ^= this.readUint32(offset);
    else if (alias === ALIAS.set) value |= this.readUint32(offset);
    else if (alias === ALIAS.clear) value = this.readUint32(offset) & ~value;
    this.writeUint32(offset, value);
  }

  protected countByte(): void {
    if (this.#countdowns.length === 0) return;
    const due = this.#countdowns.filter((countdown) => --countdown.bytes <= 0);
    this.#countdowns = this.#countdowns.filter(({ bytes }) => bytes > 0);
    for (const { action } of due) action();
  }
}
