import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { RP2040 } from "rp2040js";
import { FlashCache } from "../../../tools/emulator/pico/flash-cache.js";
import { TranslatedCore } from "../../../tools/emulator/pico/thumb/translated-core.js";

const FLASH = 0x10000000;
const CODE = FLASH + 0x100;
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

const BKPT = 0xbe00;
const BATCH = 4096;

test("a translated instruction gives rp2040js's registers, flags, memory and cycles", () => {
  const reference = new RP2040();
  const memory = Uint8Array.from(fc.sample(fc.nat(255), { numRuns: WATCHED_BYTES, seed: 1 }));
  const words = fc.sample(word, { numRuns: 4099, seed: 2 });
  let next = 0;
  let taken = 0;

  for (let first = 0; first < 0x10000; first += BATCH) {
    const quick = new RP2040();
    const core = new TranslatedCore(quick);
    core.flashCache.missCycles = 0;
    // Each instruction is a block of its own, which a breakpoint ends. BL has a second half.
    const starts = Array.from({ length: BATCH }, (_, index) => CODE + 6 * index);
    quick.flash.fill(0xff);
    starts.forEach((start, index) => {
      const second = (first + index) >> 11 === 30 ? 0xf800 | words[next++ % words.length] : BKPT;
      [first + index, second, BKPT].forEach((half, at) =>
        quick.flashView.setUint16(start - FLASH + 2 * at, half, true),
      );
    });
    reference.flash.set(quick.flash.subarray(0, 0x10000));
    core.translate(starts);

    for (let round = 0; round < 4 * BATCH; round++) {
      const registers = Array.from({ length: 15 }, () => words[next++ % words.length]);
      const prepare = (mcu) => {
        mcu.sram.set(memory);
        mcu.core.registers.set(registers);
        Object.assign(mcu.core, {
          SP: RAM + 128,
          PC: starts[round % BATCH],
          APSR: Math.imul(round, 0x9e3779b1),
        });
      };
      prepare(quick);
      const cycles = core.run(1);
      if (cycles === 0) continue;
      taken++;
      prepare(reference);
      const expectedCycles = reference.core.executeInstruction();
      const [got, expected] = [
        [quick, cycles],
        [reference, expectedCycles],
      ].map(([{ core }, spent]) => `${core.registers} flags ${core.APSR >>> 28} cycles ${spent}`);
      if (got !== expected)
        assert.fail(`opcode ${(first + (round % BATCH)).toString(16)} on ${registers}: ${got} / ${expected}`);
      assert.equal(
        Buffer.compare(quick.sram.subarray(0, WATCHED_BYTES), reference.sram.subarray(0, WATCHED_BYTES)),
        0,
      );
    }
  }
  assert.ok(taken > 0x18000, `it took only ${taken}`);
});

test("translated reads of the flash miss where the cache's model does", () => {
  const mcu = new RP2040();
  const core = new TranslatedCore(mcu);
  const model = new FlashCache();
  // LDR R0, [R1]
  mcu.flashView.setUint32(CODE - FLASH, 0x6808 | (BKPT << 16), true);
  core.translate([CODE]);
  for (const [way, line] of fc.sample(fc.tuple(fc.nat(3), fc.nat(2)), { numRuns: 500, seed: 3 })) {
    const address = CODE + 8192 * way + 8 * line;
    mcu.core.registers[1] = address;
    mcu.core.PC = CODE;
    assert.equal(core.run(1), 2 + model.read(CODE) + model.read(address));
  }
  assert.equal(core.flashCache.misses, model.misses);
});

test("code in RAM that has changed since it was translated is left to the interpreter", () => {
  const mcu = new RP2040();
  const core = new TranslatedCore(mcu);
  // MOVS R0, #1, and then #2.
  mcu.writeUint32(RAM, 0x2001 | (BKPT << 16));
  core.translate([RAM]);
  mcu.writeUint16(RAM, 0x2002);
  mcu.core.PC = RAM;
  assert.deepEqual([core.run(1), core.needsInterpreter, mcu.core.PC], [0, true, RAM]);
});
