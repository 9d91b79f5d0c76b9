/** The first 2 MB of a Pico's flash chip, which outlives power cuts and can suffer one in mid-operation. */

const XIP_BASE = 0x10000000;
const SIZE_BYTES = 2 * 1024 * 1024;
const SECTOR_BYTES = 4096;
const PAGE_BYTES = 256;
/** Typical for the W25Q16JV. */
const ERASE_SECTOR_MS = 45;
const PROGRAM_PAGE_MS = 0.4;

export class FlashChip {
  bytes = new Uint8Array(SIZE_BYTES).fill(0xff);
  /** Erases and programs so far. */
  operations = 0;
  /** Whether the cut that `cutPowerAt` asked for has come. */
  powerCut = false;
  #cutOperation = Infinity;
  #cutShare = 0;

  /** Writes an image as the boot loader does, leaving other sectors alone. */
  load(uf2: Uint8Array): void {
    const view = new DataView(uf2.buffer, uf2.byteOffset, uf2.length);
    for (let block = 0; block < uf2.length; block += 512) {
      const offset = view.getUint32(block + 12, true) - XIP_BASE;
      const payload = uf2.subarray(block + 32, block + 32 + view.getUint32(block + 16, true));
      if (offset >= SIZE_BYTES) continue;
      if (offset % SECTOR_BYTES === 0) this.bytes.fill(0xff, offset, offset + SECTOR_BYTES);
      this.bytes.set(payload, offset);
    }
  }

  /** Lets `count` more operations finish, and cuts the power when `share` (0 to 1) of the next one is done. */
  cutPowerAt(count: number, share: number): void {
    this.#cutOperation = this.operations + count;
    this.#cutShare = share;
  }

  /** Returns the time that it takes, in milliseconds. */
  erase(offset: number, count: number): number {
    this.bytes.fill(0xff, offset, offset + this.#bytesDone(count));
    return (count / SECTOR_BYTES) * ERASE_SECTOR_MS;
  }

  /** Programming can only clear bits. Returns the time that it takes, in milliseconds. */
  program(offset: number, data: Uint8Array): number {
    // The SDK pads a short write with FFh, so a share of the page might hold all of it or none.
    const changes = [...data.keys()].filter((index) => data[index] !== 0xff);
    for (const index of changes.slice(0, this.#bytesDone(changes.length)))
      this.bytes[offset + index] &= data[index];
    return (data.length / PAGE_BYTES) * PROGRAM_PAGE_MS;
  }

  /** How many of an operation's bytes get done. */
  #bytesDone(count: number): number {
    if (this.operations++ !== this.#cutOperation) return count;
    this.powerCut = true;
    return Math.floor(count * this.#cutShare);
  }
}
