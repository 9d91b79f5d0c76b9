// The cycle counts are those of the RP2040 data sheet, 2.4.3, and the interrupts those of the ARMv6-M manual, B3.4.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { hasBootRom } from "../../../tools/emulator/pico/boot-rom.js";
import { machineRunning } from "./support.js";

const [FLASH, RAM] = [0x10000000, 0x20000100];
const [MOVS, WFI, CPSID, CPSIE, RETURN, STAY] = [0x2000, 0xbf30, 0xb672, 0xb662, 0x4770, 0xe7fe];
const [LDR_R0_R1, LDM_R1_R0, ADD_1_TO_R4] = [0x6808, 0xc901, 0x3401];
const MISS = 56;
const IRQ = 23;

/** The cycles until the core sleeps, without the two of the WFI. */
function cyclesOf(machine, cycleNanos = 10) {
  machine.runTo(machine.nanos + 1e6);
  return Math.round((machine.nanos - machine.idleNanos) / cycleNanos) - 2;
}

/** Its handler counts in R4. */
function withHandler(machine) {
  const { mcu } = machine;
  mcu.core.VTOR = 0x20000000;
  mcu.writeUint32(0x20000000 + 4 * (16 + IRQ), 0x20000201);
  mcu.writeUint32(0x20000200, ADD_1_TO_R4 | (RETURN << 16));
  mcu.writeUint32(0xe000e100, 1 << IRQ);
  return machine;
}

describe("the emulated RP2040", { skip: !hasBootRom && "there is no boot ROM" }, () => {
  test("code in flash waits for each line, and code in RAM does not", () => {
    const code = [...Array(15).fill(MOVS), WFI];
    assert.equal(cyclesOf(machineRunning(RAM, code)), 15);
    assert.equal(cyclesOf(machineRunning(FLASH, code)), 15 + 4 * MISS);
  });

  test("data in flash waits once, or each time where the cache is passed by", () => {
    for (const [load, address, misses] of [
      [LDR_R0_R1, FLASH, 1],
      [LDM_R1_R0, FLASH, 1],
      [LDR_R0_R1, 0x13000000, 2],
    ]) {
      const machine = machineRunning(RAM, [load, load, WFI]);
      machine.mcu.core.registers[1] = address;
      assert.equal(cyclesOf(machine), 4 + misses * MISS);
    }
  });

  test("the core follows the PLL, and takes 200 MHz only at 1.15 V", () => {
    const raiseClock = ({ mcu }) => {
      // 12 MHz × 100 / 6 / 1, and the system clock on its auxiliary source.
      mcu.writeUint32(0x40028008, 100);
      mcu.writeUint32(0x4002800c, 0x61000);
      mcu.writeUint32(0x4000803c, 1);
    };
    assert.throws(() => raiseClock(machineRunning(RAM, [WFI])), /its voltage allows 133000000 Hz/);
    const machine = machineRunning(RAM, [...Array(100).fill(MOVS), WFI]);
    machine.mcu.writeUint32(0x40064000, 0xc1);
    raiseClock(machine);
    assert.equal(cyclesOf(machine, 5), 100);
  });

  test("a loop that waits for the timer ends on time", () => {
    // LDR R0, [R1]; CMP R0, R2; BLO back
    const machine = machineRunning(RAM, [LDR_R0_R1, 0x4290, 0xd3fc, WFI]);
    machine.mcu.core.registers.set([0x40054028, 20_000], 1);
    machine.runTo(30e6);
    const lateNanos = machine.nanos - machine.idleNanos - 20e6;
    assert.ok(lateNanos > 0 && lateNanos < 200, `${lateNanos} ns`);
  });

  test("a masked interrupt ends a WFI, and runs once when unmasked, though its line has dropped", () => {
    const machine = withHandler(machineRunning(RAM, [CPSID, WFI, 0x1c25, CPSIE, STAY]));
    machine.runTo(1e6);
    assert.ok(machine.idleNanos > 0.99e6);
    machine.mcu.setInterrupt(IRQ, true);
    machine.mcu.setInterrupt(IRQ, false);
    machine.runTo(1.01e6);
    // The instruction after the WFI copies R4 to R5.
    assert.deepEqual([...machine.mcu.core.registers.subarray(4, 6)], [1, 0]);
  });

  test("a handler runs again while its line is high, with 15 cycles to enter and to leave", () => {
    const machine = withHandler(machineRunning(RAM, [STAY]));
    machine.mcu.setInterrupt(IRQ, true);
    machine.runTo(100 * 33 * 10);
    assert.equal(machine.mcu.core.registers[4], 100);
  });
});
