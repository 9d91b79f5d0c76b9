import { checkInteger, hex } from "../common/check.js";
import { type ChipError, chipError, Status } from "../common/driver.js";
import { checkI2COptions, openI2C, TransferBuffer, writeOrThrow } from "../common/i2c.js";
import type { BackgroundSender } from "../common/sender.js";
import type { BankOptions } from "../constant-current/bank.js";
import { Bank, BYTE_COUNT_MASK, grown } from "../constant-current/bank.js";
import { DMBLNK, MODE1, MODE2, OCH, SLEEP } from "../constant-current/bits.js";
import type { ChipState } from "../constant-current/chip-state.js";
import { BRING_UP, READ_BACK, WRITE_MODES } from "../constant-current/chip-state.js";
import { statusBits } from "../constant-current/faults.js";
import { storeRegister } from "../constant-current/register-writes.js";
import type { WritePlan } from "../constant-current/write-plan.js";
import { SETTLE_MS, THEN_WAIT } from "../constant-current/write-plan.js";
import type { I2C, I2COptions } from "../io.js";
import { LONGEST_TRANSFER } from "../shadow/batches.js";
import { ACTIVE, ATOMIC, AUTO_INCREMENT, LONGEST_BURST } from "../shadow/layout.js";
import { checkGroupWrite, membersOf } from "./group.js";
import { checkGradationBit, checkWrapPoint, WRAP_READ_COUNT, WRAP_READ_FIRST } from "./identify.js";

export interface I2CBankOptions extends BankOptions {
  /** The bus's class and settings. An address here is ignored. */
  i2c: I2COptions;
}

const GENERAL_CALL = 0x00;
const SOFTWARE_RESET = 0x06;
const SOFTWARE_RESET_MS = 1;
/** Every part has LEDOUT0 to LEDOUT3 at the same place. */
const SHARED_LEDOUTS = 4;

/** Registers from PWMALL up lie outside every auto-increment range (PCA9956B Table 6). */
function controlByte(chip: ChipState, register: number): number {
  return register < chip.part.map.pwmAll ? AUTO_INCREMENT | register : register;
}

/** The constant-current chips on one I²C bus. Pass it as `bank` to each driver. */
export class I2CBank extends Bank {
  readonly #bus: I2COptions;
  readonly #ioByRowIndex: I2C[] = [];
  readonly #transfers = new TransferBuffer(LONGEST_BURST);
  #addressByRowIndex: Uint8Array = new Uint8Array(0);
  #firstRowIndex = 0;

  constructor(options: I2CBankOptions) {
    super(options);
    this.#bus = checkI2COptions(options.i2c);
  }

  /** Resets every chip on the bus that obeys the general call, in this bank or not. The next flush restores ours. */
  softwareReset(): void {
    try {
      this.#writeAt(GENERAL_CALL, Uint8Array.of(SOFTWARE_RESET));
    } finally {
      for (const chip of this.chips) chip?.addWork(READ_BACK);
    }
    this.wait(SOFTWARE_RESET_MS);
    for (const chip of this.chips) chip?.noteReset();
  }

  /**
   * Flushes, then reaches every chip that has the All Call or sub-address with one write. `values` go to
   * `register` and those after it: LEDOUT, GRPPWM, GRPFREQ, PWM or IREF registers, PWMALL or IREFALL.
   */
  writeGroup(address: number, register: string | number, values: number | readonly number[]): void {
    const chips = this.chips.filter((chip) => chip !== undefined);
    const members = membersOf(chips, address);
    const bytes = typeof values === "number" ? [values] : values;
    const first = checkGroupWrite(members, register, bytes);
    this.flush();
    const record = (chip: ChipState, buffer: Uint8Array): void =>
      bytes.forEach((value, index) => storeRegister(chip, buffer, first + index, value));
    for (const chip of members) record(chip, this.wanted);
    try {
      this.#writeAt(address, Uint8Array.of(controlByte(members[0], first), ...bytes));
    } catch (error) {
      for (const chip of members) chip.addWork(BRING_UP);
      throw error;
    }
    for (const chip of members) {
      if (chip.suspended) chip.addWork(BRING_UP);
      else record(chip, this.held);
    }
  }

  /** Has the next flush start with the levels of the driver that has this `pwmOffset`. */
  startWith(pwmOffset: number): void {
    checkInteger("pwmOffset", pwmOffset, 0, this.wanted.length);
    const chip = this.chips.find((one) => one && one.base + one.part.map.pwm === pwmOffset);
    if (chip) this.sendFirst(chip);
  }

  /** @internal */
  override sendFirst(chip: ChipState): void {
    this.#firstRowIndex = chip.rowIndex;
  }

  /** @internal Makes every view now, so that no flush allocates. A sender needs none. */
  prepareViews(channels: number): void {
    if (this.sender) return;
    for (let length = 1; length <= 2 * channels + 1; length++) this.#transfers.view(length);
  }

  /** @internal */
  override remove(chip: ChipState): void {
    super.remove(chip);
    this.#ioByRowIndex[chip.rowIndex].close();
  }

  /** @internal */
  read(chip: ChipState, register: number): number {
    return this.#read(chip, register, 1)[0];
  }

  /** @internal */
  writeNow(chip: ChipState, register: number, value: number): void {
    try {
      this.#send(chip, Uint16Array.of((register << 8) | value));
    } catch (error) {
      throw this.#noteFailedTransfer(chip, error);
    }
  }

  /** @internal A reset shows in MODE1, because a driver never gives that register its reset value. */
  readStatusOf(chip: ChipState): number {
    const modes = this.#read(chip, MODE1, 2);
    const status = modes[1] & statusBits(chip);
    if (chip.pendingWork === BRING_UP || (modes[0] & ~AUTO_INCREMENT) === chip.held(MODE1)) return status;
    this.notePowerLoss(chip);
    return status | Status.reset;
  }

  protected assignRowIndex(chip: ChipState): number {
    checkI2COptions(this.#bus, chip.part);
    if (this.chips.some((other) => other?.location === chip.location)) {
      throw new RangeError(`address ${hex(chip.location)} is taken`);
    }
    const free = this.chips.indexOf(undefined);
    const rowIndex = free < 0 ? this.chips.length : free;
    this.#ioByRowIndex[rowIndex] = openI2C(this.#bus, chip.location);
    if (rowIndex === this.#addressByRowIndex.length)
      this.#addressByRowIndex = grown(this.#addressByRowIndex, rowIndex + 1);
    this.#addressByRowIndex[rowIndex] = chip.location;
    return rowIndex;
  }

  protected override flagsOf(chip: ChipState): number {
    const { map, channels } = chip.part;
    const atomic = map.iref === map.pwm + channels && !(chip.held(MODE2) & OCH);
    return atomic ? ACTIVE | ATOMIC : ACTIVE;
  }

  protected checkUncertainChips(chips: ChipState[]): void {
    for (const chip of chips) {
      try {
        if (chip.pendingWork === READ_BACK) this.#readBackLevels(chip);
        if (chip.pendingWork === BRING_UP) this.#darkenAndIdentify(chip);
      } catch (error) {
        this.fail(chip, error);
      }
    }
  }

  protected writeLevels(): void {
    const { wanted, held, table } = this;
    const { nextBurst, planBursts } = this.planner;
    const transfers = this.#transfers;
    const { bytes, views } = transfers;
    const ios = this.#ioByRowIndex;
    let sent = this.bytesSent;
    planBursts(wanted, held, table);
    // Entering a `try` costs XS as much as a call, so there is one for all the bursts up to a failure.
    for (let rowIndex = this.#firstRowIndex, burst = -1; burst !== 0 || this.#firstRowIndex > 0;) {
      if (burst === 0) rowIndex = this.#firstRowIndex = 0;
      try {
        while ((burst = nextBurst(wanted, held, table, bytes, rowIndex))) {
          sent += (burst & 0xff) + 1;
          if (ios[(rowIndex = burst >> 8)].write(views[burst & 0xff] ?? transfers.view(burst & 0xff))) {
            throw new Error("not acknowledged");
          }
        }
      } catch (error) {
        this.fail(this.chips[rowIndex] as ChipState, error);
        rowIndex++;
      }
    }
    this.bytesSent = sent & BYTE_COUNT_MASK;
  }

  protected sendBatches(sender: BackgroundSender): number {
    const { wanted, held, table, planner } = this;
    const { batch } = sender;
    const first = this.#firstRowIndex;
    this.#firstRowIndex = 0;
    planner.planBursts(wanted, held, table);
    let wireMs = 0;
    let length: number;
    do {
      const packed = planner.packBursts(wanted, held, table, this.#addressByRowIndex, batch, first);
      length = packed & 0xffff;
      // A transfer's count is the one byte of it that does not go on the wires.
      this.bytesSent = (this.bytesSent + length - (packed >> 16)) & BYTE_COUNT_MASK;
      if (length > 0) wireMs = sender.send(length);
    } while (length + LONGEST_TRANSFER > batch.length);
    return wireMs;
  }

  protected failAt(address: number): void {
    const chip = this.chips.find((candidate) => candidate?.location === address);
    if (chip) this.fail(chip, new Error("write failed"));
  }

  protected sendPlans(plans: WritePlan[]): void {
    for (const { chip, steps, levelsAt } of plans) this.#sendInFlush(chip, steps.subarray(0, levelsAt));
    this.sendLevels();
    for (const { chip, steps, levelsAt } of plans) this.#sendInFlush(chip, steps.subarray(levelsAt));
  }

  #sendInFlush(chip: ChipState, steps: Uint16Array): void {
    try {
      if (!this.hasFailed(chip)) this.#send(chip, steps);
    } catch (error) {
      this.fail(chip, error);
    }
  }

  /** Steps for neighbouring registers share a burst. */
  #send(chip: ChipState, steps: Uint16Array): void {
    const transfers = this.#transfers;
    const burstsBelow = chip.part.map.pwmAll;
    for (let index = 0; index < steps.length;) {
      const waits = steps[index] & THEN_WAIT;
      let register = (steps[index] & ~THEN_WAIT) >> 8;
      let length = 1;
      transfers.bytes[0] = controlByte(chip, register);
      do transfers.bytes[length++] = steps[index++];
      while (
        !waits &&
        ++register < burstsBelow &&
        length < LONGEST_BURST &&
        index < steps.length &&
        steps[index] >> 8 === register
      );
      writeOrThrow(this.#ioByRowIndex[chip.rowIndex], transfers.view(length));
      if (waits) this.wait(SETTLE_MS);
    }
  }

  #read(chip: ChipState, register: number, count: number): Uint8Array {
    try {
      return this.#transfers.read(this.#ioByRowIndex[chip.rowIndex], controlByte(chip, register), count);
    } catch (error) {
      throw this.#noteFailedTransfer(chip, error);
    }
  }

  #noteFailedTransfer(chip: ChipState, error: unknown): ChipError {
    chip.addWork(READ_BACK);
    return chipError(chip.name, error);
  }

  /** Boards allow one instance for an address, so those that are not a chip's own are closed again at once. */
  #writeAt(address: number, bytes: Uint8Array): void {
    const io = openI2C(this.#bus, address);
    try {
      writeOrThrow(io, bytes);
    } catch (error) {
      throw chipError(`address ${hex(address)}`, error);
    } finally {
      io.close();
    }
  }

  /** A failed write may have landed in part. Reading the levels back avoids a bring-up, which would blank a lit chip. */
  #readBackLevels(chip: ChipState): void {
    if (this.readStatusOf(chip) & Status.reset) return;
    const { map, channels } = chip.part;
    this.held.set(this.#read(chip, map.pwm, channels), chip.base + map.pwm);
    this.held.set(this.#read(chip, map.iref, channels), chip.base + map.iref);
    chip.pendingWork = WRITE_MODES;
  }

  /**
   * Until the part is known, it writes only registers that all parts share, in ways that suit every
   * auto-increment range.
   */
  #darkenAndIdentify(chip: ChipState): void {
    const { part, base } = chip;
    const count = part.channels >> 2;
    const shared = Math.min(count, SHARED_LEDOUTS);
    this.#switchOff(chip, 0, shared);
    const { 0: mode1, 1: mode2 } = this.#read(chip, MODE1, 2);
    // DMBLNK is kept, as outputs that are still on would flash if a blink became dimming.
    this.#send(chip, Uint16Array.of((MODE2 << 8) | (mode2 & DMBLNK)));
    checkGradationBit(chip, this.#read(chip, MODE2, 1)[0]);
    if (!part.hasGradation) checkWrapPoint(chip, this.#read(chip, WRAP_READ_FIRST, WRAP_READ_COUNT));
    this.#switchOff(chip, shared, count);
    this.held[base + MODE1] = mode1;
    if (mode1 & SLEEP) chip.slept = true;
  }

  /** Clears LEDOUT registers number `from` to `to - 1`. */
  #switchOff(chip: ChipState, from: number, to: number): void {
    const first = chip.part.map.ledOut + from;
    this.#send(
      chip,
      new Uint16Array(to - from).map((_, index) => (first + index) << 8),
    );
    this.held.fill(0, chip.base + first, chip.base + first + to - from);
  }
}
