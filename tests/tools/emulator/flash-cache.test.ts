// The facts are those of the RP2040 data sheet, 2.6.3 and 4.10.
import assert from "node:assert/strict";
import { test } from "node:test";
import { FlashCache, lineReadCycles } from "../../../tools/emulator/pico/flash-cache.js";

const FLASH = 0x10000000;
const KB = 1024;

function missesOf(cache, offsets) {
  const before = cache.misses;
  for (const offset of offsets) cache.read(FLASH + offset);
  return cache.misses - before;
}

test("it holds 16 KB in lines of 8 bytes, until it is flushed", () => {
  const cache = new FlashCache();
  const words = Array.from({ length: 4 * KB }, (_, index) => 4 * index);
  assert.deepEqual([missesOf(cache, words), missesOf(cache, words)], [2048, 0]);
  cache.flush();
  assert.equal(missesOf(cache, words), 2048);
});

test("two lines that are 8 KB apart fit, and a third does not", () => {
  assert.equal(missesOf(new FlashCache(), [0, 8 * KB, 0, 8 * KB]), 2);
  assert.equal(missesOf(new FlashCache(), [0, 8 * KB, 16 * KB, 0]), 4);
});

test("a miss costs the flash clocks of the read command, times the divider", () => {
  const ssi = (registers) => ({ readUint32: (offset) => registers[offset] ?? 0 });
  // Continuous quad reads: 32 bits of address and mode, and 4 clocks of waiting.
  const quad = { 0x00: 2 << 21, 0xf4: (4 << 11) | (8 << 2) | 2 };
  assert.equal(lineReadCycles(ssi({ ...quad, 0x14: 2 })), 56);
  assert.equal(lineReadCycles(ssi({ ...quad, 0x14: 4 })), 112);
  // The command 03h on one wire: 8 bits of command, 24 of address and 64 of data.
  assert.equal(lineReadCycles(ssi({ 0xf4: (2 << 8) | (6 << 2), 0x14: 4 })), 384);
});
