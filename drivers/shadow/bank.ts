import { checkFunction } from "../common/check.js";
import { waitAtLeast } from "../common/delay.js";
import type { Delay, ErrorHook } from "../common/driver.js";
import { ChipError, chipError } from "../common/driver.js";
import type { Chip } from "../current/chip.js";
import { BRING_UP, NOTHING, RECHECK } from "../current/chip.js";
import type { Script } from "../current/script.js";
import { planScript } from "../current/script.js";
import { ACTIVE, END, FLAGS, ROW, STRIDE } from "./layout.js";
import type { Planner } from "./planner.js";
import { typeScriptPlanner } from "./planner.js";

export interface BankOptions {
  /** The default is the `delay` of the first driver. */
  delay?: Delay;
  /** A faster twin of the TypeScript planner. */
  planner?: Planner;
  /** With this, a chip that fails in a flush is suspended and reported here. Without it, the flush throws. */
  onError?: ErrorHook;
}

export const BYTE_COUNT_MASK = 0x7fffffff;

/** PCA9956B §7.5 */
const POWER_UP_MS = 2;

function grown(bytes: Uint8Array, length: number): Uint8Array {
  const longer = new Uint8Array(length);
  longer.set(bytes);
  return longer;
}

/** Constant-current chips on one bus, whose registers are staged together and flushed together. */
export abstract class Bank {
  /** @internal */ wanted: Uint8Array = new Uint8Array(0);
  /** @internal What the chips hold. */ held = this.wanted;
  /** @internal */ table = this.wanted;
  /** @internal Some chip needs more than its levels sent. */ pending = false;
  /** How many bytes flushes have sent for levels, with address bytes. It wraps at 2³¹. */
  bytesSent = 0;
  protected readonly chips: (Chip | undefined)[] = [];
  protected readonly planner: Planner;
  readonly #onError: ErrorHook | undefined;
  #delay: Delay | undefined;
  #justPowered = true;
  #failures: [Chip, ChipError][] | undefined;
  #closed = false;

  constructor(options: BankOptions) {
    this.planner = options.planner ?? typeScriptPlanner;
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

  /** True when a flush is due although no level has changed, as after a chip was found reset. */
  get needsFlush(): boolean {
    return this.pending;
  }

  /** Sends what is staged, for every chip that is not suspended. One chip's failure does not stop the rest. */
  flush(): void {
    if (this.#closed) throw new Error("the bank is closed");
    if (this.pending) this.#flushWithModes();
    else this.sendLevels();
    if (this.#failures) this.#report(this.#failures);
  }

  /** Closes every driver and releases the IO. The light stays as it is. */
  close(): void {
    for (const chip of this.chips) chip?.driver.close();
    this.#closed = true;
  }

  /** @internal */
  get delay(): Delay {
    return checkFunction("delay", this.#delay);
  }

  /** @internal Waits for at least so long. */
  wait(ms: number): void {
    waitAtLeast(this.delay, ms);
  }

  /** @internal Gives the chip a slot, whose table row starts with `row`. */
  add(chip: Chip, row: readonly number[], delay: Delay | undefined): void {
    if (this.#closed) throw new Error("the bank is closed");
    this.#delay = checkFunction("delay", this.#delay ?? delay);
    chip.slot = this.connect(chip);
    if (chip.base >= this.wanted.length) {
      this.wanted = grown(this.wanted, chip.base + STRIDE);
      this.held = grown(this.held, chip.base + STRIDE);
      this.table = grown(this.table, (chip.slot + 1) * ROW);
    }
    this.wanted.fill(0, chip.base, chip.base + STRIDE);
    this.table.set(row, chip.slot * ROW);
    this.chips[chip.slot] = chip;
    this.pending = true;
  }

  /** @internal */
  remove(chip: Chip): void {
    this.activate(chip, false);
    this.chips[chip.slot] = undefined;
  }

  /** @internal Lets the planner send the chip's levels, or stops it. */
  activate(chip: Chip, active: boolean): void {
    const row = chip.slot * ROW;
    this.table[row + FLAGS] = active ? this.flagsOf(chip) : 0;
    this.table[row + END] = 0;
  }

  /** @internal Reads a register, or returns undefined where that cannot be done. */
  peek(chip: Chip, register: number): number | undefined {
    try {
      return this.read(chip, register);
    } catch {
      return undefined;
    }
  }

  /** @internal */
  abstract read(chip: Chip, register: number): number;
  /** @internal Writes at once, past the shadow: for bits that clear themselves. */
  abstract command(chip: Chip, register: number, value: number): void;
  /** @internal */
  abstract statusOf(chip: Chip): number;

  /** Checks that the chip may join, opens what it needs, and returns its slot. */
  protected abstract connect(chip: Chip): number;
  /** Learns what can be known of chips whose state is in doubt. Calls `fail` for those that cannot go on. */
  protected abstract examine(chips: Chip[]): void;
  protected abstract sendLevels(): void;
  /** Sends the scripts, with every chip's levels in their midst. */
  protected abstract sendScripts(scripts: Script[]): void;

  protected flagsOf(_chip: Chip): number {
    return ACTIVE;
  }

  protected notePowerLoss(chip: Chip): void {
    this.#justPowered = true;
    chip.noteReset();
  }

  /** Takes the chip out of this flush, and leaves it for a later one to put right. */
  protected fail(chip: Chip, thrown: unknown): void {
    if (this.hasFailed(chip)) return;
    (this.#failures ??= []).push([chip, chipError(chip.name, thrown)]);
    if (this.#onError) chip.suspended = true;
    this.activate(chip, false);
    chip.need(RECHECK);
    // A chip that is absent must not keep the others on its OE pin dark.
    if (chip.oe?.isShared && !chip.outputsDisabled) chip.oe.hold(chip, false);
  }

  protected hasFailed(chip: Chip): boolean {
    return this.#failures?.some(([failed]) => failed === chip) ?? false;
  }

  #due(): Chip[] {
    const due: Chip[] = [];
    for (let slot = 0, { chips } = this; slot < chips.length; slot++) {
      const chip = chips[slot];
      if (chip && chip.work !== NOTHING && !chip.suspended && !this.hasFailed(chip)) due.push(chip);
    }
    return due;
  }

  #flushWithModes(): void {
    let due = this.#due();
    if (this.#justPowered && due.length > 0) {
      this.wait(POWER_UP_MS);
      this.#justPowered = false;
    }
    this.examine(due);
    due = this.#due();
    if (due.some((chip) => chip.needsReset)) due = this.#resetAfterSleep(due);

    this.pending = false;
    this.sendScripts(due.map((chip) => this.#begin(chip)));
    for (const chip of due) {
      if (this.hasFailed(chip)) continue;
      chip.work = NOTHING;
      if (!chip.outputsDisabled) chip.oe?.hold(chip, false);
    }
    if (this.#failures && !this.#onError) this.pending = true;
  }

  /** Group mode does not survive sleep, so a chip that needs it is reset, or fails. Returns the chips now due. */
  #resetAfterSleep(due: Chip[]): Chip[] {
    for (const chip of due) if (chip.needsReset) chip.resetPin?.pulse(this.delay);
    this.examine(this.#due());
    for (const chip of this.#due()) {
      if (chip.needsReset)
        this.fail(chip, new ChipError(chip.name, "slept", "after sleep, group mode needs a reset"));
    }
    return this.#due();
  }

  #begin(chip: Chip): Script {
    if (chip.outputsDisabled) chip.oe?.hold(chip, true);
    const script = planScript(chip);
    // The shadow already holds the script's end, so it is worthless until the script is through.
    chip.work = BRING_UP;
    this.activate(chip, true);
    return script;
  }

  #report(failures: [Chip, ChipError][]): void {
    this.#failures = undefined;
    if (!this.#onError) throw failures[0][1];
    for (const [chip, error] of failures) this.#onError(chip.driver, error);
  }
}
