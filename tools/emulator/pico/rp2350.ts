/** The RP2350 of a Pico 2 or a Pico 2 W, on the first Arm core of rp2350js, which the project does not install. */
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { FlashChip } from "./flash-chip.js";
import { HARD_FAULT_EXCEPTION, Machine, type Microcontroller, type RetainedRegisters } from "./machine.js";
import { Rp2350Coprocessors, type CoprocessorHost } from "./rp2350-coprocessors.js";
import { Rp2350DoubleMoves } from "./rp2350-double-moves.js";

/** What is used of rp2350js 2.0. */
interface Rp2350 extends Microcontroller {
  readUint16(address: number): number;
  readonly armCore0: CoprocessorHost & {
    readonly regs: { primask: number; readonly itState: number };
    waiting: boolean;
    onBreak?: () => void;
    executeInstruction(): number;
    exceptionEntry(exception: number): void;
  };
}

/** rp2350js does not follow the PLL, so it is told the rate that the Pico SDK sets. */
const SYSTEM_HZ = 150_000_000;
const CYCLE_NANOS = 1e9 / SYSTEM_HZ;
const WATCHDOG_HZ = 1_000_000;
/** Every coprocessor instruction has these bits set in its first half-word. */
const COPROCESSOR_BITS = 0xec00;
const ROM_TABLE_POINTER = 0x14;
/** In the ROM's table, the flag of the address for secure Arm code (RP2350 data sheet 5.4.1). */
const ARM_SECURE = 0x04;

const require = createRequire(import.meta.url);

/** The entry of the package rp2350js: in the folder `GLOWBUS_RP2350JS`, or else wherever Node finds it. */
export function findRp2350js(): string | undefined {
  const setting = process.env.GLOWBUS_RP2350JS;
  try {
    return require.resolve(setting ? resolve(setting) : "rp2350js");
  } catch {
    return undefined;
  }
}

/** It starts from reset in the emulator's own boot ROM, which checks the image as silicon does. */
export class Rp2350Machine extends Machine<Rp2350> {
  readonly resetBits = { i2c: 4, spi: 18 };
  readonly #coprocessors: Rp2350Coprocessors;
  readonly #doubleMoves: Rp2350DoubleMoves;

  constructor(flash: FlashChip, retained?: RetainedRegisters) {
    const path = findRp2350js();
    if (!path) throw new Error("a Pico 2 needs the package rp2350js: set GLOWBUS_RP2350JS to its folder");
    const { RP2350 } = require(path) as { RP2350: new (options: { coreArch: "arm" }) => Rp2350 };
    super(new RP2350({ coreArch: "arm" }), flash, retained);
    const { mcu } = this;
    this.#coprocessors = new Rp2350Coprocessors(mcu.armCore0);
    this.#doubleMoves = new Rp2350DoubleMoves(mcu.armCore0);
    mcu.clkSys = mcu.clkPeri = SYSTEM_HZ;
    // rp2350js counts twice as fast, as only the RP2040 does (erratum RP2040-E1).
    this.watchdog.timer.frequency = WATCHDOG_HZ;
    this.replaceFlashWrites(this.#romFunction("RE"), this.#romFunction("RP"));
    mcu.armCore0.onBreak = () => this.onBreakpoint();
  }

  hang(): void {
    this.mcu.armCore0.regs.primask = 1;
    this.mcu.armCore0.waiting = true;
  }

  raiseHardFault(): void {
    this.mcu.armCore0.waiting = false;
    this.mcu.armCore0.exceptionEntry(HARD_FAULT_EXCEPTION);
  }

  protected get registers(): Uint32Array {
    return this.mcu.armCore0.regs.r;
  }

  protected get asleep(): boolean {
    return this.mcu.armCore0.waiting;
  }

  protected execute(): void {
    const { mcu } = this;
    mcu.clock.tick((this.#executeMissing() ? 1 : mcu.armCore0.executeInstruction()) * CYCLE_NANOS);
  }

  /** Does the next instruction and returns true, if it is one that rp2350js lacks or gets wrong. */
  #executeMissing(): boolean {
    const { mcu, registers } = this;
    const pc = registers[15];
    const first = mcu.readUint16(pc);
    if ((first & COPROCESSOR_BITS) !== COPROCESSOR_BITS) return false;
    const second = mcu.readUint16(pc + 2);
    if (!this.#coprocessors.execute(first, second) && !this.#doubleMoves.execute(first, second)) return false;
    if (mcu.armCore0.regs.itState !== 0)
      throw new Error(`the emulated RP2350 cannot do ${pc.toString(16)} in an IT block`);
    registers[15] = pc + 4;
    return true;
  }

  /** An entry of the ROM's table is a two-letter code, a set of flags, and an address for each flag. */
  #romFunction(code: string): number {
    const halves = new Uint16Array(this.mcu.bootrom.buffer);
    const wanted = code.charCodeAt(0) | (code.charCodeAt(1) << 8);
    for (let entry = halves[ROM_TABLE_POINTER / 2] / 2; halves[entry] !== 0;) {
      const flags = halves[entry + 1];
      if (halves[entry] === wanted && flags & ARM_SECURE)
        return halves[entry + 2 + countBits(flags & (ARM_SECURE - 1))] & ~1;
      entry += 2 + countBits(flags);
    }
    throw new Error(`the boot ROM has no function ${code}`);
  }
}

function countBits(value: number): number {
  return value.toString(2).replaceAll("0", "").length;
}
