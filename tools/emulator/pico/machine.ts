/** An emulated RP2040 or RP2350, from one reset until the next reset or power cut. */
import type { RP2040 } from "rp2040js";
import type { FlashChip } from "./flash-chip.js";

/** Why a machine stopped. "reboot" is any restart that the firmware made itself, after a crash too. */
export type Ending = "watchdog" | "reboot" | "boot loader" | "power cut";

/** What the two emulators have in common, since rp2350js is a fork of rp2040js. */
export type Microcontroller = Pick<
  RP2040,
  | "bootrom"
  | "flash"
  | "sram"
  | "gpio"
  | "adc"
  | "i2c"
  | "spi"
  | "usbCtrl"
  | "peripherals"
  | "clkSys"
  | "clkPeri"
  | "dma"
  | "setInterrupt"
  | "logger"
> & {
  readonly clock: RP2040["clock"] & { readonly nanosToNextAlarm: number; tick(nanos: number): void };
};

/** The watchdog's registers that outlive a restart. */
export interface RetainedRegisters {
  readonly scratchData: Uint32Array;
  reason: number;
}

export interface Watchdog extends RetainedRegisters {
  readonly alarm: { enable: boolean };
  readonly timer: { frequency: number };
  onWatchdogTrigger(): void;
}

export const HARD_FAULT_EXCEPTION = 3;
const RAM_BASE = 0x20000000;
const BKPT = 0xbe00;
const REASON_TIMER = 1;
/** In scratch register 4, this tells the boot ROM not to start the image (RP2350 data sheet 5.2.4). */
const SPECIAL_BOOT_MAGIC = 0xb007c0d3;

export abstract class Machine<Mcu extends Microcontroller = Microcontroller> {
  readonly mcu: Mcu;
  /** Why it stopped, once it has. */
  ending?: Ending;
  /** How long the core has slept. */
  idleNanos = 0;
  /** The bits of I2C0 and SPI0 in the RESET register. That of each second controller is the next. */
  abstract readonly resetBits: { readonly i2c: number; readonly spi: number };
  protected readonly watchdog: Watchdog;
  readonly #flash: FlashChip;
  /** What to do in place of a ROM function, by its address. */
  readonly #romActions = new Map<number, () => void>();

  /** `retained` comes from the machine before, unless the power was cut. */
  constructor(mcu: Mcu, flash: FlashChip, retained?: RetainedRegisters) {
    this.mcu = mcu;
    this.#flash = flash;
    const ignore = (): void => {};
    mcu.logger = { debug: ignore, info: ignore, warn: ignore, error: (_part, text) => this.#fail(text) };
    mcu.flash.set(flash.bytes);
    flash.bytes = mcu.flash.subarray(0, flash.bytes.length);

    this.watchdog = this.peripheral("WATCHDOG_BASE") as unknown as Watchdog;
    if (retained) {
      this.watchdog.scratchData.set(retained.scratchData);
      this.watchdog.reason = retained.reason;
    }
    this.watchdog.onWatchdogTrigger = () => this.#onWatchdogTrigger();
  }

  get nanos(): number {
    return this.mcu.clock.nanos;
  }

  get retained(): RetainedRegisters {
    return this.watchdog;
  }

  /** Finds a peripheral by its name in the data sheet's address map. */
  peripheral(name: string): Mcu["peripherals"][number] {
    const found = Object.values(this.mcu.peripherals).find((each) => "name" in each && each.name === name);
    if (!found) throw new Error(`the emulator has no ${name}`);
    return found;
  }

  /** Runs up to that time since the reset, or until it ends. */
  runTo(endNanos: number): void {
    const { clock } = this.mcu;
    while (clock.nanos < endNanos && !this.ending) {
      // 0 means that there is no alarm, or one that is due.
      if (clock.nanosToNextAlarm <= 0) clock.tick(0);
      const quietNanos = Math.min(endNanos - clock.nanos, clock.nanosToNextAlarm || Infinity);
      if (this.asleep) {
        this.idleNanos += quietNanos;
        clock.tick(quietNanos);
      } else this.execute(quietNanos);
    }
  }

  /** Stops the core for good, with its interrupts off. */
  abstract hang(): void;

  /** Sends the core to its hard-fault handler. The emulators themselves throw where silicon would fault. */
  abstract raiseHardFault(): void;

  /** The core's registers, R0 to R15. */
  protected abstract get registers(): Uint32Array;

  protected abstract get asleep(): boolean;

  /** Runs at least one instruction, and advances the clock. No alarm is due for `quietNanos`. */
  protected abstract execute(quietNanos: number): void;

  /** Puts a breakpoint at the start of a ROM function, so that `action` is done in its place. */
  protected replaceRomFunction(address: number, action: () => void): void {
    const { buffer, byteOffset } = this.mcu.bootrom;
    new Uint16Array(buffer, byteOffset)[address / 2] = BKPT;
    this.#romActions.set(address, action);
  }

  /** The emulators have no flash chip, so the ROM's functions that write to one are replaced. */
  protected replaceFlashWrites(eraseAddress: number, programAddress: number): void {
    const flash = this.#flash;
    const finish = (ms: number): void => {
      if (flash.powerCut) this.ending = "power cut";
      else this.mcu.clock.tick(ms * 1e6);
    };
    this.replaceRomFunction(eraseAddress, () => finish(flash.erase(this.registers[0], this.registers[1])));
    this.replaceRomFunction(programAddress, () => {
      const [offset, source, count] = this.registers;
      finish(flash.program(offset, this.mcu.sram.subarray(source - RAM_BASE, source - RAM_BASE + count)));
    });
  }

  /** Does the replaced ROM function that the core has just entered, and returns to its caller. */
  protected onBreakpoint(): void {
    const { registers } = this;
    const action = this.#romActions.get(registers[15] - 2) ?? this.#fail("a breakpoint");
    action();
    registers[15] = registers[14] & ~1;
  }

  #onWatchdogTrigger(): void {
    const { alarm, reason, scratchData } = this.watchdog;
    // Left on, it would fire again and again at this same instant.
    alarm.enable = false;
    if (scratchData[4] === SPECIAL_BOOT_MAGIC) this.ending ??= "boot loader";
    else this.ending ??= reason === REASON_TIMER ? "watchdog" : "reboot";
  }

  #fail(what: string): never {
    const [link, pc] = [...this.registers.subarray(14, 16)].map((address) => address.toString(16));
    throw new Error(`the emulated Pico crashed at ${pc}, called from ${link}: ${what}`);
  }
}
