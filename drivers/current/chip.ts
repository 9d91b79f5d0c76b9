import { checkNumber, hex } from "../common/check.js";
import type { Driver } from "../common/driver.js";
import type { PinUser, SharedPin } from "../common/pin.js";
import type { Bank } from "../shadow/bank.js";
import { LIMIT, ROW, STRIDE } from "../shadow/layout.js";
import type { CurrentPart } from "./part.js";
import { GROUPED, LEDOUT, MODE1, pairAt, SLEEP } from "./part.js";
import { currentForIref, irefForCurrent } from "./units.js";

// What the next flush must do besides sending levels. Each includes those before it.
export const NOTHING = 0;
/** A register other than PWM and IREF may have changed. */
export const MODES = 1;
/** A transfer failed, so the levels that the chip holds are unknown, and it may have lost power. */
export const RECHECK = 2;
/** Nothing is known of the chip. */
export const BRING_UP = 3;

/** What a bank knows of one chip. The `declare`d fields take no RAM until they are set. */
export class Chip implements PinUser {
  readonly part: CurrentPart;
  readonly bank: Bank;
  readonly driver: Driver;
  /** The I²C address, or the position in the chain. */
  readonly place: number;
  readonly rextOhms: number;
  /** Which part of the bank's buffers is this chip's. */
  slot = 0;
  work = BRING_UP;
  declare label?: string;
  declare oe?: SharedPin;
  declare resetPin?: SharedPin;
  declare suspended?: boolean;
  declare outputsDisabled?: boolean;
  /** The chip has slept since its last reset, which rules out group mode (PCA9956B Table 8, note 3). */
  declare slept?: boolean;
  /** The GRAD_CNTL start bits of the groups that the next flush starts afresh. */
  declare restarts?: number;

  constructor(part: CurrentPart, bank: Bank, driver: Driver, place: number, rextOhms: number) {
    this.part = part;
    this.bank = bank;
    this.driver = driver;
    this.place = place;
    this.rextOhms = rextOhms;
  }

  get name(): string {
    const { part, place } = this;
    return this.label ?? `${part.name} at ${part.bus === "i2c" ? hex(place) : `position ${place}`}`;
  }

  /** Where the chip's registers start in the bank's buffers. */
  get base(): number {
    return this.slot * STRIDE;
  }

  get limit(): number {
    return this.bank.table[this.slot * ROW + LIMIT];
  }

  /** Whether what is staged can only be had after a reset. */
  get needsReset(): boolean {
    if (!this.slept || this.wanted(MODE1) & SLEEP) return false;
    for (let channel = 0; channel < this.part.channels; channel++) {
      if (pairAt(this.bank.wanted, this.base + LEDOUT, channel) === GROUPED) return true;
    }
    return false;
  }

  /** The IREF value for a current, which must not round to more than the limit. */
  irefFor(name: string, microamps: number): number {
    const iref = irefForCurrent(checkNumber(name, microamps, 0), this.rextOhms);
    if (iref <= this.limit) return iref;
    const limit = currentForIref(this.limit, this.rextOhms);
    throw new RangeError(`${name} must be at most the limit of ${limit}, not ${microamps}`);
  }

  wanted(register: number): number {
    return this.bank.wanted[this.base + register];
  }

  held(register: number): number {
    return this.bank.held[this.base + register];
  }

  /** Stages the bits in `mask` of a register other than PWM and IREF. */
  stage(register: number, value: number, mask = 0xff): void {
    const old = this.wanted(register);
    const staged = (old & ~mask) | (value & mask);
    if (staged === old) return;
    this.bank.wanted[this.base + register] = staged;
    this.need(MODES);
  }

  /** Stages a channel's two bits in the run of registers at `first`. */
  stagePair(first: number, channel: number, pair: number): void {
    const shift = (channel & 3) << 1;
    this.stage(first + (channel >> 2), pair << shift, 3 << shift);
  }

  need(work: number): void {
    if (work > this.work) this.work = work;
    if (!this.suspended) this.bank.pending = true;
  }

  noteReset(): void {
    if (this.slept) this.slept = false;
    this.need(BRING_UP);
  }
}
