import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { RP2040 } from "rp2040js";
import { FlashCache } from "../../../tools/emulator/pico/flash-cache.js";
import { ThumbFastPath } from "../../../tools/emulator/pico/thumb-fast-path.js";

const CODE = 0x10000100;
const RAM = 0x20000000;
/** Registers point into the first 256 bytes, and no offset reaches past this. */
const WATCHED_BYTES = 1536;
const EDGES = [0, 1, 31, 32, 0x7fffffff, 0x80000000, 0xffffffff];

const word = fc.oneof(
  fc.constantFrom(...EDGES),
  fc.nat(32),
  fc.nat(63).map((index) => RAM + 4 * index),
  fc.nat(255).map((index) => CODE + index),
  fc.integer().map((value) => value >>> 0),
);

test("the quick path gives rp2040js's registers, flags, memory and cycles for every instruction it takes", () => {
  const [quick, reference] = [new RP2040(), new RP2040()];
  const thumb = new ThumbFastPath(quick, Object.assign(new FlashCache(), { missCycles: 0 }));
  const memory = Uint8Array.from(fc.sample(fc.nat(255), { numRuns: WATCHED_BYTES, seed: 1 }));
  const words = fc.sample(word, { numRuns: 4099, seed: 2 });
  let next = 0;
  let taken = 0;

  for (let round = 0; round < 4 * 0x10000; round++) {
    const opcode = round & 0xffff;
    const registers = Array.from({ length: 15 }, () => words[next++ % words.length]);
    const [second, flags] = [0xf800 | words[next++ % words.length], Math.imul(round, 0x9e3779b1)];
    const prepare = (mcu) => {
      mcu.sram.set(memory);
      mcu.flashView.setUint32(0x100, opcode | (second << 16), true);
      mcu.core.registers.set(registers);
      Object.assign(mcu.core, { SP: RAM + 128, PC: CODE, APSR: flags });
    };
    prepare(quick);
    const cycles = thumb.run(1);
    if (cycles === 0) continue;
    taken++;
    prepare(reference);
    const expectedCycles = reference.core.executeInstruction();
    const [got, expected] = [
      [quick, cycles],
      [reference, expectedCycles],
    ].map(([{ core }, spent]) => `${core.registers} flags ${core.APSR >>> 28} cycles ${spent}`);
    if (got !== expected)
      assert.equal(got, expected, `opcode ${opcode.toString(16)} on ${registers}: ${got} / ${expected}`);
    assert.equal(
      Buffer.compare(quick.sram.subarray(0, WATCHED_BYTES), reference.sram.subarray(0, WATCHED_BYTES)),
      0,
    );
  }
  assert.ok(taken > 2 * 0x10000, `it took only ${taken}`);
});
