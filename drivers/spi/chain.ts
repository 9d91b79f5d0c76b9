import { checkInteger } from "../common/check.js";
import { ChipError, chipError, Status } from "../common/driver.js";
import type { Chip } from "../current/chip.js";
import { BRING_UP, RECHECK } from "../current/chip.js";
import { GRAD_CNTL, MODE1, MODE2, RESET_MARK, SLEEP } from "../current/part.js";
import type { Script } from "../current/script.js";
import { singleShots, THEN_WAIT } from "../current/script.js";
import type { SPIOptions } from "../io.js";
import type { BankOptions } from "../shadow/bank.js";
import { Bank, BYTE_COUNT_MASK } from "../shadow/bank.js";
import { END, NEXT, NO_OPERATION, QUEUE, ROW, STRIDE } from "../shadow/layout.js";
import { Link, MAX_LENGTH } from "./link.js";

export interface ChainOptions extends BankOptions {
  /** The bus's class and settings, with `select`. Leave out `in` if the last SDO is not wired back. */
  spi: SPIOptions;
  /** How many chips there are. It is needed only if SDO is not wired and the farthest chips have no driver. */
  length?: number;
}

const CHAIN = "PCA9745B chain";
/** MODE1 to OFFSET: every register that holds a value. */
const REGISTER_COUNT = 0x40;
/** As many registers as fit a row's queue. */
const REWRITE_BATCH = 32;
const MODE2_STATUS = Status.overTemperature | Status.fault;

/** The first word of a frame lands in the farthest chip. */
function wordOffset(frame: Uint8Array, chip: Chip): number {
  return frame.length - 2 - 2 * chip.place;
}

function placeWord(frame: Uint8Array, at: number, step: number): void {
  frame[at] = (step >> 7) & 0xfe;
  frame[at + 1] = step;
}

/** A daisy chain of up to 64 PCA9745B. Pass it as `chain` to the driver of each position. */
export class PCA9745BChain extends Bank {
  readonly #link: Link;
  #statuses = new Uint8Array(0);
  #broken = false;
  /** A count of the chips was asked for, and its transfer failed. */
  #uncounted = false;
  #nextToRefresh = 0;
  /** The chips from this position on may have missed writes. */
  #staleFrom = MAX_LENGTH;

  constructor(options: ChainOptions) {
    super(options);
    const length = checkInteger("length", options.length ?? 1, 1, MAX_LENGTH);
    this.#link = new Link(options.spi);
    try {
      this.#link.declare(length);
    } catch (error) {
      this.#link.io.close();
      throw error;
    }
  }

  /** Whether SDO is wired back, without which nothing can be read. */
  get readable(): boolean {
    return this.#link.readable;
  }

  /** True if nothing came back through SDO at the last look. Flushes go on, for the chips before the break. */
  get broken(): boolean {
    return this.#broken;
  }

  /** Counts the chips, without writing to any. Returns 0 if none answers. */
  measureLength(): number {
    this.#checkReadable();
    const link = this.#link;
    const before = link.measured;
    this.#uncounted = true;
    this.#broken = link.measure() === 0;
    this.#uncounted = false;
    // Chips that were cut off, or lay beyond the end, may hold anything.
    for (const chip of this.chips.slice(before, link.measured)) chip?.need(BRING_UP);
    return link.measured;
  }

  /**
   * The `Status` bits of each position that has had a driver, in three frames. The array is used again by the
   * next call. A chip that was reset is restored by the next flush.
   */
  readStatus(): Uint8Array {
    const statuses = this.#statuses;
    const link = this.#link;
    const heard = this.#readAll(RESET_MARK, MODE2) ? Math.min(link.measured, statuses.length) : 0;
    const { answers, earlierAnswers } = link;
    const { held } = this;
    for (let position = 0, at = link.answerIndex(0); position < heard; position++, at -= 2) {
      let status = earlierAnswers[at] & MODE2_STATUS;
      if (answers[at] !== held[position * STRIDE + RESET_MARK]) status |= this.#noteLostMark(position);
      statuses[position] = status;
    }
    return statuses.fill(Status.silent, heard);
  }

  /**
   * Writes the next `count` of the 64 registers again, in a frame each and without flicker, so that a chip
   * that was reset recovers although it cannot be read. Returns true when that completes a round.
   */
  refresh(count = REGISTER_COUNT): boolean {
    const first = this.#nextToRefresh;
    const end = Math.min(first + checkInteger("count", count, 1, REGISTER_COUNT), REGISTER_COUNT);
    try {
      this.#rewrite(first, end);
    } catch (error) {
      throw chipError(CHAIN, error);
    }
    this.#nextToRefresh = end % REGISTER_COUNT;
    return end === REGISTER_COUNT;
  }

  override close(): void {
    super.close();
    this.#link.io.close();
  }

  /** @internal */
  read(chip: Chip, register: number): number {
    const link = this.#link;
    this.#checkHeard(chip, this.#readAll(register) && chip.place < link.measured);
    return link.answers[link.answerIndex(chip.place)];
  }

  /** @internal */
  command(chip: Chip, register: number, value: number): void {
    const frame = this.#link.frame.fill(NO_OPERATION);
    placeWord(frame, wordOffset(frame, chip), (register << 8) | value);
    try {
      this.#link.send(frame);
    } catch (error) {
      throw chipError(chip.name, error);
    }
  }

  /** @internal */
  statusOf(chip: Chip): number {
    const status = this.readStatus()[chip.place];
    this.#checkHeard(chip, status !== Status.silent);
    return status;
  }

  protected connect(chip: Chip): number {
    const position = chip.place;
    if (this.chips[position]) throw new RangeError(`position ${position} is taken`);
    this.#link.declare(position + 1);
    if (position >= this.#statuses.length) this.#statuses = new Uint8Array(position + 1);
    return position;
  }

  protected examine(chips: Chip[]): void {
    const link = this.#link;
    const unknown = chips.filter((chip) => chip.work >= RECHECK);
    try {
      const heard = unknown.length > 0 && link.readable && this.#readAll(MODE1);
      for (const chip of unknown) {
        chip.work = BRING_UP;
        if (heard && chip.place >= link.measured) {
          this.fail(
            chip,
            new ChipError(chip.name, "silent", `no chip answers: the chain has ${link.measured}`),
          );
          continue;
        }
        // A chip that cannot be asked may be asleep, so it gets its time to wake.
        const mode1 = heard ? link.answers[link.answerIndex(chip.place)] : SLEEP;
        this.held[chip.base + MODE1] = mode1;
        if (heard && mode1 & SLEEP) chip.slept = true;
      }
      if (this.#staleFrom < this.chips.length) this.#rewrite(0, REGISTER_COUNT, this.#staleFrom);
      this.#staleFrom = MAX_LENGTH;
    } catch (error) {
      this.#failAll(error);
    }
  }

  protected sendLevels(): void {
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

  /** Each chip goes through its own writes in the same frames as the others, so none waits for another. */
  protected sendScripts(scripts: Script[]): void {
    const { held, table, planner } = this;
    const { frame } = this.#link;
    const levelFrames = planner.planFrames(this.wanted, held, table);
    const lanes = scripts.map((script) => this.#withLevels(script));
    const words = scripts.map(({ chip }) => wordOffset(frame, chip));
    const frames = lanes.reduce((most, steps) => Math.max(most, steps.length), levelFrames);
    try {
      for (let index = 0; index < frames; index++) {
        planner.nextFrame(held, table, frame);
        let flags = 0;
        for (let lane = lanes.length - 1; lane >= 0; lane--) {
          const step: number | undefined = lanes[lane][index];
          if (step === undefined) continue;
          placeWord(frame, words[lane], step);
          flags |= step;
        }
        this.#link.send(frame);
        if (flags & THEN_WAIT) this.wait(0.5);
      }
    } catch (error) {
      this.#failAll(error);
    }
  }

  /** Moves the chip's planned levels from its queue into the midst of its script. */
  #withLevels({ chip, steps, levelsAt }: Script): Uint16Array {
    const row = chip.slot * ROW;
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

  /** Sends what the chips should already hold. Rising order puts the modes before the levels. */
  #rewrite(first: number, end: number, fromPosition = 0): void {
    const { held, table, chips } = this;
    const { frame } = this.#link;
    for (; first < end && chips.length > 0; first += REWRITE_BATCH) {
      const count = Math.min(end - first, REWRITE_BATCH);
      const controlAt = GRAD_CNTL - first;
      for (let index = 0; index < count; index++) table[QUEUE + index] = first + index;
      // Row 0 is the pattern for the others, so it is adjusted last.
      for (let position = chips.length - 1; position >= 0; position--) {
        const chip = chips[position];
        const row = position * ROW;
        table.copyWithin(row + QUEUE, QUEUE, QUEUE + count);
        table[row + NEXT] = 0;
        table[row + END] =
          chip && position >= fromPosition && chip.work < RECHECK && !chip.suspended ? count : 0;
        // Either value of its start bit would disturb a single shot, so the register after it goes twice.
        if (chip && controlAt >= 0 && controlAt < count && singleShots(chip.held(GRAD_CNTL))) {
          table[row + QUEUE + controlAt]++;
        }
      }
      for (let index = 0; index < count; index++) {
        this.planner.nextFrame(held, table, frame);
        this.#link.send(frame);
      }
    }
  }

  #noteLostMark(position: number): number {
    const chip = this.chips[position];
    if (!chip || chip.work >= RECHECK) return 0;
    this.notePowerLoss(chip);
    // While it was down, it cut off the chips after it.
    this.#staleFrom = Math.min(this.#staleFrom, position + 1);
    return Status.reset;
  }

  /** Reads every chip, after measuring the chain if that is in doubt. False if none answers. */
  #readAll(register: number, earlier?: number): boolean {
    this.#checkReadable();
    const link = this.#link;
    try {
      if (link.measured > 0 && !this.#uncounted && link.read(register, earlier)) return true;
      return this.measureLength() > 0 && link.read(register, earlier);
    } catch (error) {
      throw chipError(CHAIN, error);
    }
  }

  #checkReadable(): void {
    if (!this.readable) throw new TypeError("spi.in is not given, so the chain cannot be read");
  }

  #checkHeard(chip: Chip, heard: boolean): void {
    if (!heard) throw new ChipError(chip.name, "silent", "no chip answers");
  }

  #failAll(error: unknown): void {
    const cause = error instanceof ChipError ? error.cause : error;
    for (const chip of this.chips) if (chip && !chip.suspended) this.fail(chip, cause);
  }
}
