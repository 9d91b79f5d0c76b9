import { checkInteger, checkRange } from "../common/check.js";
import { ChipError, chipError, Status } from "../common/driver.js";
import { type BackgroundSender, TRANSFER_HEADER } from "../common/sender.js";
import type { BankOptions } from "../constant-current/bank.js";
import { Bank, BYTE_COUNT_MASK } from "../constant-current/bank.js";
import { EXP_EN, MODE1, MODE2, SLEEP } from "../constant-current/bits.js";
import type { ChipState } from "../constant-current/chip-state.js";
import { BRING_UP, READ_BACK } from "../constant-current/chip-state.js";
import { controlWord, singleShots } from "../constant-current/gradation-map.js";
import type { WritePlan } from "../constant-current/write-plan.js";
import { SETTLE_MS, THEN_WAIT } from "../constant-current/write-plan.js";
import type { SPIOptions } from "../io.js";
import { END, LAST_REGISTER, NEXT, NO_OPERATION, QUEUE, QUEUE_SIZE, ROW_SIZE } from "../shadow/layout.js";
import { ChainLink, MAX_CHAIN_LENGTH, wordOffset } from "./link.js";

export interface ChainOptions extends BankOptions {
  /** The bus's class and settings, with `select`. Leave out `in` if the last SDO is not wired back. */
  spi: SPIOptions;
  /** How many chips there are. It is needed only if SDO is not wired and the farthest chips have no driver. */
  length?: number;
}

/** What an error calls the chain as a whole. */
const CHAIN_NAME = "SPI chain";
const MODE2_STATUS = Status.overTemperature | Status.fault;

/** Puts a step of a write plan into a frame. */
function putWord(frame: Uint8Array, at: number, step: number): void {
  frame[at] = (step >> 7) & 0xfe;
  frame[at + 1] = step;
}

/** A daisy chain of up to 64 chips, of any SPI parts. Pass it as `chain` to the driver of each position. */
export class SPIChain extends Bank {
  readonly #link: ChainLink;
  #statuses = new Uint8Array(0);
  #broken = false;
  /** A count of the chips was asked for, and its transfer failed. */
  #mustMeasure = false;
  #refreshLength = 0;
  #nextToRefresh = 0;
  /** The chips from this position on may have missed writes. */
  #staleFrom = MAX_CHAIN_LENGTH;
  /** Made once, because a health check must not allocate. */
  readonly #readEveryStatus = (): boolean => this.#link.readStatus(MODE2);

  constructor(options: ChainOptions) {
    super(options);
    const length = checkInteger("length", options.length ?? 1, 1, MAX_CHAIN_LENGTH);
    this.#link = new ChainLink(options.spi, options.sender);
    try {
      this.#link.declareLength(length);
    } catch (error) {
      this.#link.io.close();
      throw error;
    }
  }

  /** Whether SDO is wired back, without which nothing can be read. */
  override get readable(): boolean {
    return this.#link.readable;
  }

  /** True if nothing came back through SDO at the last read. Flushes go on, for the chips before the break. */
  get broken(): boolean {
    return this.#broken;
  }

  /** How many frames a whole round of `refresh` takes: the most registers that one of its chips has. */
  get refreshLength(): number {
    return this.#refreshLength;
  }

  /** Notes that the chain has at least this many chips, as the `length` option does. */
  declareLength(length: number): void {
    this.#link.declareLength(checkInteger("length", length, 1, MAX_CHAIN_LENGTH));
  }

  /** Counts the chips, without writing to any. Returns 0 if none answers. */
  measureLength(): number {
    this.#checkReadable();
    const link = this.#link;
    const before = link.measuredLength;
    this.#mustMeasure = true;
    this.#broken = link.measure() === 0;
    this.#mustMeasure = false;
    // Chips that were cut off, or lay beyond the end, may hold anything.
    for (const chip of this.chips.slice(before, link.measuredLength)) chip?.addWork(BRING_UP);
    return link.measuredLength;
  }

  /**
   * The `Status` bits of each position that has had a driver, in three frames. The array is used again by the
   * next call. A chip that was reset is restored by the next flush.
   */
  readStatus(): Uint8Array {
    const statuses = this.#statuses;
    const link = this.#link;
    const answered = this.#measureAndRead(this.#readEveryStatus);
    const count = answered ? Math.min(link.measuredLength, statuses.length) : 0;
    const { answers, earlierAnswers } = link;
    const { held, chips } = this;
    for (let position = 0, at = link.answerIndex(0); position < count; position++, at -= 2) {
      const chip = chips[position];
      let status = earlierAnswers[at] & MODE2_STATUS;
      if (chip && answers[at] !== held[chip.base + chip.part.resetMarker])
        status |= this.#noteLostMarker(chip);
      statuses[position] = status;
    }
    return statuses.fill(Status.silent, count);
  }

  /**
   * Writes the next `count` registers of every chip again, in a frame each and without flicker, so that a chip
   * that was reset recovers although it cannot be read. Returns true when that completes a round.
   */
  refresh(count = LAST_REGISTER): boolean {
    const first = this.#nextToRefresh;
    const end = Math.min(first + checkInteger("count", count, 1, LAST_REGISTER), this.#refreshLength);
    try {
      // An exponential ramp's IREF would be far too high for a chip that has reset to the linear curve.
      if (first > MODE2 && this.chips.some((chip) => chip && chip.held(MODE2) & EXP_EN))
        this.#rewrite(MODE2, MODE2 + 1);
      this.#rewrite(first, end);
    } catch (error) {
      throw chipError(CHAIN_NAME, error);
    }
    this.#nextToRefresh = end < this.#refreshLength ? end : 0;
    return this.#nextToRefresh === 0;
  }

  override close(): void {
    super.close();
    this.#link.io.close();
  }

  /** @internal */
  override remove(chip: ChipState): void {
    super.remove(chip);
    this.#link.setResetMarker(chip.location, undefined);
  }

  /** @internal */
  read(chip: ChipState, register: number): number {
    const link = this.#link;
    const answered = this.#measureAndRead(() => link.readOne(chip.location, register));
    this.#checkAnswered(chip, answered && chip.location < link.measuredLength);
    return link.answers[link.answerIndex(chip.location)];
  }

  /** @internal */
  writeNow(chip: ChipState, register: number, value: number): void {
    const frame = this.#link.frame.fill(NO_OPERATION);
    putWord(frame, wordOffset(frame, chip.location), (register << 8) | value);
    try {
      this.#link.send(frame);
    } catch (error) {
      throw chipError(chip.name, error);
    }
  }

  /** @internal */
  readStatusOf(chip: ChipState): number {
    const status = this.readStatus()[chip.location];
    this.#checkAnswered(chip, status !== Status.silent);
    return status;
  }

  protected assignRowIndex({ location: position, part }: ChipState): number {
    if (this.chips[position]) throw new RangeError(`position ${position} is taken`);
    checkRange("spi.hz", this.#link.hz, 1, part.maxHz);
    this.#link.declareLength(position + 1);
    this.#link.setResetMarker(position, part.resetMarker);
    this.#refreshLength = Math.max(this.#refreshLength, part.storedRegisters.length);
    if (position >= this.#statuses.length) this.#statuses = new Uint8Array(position + 1);
    return position;
  }

  protected checkUncertainChips(chips: ChipState[]): void {
    const link = this.#link;
    const uncertain = chips.filter((chip) => chip.pendingWork >= READ_BACK);
    try {
      const answered =
        uncertain.length > 0 && link.readable && this.#measureAndRead(() => link.readAll(MODE1));
      for (const chip of uncertain) {
        chip.pendingWork = BRING_UP;
        if (answered && chip.location >= link.measuredLength) {
          const detail = `no chip answers: the chain has ${link.measuredLength}`;
          this.fail(chip, new ChipError(chip.name, "silent", detail));
          continue;
        }
        // A chip that cannot be asked may be asleep, so it gets its time to wake.
        const mode1 = answered ? link.answers[link.answerIndex(chip.location)] : SLEEP;
        this.held[chip.base + MODE1] = mode1;
        if (answered && mode1 & SLEEP) chip.slept = true;
        if (answered && chip.part.identifiedByResetMarker) this.#identify(chip);
      }
      if (this.#staleFrom < this.chips.length) this.#rewrite(0, this.#refreshLength, this.#staleFrom);
      this.#staleFrom = MAX_CHAIN_LENGTH;
    } catch (error) {
      this.#failAll(error);
    }
  }

  protected writeLevels(): void {
    const { held, table } = this;
    const { planFrames, nextFrame } = this.planner;
    const { io, frame } = this.#link;
    const frames = planFrames(this.wanted, held, table);
    this.bytesSent = (this.bytesSent + frames * frame.length) & BYTE_COUNT_MASK;
    try {
      for (let left = frames; left > 0; left--) {
        nextFrame(held, table, frame);
        io.write(frame);
        io.flush(true);
      }
    } catch (error) {
      this.#link.abandonFrame();
      this.#failAll(error);
    }
  }

  protected sendBatches(sender: BackgroundSender): number {
    const { held, table, planner } = this;
    const { batch } = sender;
    const frameLength = this.#link.frame.length;
    let left = planner.planFrames(this.wanted, held, table);
    this.bytesSent = (this.bytesSent + left * frameLength) & BYTE_COUNT_MASK;
    let wireMs = 0;
    while (left > 0) {
      const size = TRANSFER_HEADER + frameLength;
      const count = left * size <= batch.length ? left : Math.floor(batch.length / size);
      wireMs = sender.send(planner.packFrames(held, table, batch, frameLength, count));
      left -= count;
    }
    return wireMs;
  }

  protected failAt(): void {
    this.#link.abandonFrame();
    this.#failAll(new Error("the SPI transfer failed"));
  }

  /** Each chip goes through its own writes in the same frames as the others, so none waits for another. */
  protected sendPlans(plans: WritePlan[]): void {
    const { held, table, planner } = this;
    const { frame } = this.#link;
    const levelFrames = planner.planFrames(this.wanted, held, table);
    const stepsByChip = plans.map((plan) => this.#stepsWithLevels(plan));
    const offsets = plans.map(({ chip }) => wordOffset(frame, chip.location));
    const frames = stepsByChip.reduce((most, steps) => Math.max(most, steps.length), levelFrames);
    try {
      for (let index = 0; index < frames; index++) {
        planner.nextFrame(held, table, frame);
        let flags = 0;
        for (let chip = stepsByChip.length - 1; chip >= 0; chip--) {
          const step: number | undefined = stepsByChip[chip][index];
          if (step === undefined) continue;
          putWord(frame, offsets[chip], step);
          flags |= step;
        }
        this.#link.send(frame);
        if (flags & THEN_WAIT) this.wait(SETTLE_MS);
      }
    } catch (error) {
      this.#failAll(error);
    }
  }

  /** Moves the chip's planned levels from its queue into their place among its other writes. */
  #stepsWithLevels({ chip, steps, levelsAt }: WritePlan): Uint16Array {
    const row = chip.rowIndex * ROW_SIZE;
    const count = this.table[row + END];
    const joined = new Uint16Array(steps.length + count);
    joined.set(steps);
    joined.copyWithin(levelsAt + count, levelsAt, steps.length);
    for (let index = 0; index < count; index++) {
      const register = this.table[row + QUEUE + index];
      joined[levelsAt + index] = (register << 8) | chip.held(register);
    }
    this.table[row + END] = 0;
    return joined;
  }

  /**
   * Sends what the chips should already hold: entries `first` to `end - 1` of their `storedRegisters`.
   * Their rising order puts the modes before the levels.
   */
  #rewrite(first: number, end: number, fromPosition = 0): void {
    const { held, table, chips } = this;
    const { frame } = this.#link;
    for (; first < end; first += QUEUE_SIZE) {
      const count = Math.min(end - first, QUEUE_SIZE);
      for (let position = 0; position < chips.length; position++) {
        const chip = chips[position];
        table[position * ROW_SIZE + END] = 0;
        if (chip && position >= fromPosition && chip.pendingWork < READ_BACK && !chip.suspended)
          this.#queueRewrite(chip, first, count);
      }
      for (let index = 0; index < count; index++) {
        this.planner.nextFrame(held, table, frame);
        this.#link.send(frame);
      }
    }
  }

  #queueRewrite({ part, rowIndex, base }: ChipState, first: number, count: number): void {
    const { table } = this;
    const { gradation, map } = part;
    const row = rowIndex * ROW_SIZE;
    const registers = part.storedRegisters.subarray(first, first + count);
    table.set(registers, row + QUEUE);
    table[row + NEXT] = 0;
    table[row + END] = registers.length;
    if (!gradation) return;
    // Either value of its start bit would disturb a single shot, so OFFSET goes in place of that register.
    let shots = singleShots(controlWord(gradation, this.held, base));
    for (let register = gradation.control; shots; register++, shots >>= 8) {
      const index = shots & 0xff ? registers.indexOf(register) : -1;
      if (index >= 0) table[row + QUEUE + index] = map.offset;
    }
  }

  /** Another part would take this one's levels for currents, so a chip that lacks the marker's register fails. */
  #identify(chip: ChipState): void {
    const { resetMarker, name } = chip.part;
    this.writeNow(chip, resetMarker, chip.wanted(resetMarker));
    if (this.read(chip, resetMarker) !== chip.wanted(resetMarker))
      this.fail(
        chip,
        new ChipError(chip.name, "wrongPart", `the chip does not have the registers of a ${name}`),
      );
  }

  /** Returns the `Status` bits for a chip whose reset marker is not what it was given. */
  #noteLostMarker(chip: ChipState): number {
    if (chip.pendingWork >= READ_BACK) return 0;
    this.notePowerLoss(chip);
    // While it was down, it cut off the chips after it.
    this.#staleFrom = Math.min(this.#staleFrom, chip.location + 1);
    return Status.reset;
  }

  /** Makes one of the link's reads, and measures the chain if its length is in doubt. False if no chip answers. */
  #measureAndRead(read: () => boolean): boolean {
    this.#checkReadable();
    try {
      if (this.#link.measuredLength > 0 && !this.#mustMeasure && read()) return true;
      return this.measureLength() > 0 && read();
    } catch (error) {
      throw chipError(CHAIN_NAME, error);
    }
  }

  #checkReadable(): void {
    if (!this.readable) throw new TypeError("spi.in is not given, so the chain cannot be read");
  }

  #checkAnswered(chip: ChipState, answered: boolean): void {
    if (!answered) throw new ChipError(chip.name, "silent", "no chip answers");
  }

  #failAll(error: unknown): void {
    const cause = error instanceof ChipError ? error.cause : error;
    for (const chip of this.chips) if (chip && !chip.suspended) this.fail(chip, cause);
  }
}
