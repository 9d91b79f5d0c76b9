/** The RP2040 of a Pico or a Pico W, on rp2040js. */
import { Simulator, type RP2040 } from "rp2040js";
import { readBootRom, romFunction } from "./boot-rom.js";
import type { FlashChip } from "./flash-chip.js";
import { HARD_FAULT_EXCEPTION, Machine, type Microcontroller, type RetainedRegisters } from "./machine.js";
import { ThumbFastPath } from "./thumb-fast-path.js";

const CYCLE_NANOS = 8;
const XIP_BASE = 0x10000000;
const MAX_CYCLES_AT_ONCE = 1e6;
const PAD_INPUT_ENABLE = 0x40;
/** The codes of the ROM functions that only switch the flash chip's mode, or flush its cache. */
const FLASH_MODE_FUNCTIONS = ["IF", "EX", "FC", "CX"];

export class Rp2040Machine extends Machine<RP2040 & Microcontroller> {
  readonly i2cResetBit = 3;
  readonly #fastPath: ThumbFastPath;

  constructor(flash: FlashChip, retained?: RetainedRegisters) {
    const rom = readBootRom();
    const mcu = new Simulator().rp2040 as RP2040 & Microcontroller;
    mcu.loadBootrom(rom);
    super(mcu, flash, retained);
    // The ROM's own start-up needs a real flash chip, so the core begins in the image's second boot stage.
    mcu.core.PC = XIP_BASE;
    // Pads start with their input enabled (RP2040 data sheet 2.19.6.3), but not in rp2040js.
    for (const gpio of mcu.gpio) gpio.padValue |= PAD_INPUT_ENABLE;
    this.#fastPath = new ThumbFastPath(mcu);

    this.replaceFlashWrites(romFunction(rom, "RE"), romFunction(rom, "RP"));
    for (const code of FLASH_MODE_FUNCTIONS) this.replaceRomFunction(romFunction(rom, code), () => {});
    this.replaceRomFunction(romFunction(rom, "UB"), () => (this.ending = "boot loader"));
    mcu.onBreak = () => this.onBreakpoint();
  }

  hang(): void {
    this.mcu.core.enabledInterrupts = 0;
    this.mcu.core.waiting = true;
  }

  raiseHardFault(): void {
    this.mcu.core.waiting = false;
    this.mcu.core.exceptionEntry(HARD_FAULT_EXCEPTION);
  }

  protected get registers(): Uint32Array {
    return this.mcu.core.registers;
  }

  protected get asleep(): boolean {
    return this.mcu.core.waiting;
  }

  protected execute(quietNanos: number): void {
    const { core, clock } = this.mcu;
    const budget = Math.min(Math.ceil(quietNanos / CYCLE_NANOS), MAX_CYCLES_AT_ONCE);
    const cycles = core.interruptsUpdated ? 0 : this.#fastPath.run(budget);
    clock.tick(cycles * CYCLE_NANOS);
    if (cycles < budget) clock.tick(core.executeInstruction() * CYCLE_NANOS);
  }
}
