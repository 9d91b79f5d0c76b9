import { checkRange, hex } from "../common/check.js";
import type { Driver } from "../common/driver.js";
import type { PinUser, SharedPin } from "../common/pin.js";
import { LIMIT, ROW_SIZE } from "../shadow/layout.js";
import { LEDOUT_GROUP, MODE1, pairAt, SLEEP } from "./bits.js";
import type { ConstantCurrentPart } from "./part.js";
import { currentForIref, irefForCurrent } from "./units.js";

// What the next flush must do for a chip besides sending its levels. Each includes those before it.
export const NO_WORK = 0;
/** A register other than PWM and IREF may have changed. */
export const WRITE_MODES = 1;
/** A transfer failed, so the levels that the chip holds are unknown, and it may have lost power. */
export const READ_BACK = 2;
/** Nothing is known of the chip. */
export const BRING_UP = 3;

/** What a chip needs of the bank that it is in. shadow/layout.ts describes the three buffers. */
export interface ChipOwner {
  readonly wanted: Uint8Array;
  readonly held: Uint8Array;
  readonly table: Uint8Array;
  hasPendingWork: boolean;
  read(chip: ChipState, register: number): number;
  /** Returns undefined where `read` would throw. */
  tryRead(chip: ChipState, register: number): number | undefined;
  /** Writes at once and leaves the shadow alone, for bits that clear themselves. */
  writeNow(chip: ChipState, register: number, value: number): void;
  wait(ms: number): void;
  /** Returns once no bytes are under way. */
  awaitWires(): void;
}

/** What a bank knows of one chip. The `declare`d fields take no RAM until they are set. */
export class ChipState implements PinUser {
  readonly part: ConstantCurrentPart;
  readonly bank: ChipOwner;
  readonly driver: Driver;
  /** The I²C address, or the position in the chain. */
  readonly location: number;
  readonly rextOhms: number;
  /** The index of the chip's row in the bank's table. */
  rowIndex = 0;
  /** Where the chip's registers start in the bank's buffers. */
  base = 0;
  pendingWork = BRING_UP;
  declare customName?: string;
  declare oe?: SharedPin;
  declare resetPin?: SharedPin;
  declare suspended?: boolean;
  declare outputsDisabled?: boolean;
  /** The chip has slept since its last reset, which rules out group mode (PCA9956B Table 8, note 3). */
  declare slept?: boolean;
  /** The start bits of the gradation groups that the next flush starts afresh. */
  declare restarts?: number;
  /** The start bits of those that it first takes to no current, since a group goes on from where it stopped. */
  declare groupsToZero?: number;

  constructor(
    part: ConstantCurrentPart,
    bank: ChipOwner,
    driver: Driver,
    location: number,
    rextOhms: number,
  ) {
    this.part = part;
    this.bank = bank;
    this.driver = driver;
    this.location = location;
    this.rextOhms = rextOhms;
  }

  get name(): string {
    const { part, location } = this;
    return (
      this.customName ?? `${part.name} at ${part.bus === "i2c" ? hex(location) : `position ${location}`}`
    );
  }

  /** The IREF value of the current limit. */
  get maxIref(): number {
    return this.bank.table[this.rowIndex * ROW_SIZE + LIMIT];
  }

  /** False while OE is high, or is about to be. Another chip on the same pin can hold it so. */
  get outputsEnabled(): boolean {
    return !this.outputsDisabled && !this.oe?.isHigh;
  }

  /** Whether what is staged can only be had after a reset. */
  get needsReset(): boolean {
    if (!this.slept || this.wanted(MODE1) & SLEEP) return false;
    for (let channel = 0; channel < this.part.channels; channel++) {
      if (pairAt(this.bank.wanted, this.base + this.part.map.ledOut, channel) === LEDOUT_GROUP) return true;
    }
    return false;
  }

  microampsFor(iref: number): number {
    return currentForIref(iref, this.rextOhms, this.part);
  }

  /** The IREF value for a current, which must not round to more than the limit. `name` is for the error. */
  irefFor(name: string, microamps: number): number {
    const iref = irefForCurrent(checkRange(name, microamps, 0), this.rextOhms, this.part);
    if (iref <= this.maxIref) return iref;
    throw new RangeError(
      `${name} must be at most the limit of ${this.microampsFor(this.maxIref)}, not ${microamps}`,
    );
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
    this.addWork(WRITE_MODES);
  }

  /** Stages field number `index` in the run of registers at `first`, whose fields are each `bits` wide. */
  stageField(first: number, bits: number, index: number, value: number): void {
    const shift = (index * bits) & 7;
    this.stage(first + ((index * bits) >> 3), value << shift, ((1 << bits) - 1) << shift);
  }

  stageLedOut(channel: number, mode: number): void {
    this.stageField(this.part.map.ledOut, 2, channel, mode);
  }

  addWork(work: number): void {
    if (work > this.pendingWork) this.pendingWork = work;
    if (!this.suspended) this.bank.hasPendingWork = true;
  }

  /** A chained chip that left its reset in the middle of a word would take the wrong bits for a register. */
  prepareForReset(): void {
    this.bank.awaitWires();
  }

  noteReset(): void {
    if (this.slept) this.slept = false;
    this.addWork(BRING_UP);
  }
}
