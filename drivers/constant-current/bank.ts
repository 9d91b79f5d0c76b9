import { checkFunction } from "../common/check.js";
import { type Delay, waitAtLeast } from "../common/delay.js";
import type { ErrorHook } from "../common/driver.js";
import { ChipError, chipError } from "../common/driver.js";
import { type BackgroundSender, NO_FAILURE } from "../common/sender.js";
import { asBatchPlanner, type BatchPlanner } from "../shadow/batches.js";
import { ACTIVE, baseOf, END, FLAGS, ROW_SIZE, SIZE } from "../shadow/layout.js";
import type { Planner } from "../shadow/planner.js";
import type { ChipState } from "./chip-state.js";
import { BRING_UP, NO_WORK, READ_BACK } from "./chip-state.js";
import type { WritePlan } from "./write-plan.js";
import { planWrites } from "./write-plan.js";

export interface BankOptions {
  /** The default is the `delay` of the first driver. */
  delay?: Delay;
  /** A faster twin of the TypeScript planner. */
  planner?: Planner;
  /** With this, a chip that fails in a flush is suspended and reported here. Without it, the flush throws. */
  onError?: ErrorHook;
  /** With this, `flushInBackground` does not wait for the wires. The bank closes it. */
  sender?: BackgroundSender;
}

export const BYTE_COUNT_MASK = 0x7fffffff;

/** PCA9956B §7.5 */
const POWER_UP_MS = 2;

export function grown(bytes: Uint8Array, length: number): Uint8Array {
  const longer = new Uint8Array(length);
  longer.set(bytes);
  return longer;
}

/** Constant-current chips on one bus, whose registers are staged together and flushed together. */
export abstract class Bank {
  /** @internal The staged registers. */ wanted: Uint8Array = new Uint8Array(0);
  /** @internal What the chips hold. */ held = this.wanted;
  /** @internal A row for each chip. See shadow/layout.ts. */ table = this.wanted;
  /** @internal Some chip needs more than its levels sent. */ hasPendingWork = false;
  /** How many bytes flushes have sent for levels, with address bytes. It wraps at 2³¹. */
  bytesSent = 0;
  protected readonly chips: (ChipState | undefined)[] = [];
  protected readonly planner: BatchPlanner;
  protected readonly sender: BackgroundSender | undefined;
  readonly #onError: ErrorHook | undefined;
  #delay: Delay | undefined;
  #mustWaitForPowerUp = true;
  #failures: [ChipState, ChipError][] | undefined;
  #closed = false;

  constructor(options: BankOptions) {
    this.planner = asBatchPlanner(options.planner);
    this.sender = options.sender;
    this.#delay = options.delay;
    this.#onError = options.onError === undefined ? undefined : checkFunction("onError", options.onError);
  }

  /**
   * Every chip's staged registers. Levels and IREF values may be written here, from each driver's `pwmOffset`
   * and `irefOffset`; nothing else may. A new driver can replace the array, but offsets never move.
   */
  get registers(): Uint8Array {
    return this.wanted;
  }

  /** Whether the chips can be read. Only a chain's may not be. */
  get readable(): boolean {
    return true;
  }

  /** True when a flush is due although no level has changed, as after a chip was found reset. */
  get needsFlush(): boolean {
    return this.hasPendingWork;
  }

  /** Sends what is staged, for every chip that is not suspended. One chip's failure does not stop the rest. */
  flush(): void {
    if (this.#closed) throw new Error("the bank is closed");
    // What is sent next must allow for a transfer that has failed in the background.
    this.#finishBatch();
    if (this.hasPendingWork) this.#flushWithModes();
    else this.sendLevels();
    if (this.#failures) this.#reportFailures(this.#failures);
  }

  /**
   * Starts to send the staged levels, and returns the milliseconds that they will take. A transfer that fails is
   * reported by a later flush, or by `finishSending`. Without a sender, or if more than levels has changed, this is
   * `flush` and returns 0.
   */
  flushInBackground(): number {
    const { sender } = this;
    if (!sender || this.hasPendingWork || this.#closed) {
      this.flush();
      return 0;
    }
    const wireMs = this.sendBatches(sender);
    const address = sender.takeFailure();
    if (address !== NO_FAILURE) {
      this.failAt(address);
      this.finishSending();
    }
    return wireMs;
  }

  /** Waits for what `flushInBackground` has started, and reports its failures as `flush` does. */
  finishSending(): void {
    this.#finishBatch();
    if (this.#failures) this.#reportFailures(this.#failures);
  }

  /** Closes every driver and releases the IO. The light stays as it is. */
  close(): void {
    if (!this.#closed) this.sender?.close();
    this.#closed = true;
    for (const chip of this.chips) chip?.driver.close();
  }

  /** @internal Returns once no bytes are under way. */
  awaitWires(): void {
    if (!this.#closed) this.sender?.finish();
  }

  /** @internal */
  get delay(): Delay {
    return checkFunction("delay", this.#delay);
  }

  /** @internal Waits for at least so long. */
  wait(ms: number): void {
    waitAtLeast(this.delay, ms);
  }

  /** @internal Gives the chip a row of the table, and room for its registers. */
  add(chip: ChipState, maxIref: number, delay: Delay | undefined): void {
    if (this.#closed) throw new Error("the bank is closed");
    this.#delay = checkFunction("delay", this.#delay ?? delay);
    const { channels, map, shadowSize } = chip.part;
    chip.rowIndex = this.assignRowIndex(chip);
    const row = chip.rowIndex * ROW_SIZE;
    if (row >= this.table.length) this.table = grown(this.table, row + ROW_SIZE);
    // A chip reuses the buffer space of the last chip in its row, if that space is large enough.
    const size = Math.max(shadowSize, this.table[row + SIZE]);
    const base = size === this.table[row + SIZE] ? baseOf(this.table, row) : this.wanted.length;
    if (base === this.wanted.length) {
      this.wanted = grown(this.wanted, base + size);
      this.held = grown(this.held, base + size);
    } else {
      this.wanted.fill(0, base, base + size);
    }
    this.table.set([0, channels, map.pwm, map.iref, map.pwmAll, maxIref, size, base & 0xff, base >> 8], row);
    chip.base = base;
    this.chips[chip.rowIndex] = chip;
    this.hasPendingWork = true;
  }

  /** @internal */
  remove(chip: ChipState): void {
    this.awaitWires();
    this.setActive(chip, false);
    this.chips[chip.rowIndex] = undefined;
  }

  /** @internal Lets the planner send the chip's levels, or stops it. */
  setActive(chip: ChipState, active: boolean): void {
    const row = chip.rowIndex * ROW_SIZE;
    this.table[row + FLAGS] = active ? this.flagsOf(chip) : 0;
    this.table[row + END] = 0;
  }

  /** @internal Has the next flush start with this chip's levels, on a bus where chips take turns. */
  sendFirst(_chip: ChipState): void {}

  /** @internal Reads a register, or returns undefined where that cannot be done. */
  tryRead(chip: ChipState, register: number): number | undefined {
    try {
      return this.read(chip, register);
    } catch {
      return undefined;
    }
  }

  /** @internal */
  abstract read(chip: ChipState, register: number): number;
  /** @internal Writes at once and leaves the shadow alone, for bits that clear themselves. */
  abstract writeNow(chip: ChipState, register: number, value: number): void;
  /** @internal */
  abstract readStatusOf(chip: ChipState): number;

  /** Checks that the chip may join, opens what it needs, and returns the index of its row in the table. */
  protected abstract assignRowIndex(chip: ChipState): number;
  /** Learns what can be known of chips whose state is in doubt. Calls `fail` for those that cannot go on. */
  protected abstract checkUncertainChips(chips: ChipState[]): void;
  /** Sends the levels through the blocking IO class. */
  protected abstract writeLevels(): void;
  /** Hands the levels to the sender, and returns the milliseconds that its last batch will take. */
  protected abstract sendBatches(sender: BackgroundSender): number;
  /** Calls `fail` for the chips that a failed background transfer was meant for. */
  protected abstract failAt(address: number): void;
  /** Sends the plans, with the levels of every chip in the place that each plan gives them. */
  protected abstract sendPlans(plans: WritePlan[]): void;

  /** Sends the levels, and waits for them. */
  protected sendLevels(): void {
    if (!this.sender) return this.writeLevels();
    this.sendBatches(this.sender);
    this.#finishBatch();
  }

  protected flagsOf(_chip: ChipState): number {
    return ACTIVE;
  }

  protected notePowerLoss(chip: ChipState): void {
    this.#mustWaitForPowerUp = true;
    chip.noteReset();
  }

  /** Takes the chip out of this flush, and leaves it for a later one to put right. */
  protected fail(chip: ChipState, thrown: unknown): void {
    if (this.hasFailed(chip)) return;
    (this.#failures ??= []).push([chip, chipError(chip.name, thrown)]);
    if (this.#onError) chip.suspended = true;
    this.setActive(chip, false);
    chip.addWork(READ_BACK);
    // A chip that is absent must not keep the others on its OE pin dark.
    if (chip.oe?.isShared && !chip.outputsDisabled) chip.oe.holdHigh(chip, false);
  }

  protected hasFailed(chip: ChipState): boolean {
    return this.#failures?.some(([failed]) => failed === chip) ?? false;
  }

  #finishBatch(): void {
    const { sender } = this;
    if (!sender || this.#closed) return;
    sender.finish();
    for (let address; (address = sender.takeFailure()) !== NO_FAILURE;) this.failAt(address);
  }

  #chipsWithWork(): ChipState[] {
    const due: ChipState[] = [];
    for (let rowIndex = 0, { chips } = this; rowIndex < chips.length; rowIndex++) {
      const chip = chips[rowIndex];
      if (chip && chip.pendingWork !== NO_WORK && !chip.suspended && !this.hasFailed(chip)) due.push(chip);
    }
    return due;
  }

  #flushWithModes(): void {
    let due = this.#chipsWithWork();
    if (this.#mustWaitForPowerUp && due.length > 0) {
      this.wait(POWER_UP_MS);
      this.#mustWaitForPowerUp = false;
    }
    this.checkUncertainChips(due);
    due = this.#chipsWithWork();
    if (due.some((chip) => chip.needsReset)) due = this.#resetAfterSleep(due);

    this.hasPendingWork = false;
    this.sendPlans(due.map((chip) => this.#planWritesFor(chip)));
    for (const chip of due) {
      if (this.hasFailed(chip)) continue;
      chip.pendingWork = NO_WORK;
      if (!chip.outputsDisabled) chip.oe?.holdHigh(chip, false);
    }
    if (this.#failures && !this.#onError) this.hasPendingWork = true;
  }

  /** Group mode does not survive sleep, so a chip that needs it is reset, or fails. Returns the chips now due. */
  #resetAfterSleep(due: ChipState[]): ChipState[] {
    for (const chip of due) if (chip.needsReset) chip.resetPin?.pulse(this.delay);
    this.checkUncertainChips(this.#chipsWithWork());
    for (const chip of this.#chipsWithWork()) {
      if (chip.needsReset)
        this.fail(chip, new ChipError(chip.name, "slept", "after sleep, group mode needs a reset"));
    }
    return this.#chipsWithWork();
  }

  #planWritesFor(chip: ChipState): WritePlan {
    if (chip.outputsDisabled) chip.oe?.holdHigh(chip, true);
    const plan = planWrites(chip);
    // The shadow already holds the plan's result, so it cannot be trusted until the whole plan is sent.
    chip.pendingWork = BRING_UP;
    this.setActive(chip, true);
    return plan;
  }

  #reportFailures(failures: [ChipState, ChipError][]): void {
    this.#failures = undefined;
    if (!this.#onError) throw failures[0][1];
    for (const [chip, error] of failures) this.#onError(chip.driver, error);
  }
}
