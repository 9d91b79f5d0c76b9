/** The RP2040 of a Pico or a Pico W, on rp2040js. */
import { Simulator, type RP2040 } from "rp2040js";
import { readBootRom, romFunction } from "./boot-rom.js";
import { type FlashCache, lineReadCycles } from "./flash-cache.js";
import type { FlashChip } from "./flash-chip.js";
import { HARD_FAULT_EXCEPTION, Machine, type Microcontroller, type RetainedRegisters } from "./machine.js";
import { Nvic } from "./nvic.js";
import { enforceRatings } from "./ratings.js";
import { TranslatedCore } from "./thumb/translated-core.js";

const XIP_BASE = 0x10000000;
/** From here to the end, the flash appears three more times, for reads that pass the cache by. */
const XIP_UNCACHED_BASE = 0x11000000;
const XIP_END = 0x14000000;
const MAX_CYCLES_AT_ONCE = 1e6;
const SEV = 0xbf40;
const PAD_INPUT_ENABLE = 0x40;
/** The codes of the ROM functions that only switch the flash chip's mode. */
const FLASH_MODE_FUNCTIONS = ["IF", "EX", "CX"];

export class Rp2040Machine extends Machine<RP2040 & Microcontroller> {
  readonly resetBits = { i2c: 3, spi: 16 };
  readonly flashCache: FlashCache;
  readonly #translated: TranslatedCore;
  readonly #watchers = new Map<number, (() => void)[]>();
  readonly #nvic: Nvic;
  /** What the core has lost to the flash and to exceptions, and the clock has not yet been told. */
  #stallCycles = 0;

  constructor(flash: FlashChip, retained?: RetainedRegisters) {
    const rom = readBootRom();
    const mcu = new Simulator().rp2040 as RP2040 & Microcontroller;
    const translated = new TranslatedCore(mcu);
    mcu.bootrom.set(rom);
    super(mcu, flash, retained);
    // The ROM's own start-up needs a real flash chip, so the core begins in the image's second boot stage.
    mcu.core.PC = XIP_BASE;
    mcu.core.SP = rom[0];
    // Pads start with their input enabled (RP2040 data sheet 2.19.6.3), but not in rp2040js.
    for (const gpio of mcu.gpio) gpio.padValue |= PAD_INPUT_ENABLE;
    // Until the image starts the crystal, the chip runs from its ring oscillator.
    mcu.clkSys = mcu.roscFreq;
    this.#translated = translated;
    this.flashCache = translated.flashCache;
    this.#nvic = new Nvic(mcu, (cycles) => (this.#stallCycles += cycles));
    this.#connectFlashCache();
    enforceRatings(mcu, this.peripheral("VREG_AND_CHIP_RESET_BASE"), this.peripheral("SSI"));

    this.replaceFlashWrites(romFunction(rom, "RE"), romFunction(rom, "RP"));
    for (const code of FLASH_MODE_FUNCTIONS) this.replaceRomFunction(romFunction(rom, code), () => {});
    this.replaceRomFunction(romFunction(rom, "FC"), () => this.flashCache.flush());
    this.replaceRomFunction(romFunction(rom, "UB"), () => (this.ending = "boot loader"));
    mcu.onBreak = () => this.onBreakpoint();
  }

  /** The code that ran last, and the share of its time that it waited for the flash. */
  get lastBlock(): TranslatedCore["lastBlock"] {
    return this.#translated.lastBlock;
  }

  /** Calls `listener` whenever the core is about to run the instruction at that address. It costs the core nothing. */
  watch(address: number, listener: () => void): void {
    if (!this.#watchers.has(address)) this.#translated.stopAt(address);
    this.#watchers.set(address, [...(this.#watchers.get(address) ?? []), listener]);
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
    const { core } = this.mcu;
    if (core.waiting && this.#nvic.wakesCore) core.waiting = false;
    return core.waiting;
  }

  protected execute(quietNanos: number): void {
    const { core, clock, clkSys } = this.mcu;
    const cycleNanos = 1e9 / clkSys;
    if (core.interruptsUpdated) core.checkForInterrupts();
    const budget = Math.min(Math.ceil(quietNanos / cycleNanos), MAX_CYCLES_AT_ONCE);
    clock.tick((this.#translated.run(budget) + this.#takeStallCycles()) * cycleNanos);
    // An interrupt that has come meanwhile goes first.
    if (this.#translated.needsInterpreter && !(core.interruptsUpdated && core.checkForInterrupts()))
      clock.tick(this.#interpret() * cycleNanos);
  }

  /** Has rp2040js run one instruction, and returns its cycles. */
  #interpret(): number {
    const { core } = this.mcu;
    const pc = core.PC & ~1;
    if (this.#watchers.size > 0) this.#watchers.get(pc)?.forEach((listener) => listener());
    // In rp2040js, SEV does not reach the core's own event register.
    if (this.mcu.readUint16(pc) === SEV) core.eventRegistered = true;
    return core.executeInstruction() + this.#takeStallCycles();
  }

  #takeStallCycles(): number {
    const cycles = this.#stallCycles;
    this.#stallCycles = 0;
    return cycles;
  }

  /** Sends the reads of rp2040js's own core through the cache, and has the cost of a miss follow the SSI. */
  #connectFlashCache(): void {
    const { flashCache, mcu } = this;
    for (const name of ["readUint8", "readUint16", "readUint32"] as const) {
      const read = mcu[name].bind(mcu);
      mcu.core[name] = (address) => {
        if (address >= XIP_BASE && address < XIP_END)
          this.#stallCycles += address < XIP_UNCACHED_BASE ? flashCache.read(address) : flashCache.missCycles;
        return read(address);
      };
    }
    const ssi = this.peripheral("SSI");
    const write = ssi.writeUint32.bind(ssi);
    ssi.writeUint32 = (offset, value) => {
      write(offset, value);
      flashCache.missCycles = lineReadCycles(ssi);
    };
  }
}
