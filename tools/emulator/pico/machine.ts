/** One life of the emulated RP2040, from a reset to the next reset or power cut. */
import { RP2040, Simulator } from "rp2040js";
import { romFunction } from "./boot-rom.js";
import type { Flash } from "./flash.js";
import { QuickThumb } from "./thumb.js";

export type Ending = "watchdog" | "reboot" | "boot loader" | "power cut";

const CYCLE_NANOS = 8;
const XIP_BASE = 0x10000000;
const RAM_BASE = 0x20000000;
const BKPT = 0xbe00;
const WATCHDOG = 0x40058;
const WATCHDOG_REASON = 0x08;
const REASON_TIMER = 1;

interface Watchdog {
  readonly scratchData: Uint32Array;
  readonly alarm: { enable: boolean };
  onWatchdogTrigger(): void;
  readUint32(offset: number): number;
}

export class Machine {
  readonly mcu: RP2040;
  /** Why it stopped, once it has. */
  ending?: Ending;
  /** Time that the core has slept. */
  idleNanos = 0;
  readonly #clock: Simulator["clock"];
  readonly #thumb: QuickThumb;
  readonly #watchdog: Watchdog;

  /** `scratch` is what the watchdog's registers kept from the life before. */
  constructor(rom: Uint32Array, flash: Flash, scratch?: Uint32Array) {
    ({ rp2040: this.mcu, clock: this.#clock } = new Simulator());
    const { mcu } = this;
    const ignore = () => {};
    const fail = (_part: string, message: string) => this.#fail(message);
    mcu.logger = { debug: ignore, info: ignore, warn: ignore, error: fail };
    mcu.loadBootrom(rom);
    mcu.flash.set(flash.bytes);
    flash.bytes = mcu.flash.subarray(0, flash.bytes.length);
    // Past the ROM's own start-up, which needs a real flash chip, and into the image's second stage.
    mcu.core.PC = XIP_BASE;
    this.#thumb = new QuickThumb(mcu);
    this.#interceptRom(rom, flash);

    this.#watchdog = mcu.peripherals[WATCHDOG] as unknown as Watchdog;
    if (scratch) this.#watchdog.scratchData.set(scratch);
    this.#watchdog.onWatchdogTrigger = () => {
      // Left on, it would fire again and again at this same instant.
      this.#watchdog.alarm.enable = false;
      this.ending ??= this.#watchdog.readUint32(WATCHDOG_REASON) === REASON_TIMER ? "watchdog" : "reboot";
    };
  }

  get nanos(): number {
    return this.#clock.nanos;
  }

  get scratch(): Uint32Array {
    return this.#watchdog.scratchData;
  }

  /** Lets time pass while the core is held up. */
  spend(nanos: number): void {
    this.#clock.tick(nanos);
  }

  /** Runs up to that time since the reset, or until it ends. */
  runTo(endNanos: number): void {
    const clock = this.#clock;
    const { core } = this.mcu;
    while (clock.nanos < endNanos && !this.ending) {
      // 0 means that there is no alarm, or one that is due.
      if (clock.nanosToNextAlarm <= 0) clock.tick(0);
      const quietNanos = Math.min(endNanos - clock.nanos, clock.nanosToNextAlarm || Infinity);
      if (core.waiting) {
        this.idleNanos += quietNanos;
        clock.tick(quietNanos);
        continue;
      }
      const budget = Math.min(Math.ceil(quietNanos / CYCLE_NANOS), 1e6);
      const cycles = core.interruptsUpdated ? 0 : this.#thumb.run(budget);
      clock.tick(cycles * CYCLE_NANOS);
      if (cycles < budget) clock.tick(core.executeInstruction() * CYCLE_NANOS);
    }
  }

  /** rp2040js has no flash chip, so each ROM function that needs one becomes a breakpoint that acts for it. */
  #interceptRom(rom: Uint32Array, flash: Flash): void {
    const { mcu } = this;
    const r = mcu.core.registers;
    const work = (ms: number) => {
      if (flash.powerCut) this.ending = "power cut";
      else this.spend(ms * 1e6);
    };
    const nothing = () => {};
    const functions = {
      IF: nothing,
      EX: nothing,
      FC: nothing,
      CX: nothing,
      RE: () => work(flash.erase(r[0], r[1])),
      RP: () => work(flash.program(r[0], mcu.sram.subarray(r[1] - RAM_BASE, r[1] - RAM_BASE + r[2]))),
      UB: () => (this.ending = "boot loader"),
    };
    const actions = new Map(Object.entries(functions).map(([code, act]) => [romFunction(rom, code), act]));
    for (const address of actions.keys()) new Uint16Array(mcu.bootrom.buffer)[address / 2] = BKPT;
    mcu.onBreak = () => {
      const act = actions.get(mcu.core.PC - 2) ?? (() => this.#fail("a panic or a breakpoint"));
      act();
      mcu.core.PC = mcu.core.LR & ~1;
    };
  }

  #fail(what: string): never {
    const { PC, LR } = this.mcu.core;
    throw new Error(
      `the emulated Pico crashed at ${PC.toString(16)}, called from ${LR.toString(16)}: ${what}`,
    );
  }
}
