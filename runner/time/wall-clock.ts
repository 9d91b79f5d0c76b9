/** The date and time. The board counts it, and a clock chip, if there is one, corrects it and keeps it unpowered. */
import type { Board, I2CBus } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Wiring } from "../rig/wiring.js";
import { type ClockChipPlace, readClockChip, writeClockChip } from "./clock-chip.js";

export type ClockChipState = "ok" | "missing" | "time lost";

const CHECK_EVERY_MS = 60_000;
const RETRY_EVERY_MS = 2000;
/** A chip's reading is only good to a second, so a smaller difference is no drift. */
const LEAST_DRIFT_MS = 1500;
/** A step up to this size only corrects the time. A larger one changes it, and the rules then catch up. */
export const LARGEST_CORRECTION_MS = 3000;

export class WallClock {
  /** When `checkChip` is due, in the runner's time. */
  chipDueMs = Infinity;
  /** Undefined without a chip, and until it has been tried. */
  chipState: ClockChipState | undefined;
  /** Goes up whenever the time becomes known or is changed. */
  changeCount = 0;
  readonly #board: Board;
  readonly #clock: () => number;
  readonly #report: Report;
  /** The instant at which the runner's time was 0. */
  #startMs: number | undefined;
  #chip: ClockChipPlace | undefined;
  /** Whether the time has been set, and the chip not yet. */
  #chipIsBehind = false;

  constructor(board: Board, clock: () => number, report: Report) {
    this.#board = board;
    this.#clock = clock;
    this.#report = report;
  }

  /** The present instant, if it is known. */
  get utcMs(): number | undefined {
    return this.#startMs === undefined ? undefined : this.#startMs + this.#clock();
  }

  /** The runner's time at an instant. */
  runnerMsAt(utcMs: number): number {
    return this.#startMs === undefined ? Infinity : utcMs - this.#startMs;
  }

  set(utcMs: number): void {
    this.#step(utcMs);
    this.#chipIsBehind = true;
    if (this.#chip) this.chipDueMs = 0;
  }

  /** Follows the rig. A chip that stays as it was is not read again. */
  useChipOf({ clockChip, buses }: Wiring): void {
    const old = this.#chip;
    this.#chip = clockChip && {
      board: this.#board,
      part: clockChip.part,
      bus: buses.get(clockChip.bus) as I2CBus,
    };
    if (old?.part === clockChip?.part && old?.bus.name === clockChip?.bus) return;
    this.chipState = undefined;
    this.chipDueMs = clockChip ? 0 : Infinity;
  }

  /** Takes the time from the chip, or gives it to one that needs it. */
  *checkChip(): Generator<undefined> {
    const chip = this.#chip;
    if (!chip) return;
    try {
      const chipMs = this.#chipIsBehind ? undefined : yield* readClockChip(chip);
      // The time may have been set in a pause of the reading.
      if (!this.#chipIsBehind) this.#takeReading(chipMs, chip);
      const { utcMs } = this;
      if (this.#chipIsBehind && utcMs !== undefined) {
        writeClockChip(chip, utcMs);
        this.#chipIsBehind = false;
        this.#noteState("ok", chip);
      }
    } catch (error) {
      this.#noteState("missing", chip, messageOf(error));
    }
    this.chipDueMs = this.#clock() + (this.chipState === "missing" ? RETRY_EVERY_MS : CHECK_EVERY_MS);
  }

  #takeReading(chipMs: number | undefined, chip: ClockChipPlace): void {
    const { utcMs } = this;
    this.#noteState(chipMs === undefined ? "time lost" : "ok", chip);
    if (chipMs === undefined) this.#chipIsBehind = utcMs !== undefined;
    else if (utcMs === undefined || Math.abs(chipMs - utcMs) > LEAST_DRIFT_MS) this.#step(chipMs);
  }

  #step(utcMs: number): void {
    const before = this.utcMs;
    this.#startMs = utcMs - this.#clock();
    if (before === undefined || Math.abs(utcMs - before) > LARGEST_CORRECTION_MS) this.changeCount++;
  }

  /** Each trouble is reported once, when it begins. */
  #noteState(state: ClockChipState, { part }: ClockChipPlace, reason = ""): void {
    const before = this.chipState;
    this.chipState = state;
    if (state === before) return;
    if (state === "missing") this.#report({ kind: "rtc missing", part, reason });
    else if (state === "time lost") this.#report({ kind: "rtc lost time", part });
    else if (before === "missing") this.#report({ kind: "rtc back", part });
  }
}
