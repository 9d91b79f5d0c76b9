import { type ClipFlash, FLASH_PAGE_BYTES } from "../../console/ports.js";
import { SECTOR_BYTES } from "../../runner/kernel/clip-format.js";

/** What a host without real flash has for clips. It is more than any board has. */
const SIMULATED_BYTES = 4 * 1024 * 1024;

/** Flash in memory. As on a chip, programming only clears bits, and the power can fail half-way through. */
export class MemoryFlash implements ClipFlash {
  readonly bytes: Uint8Array;
  /** Erases and programs so far. */
  operations = 0;
  #cutOperation = Infinity;

  constructor(size = SIMULATED_BYTES) {
    this.bytes = new Uint8Array(size);
  }

  erase(offset: number): void {
    this.#operate(offset, SECTOR_BYTES, SECTOR_BYTES, () => 0xff);
  }

  program(offset: number, bytes: Uint8Array): void {
    this.#operate(
      offset,
      bytes.length,
      FLASH_PAGE_BYTES,
      (index) => this.bytes[offset + index] & bytes[index],
    );
  }

  /** A back door: `count` more operations succeed, the next is half done, and all throw until `restorePower`. */
  cutPowerAfter(count: number): void {
    this.#cutOperation = this.operations + count;
  }

  restorePower(): void {
    this.#cutOperation = Infinity;
  }

  #operate(offset: number, count: number, unit: number, byteAt: (index: number) => number): void {
    if (offset % unit !== 0 || count > unit || offset + count > this.bytes.length)
      throw new RangeError(`${count} bytes at ${offset} are not a part of the flash that can be written`);
    const left = this.#cutOperation - this.operations++;
    const done = left > 0 ? count : left === 0 ? count >> 1 : 0;
    for (let index = 0; index < done; index++) this.bytes[offset + index] = byteAt(index);
    if (left <= 0) throw new Error("the flash has lost its power");
  }
}
