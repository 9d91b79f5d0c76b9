import { checkBoolean, checkChannels, checkInteger } from "../common/check.js";
import type { Chip } from "../current/chip.js";
import { MODES } from "../current/chip.js";
import { GRAD_CNTL, GRAD_GRP_SEL, GRAD_MODE_SEL, GRADATION, NO_HOLDS, RESET_MARK } from "../current/part.js";
import type { Gradation, GradationTimes } from "./solver.js";
import { MAX_HOLD_MS, nearestGradation } from "./solver.js";

export interface GradationWish extends GradationTimes {
  /** The current at the top of the ramp. The default is the driver's limit. */
  currentMicroamps?: number;
  /** False plays one cycle. The default is true. */
  repeat?: boolean;
}

const REPEAT = 1;
const START = 2;

function shiftOf(group: number): number {
  return 2 * checkInteger("group", group, 0, 3);
}

/**
 * A chip's four gradation groups. A group takes over its channels' current, while their level and mode still
 * apply. Like other setters, these wait for a flush.
 */
export class GradationGroups {
  readonly #chip: Chip;

  /** @internal */
  constructor(chip: Chip) {
    this.#chip = chip;
  }

  /**
   * Adds channels to a group and starts it, unless it already repeats this very pattern.
   * Returns what the chip will really do.
   */
  start(group: number, channels: number | readonly number[], wish: GradationWish): Gradation {
    const chip = this.#chip;
    const shift = shiftOf(group);
    const mask = checkChannels("channel", channels, chip.part.channels);
    const repeat = checkBoolean("repeat", wish.repeat ?? true);
    const gradation = this.#solve(wish);

    const bits = (repeat ? START | REPEAT : START) << shift;
    let restart = !repeat || (chip.wanted(GRAD_CNTL) & bits) !== bits;
    gradation.registers.forEach((value, index) => {
      const register = GRADATION + 4 * group + index;
      if (register === RESET_MARK) value ||= NO_HOLDS;
      restart ||= chip.wanted(register) !== value;
      chip.stage(register, value);
    });
    chip.stage(GRAD_CNTL, bits, 3 << shift);
    if (restart) {
      chip.restarts = (chip.restarts ?? 0) | (START << shift);
      chip.need(MODES);
    }
    this.#select(mask, mask);
    for (let channel = 0; mask >> channel; channel++) {
      if (!((mask >> channel) & 1)) continue;
      chip.stagePair(GRAD_GRP_SEL, channel, group);
      // The channel's own IREF must not be 0, although the group's is used (§7.2.8).
      chip.bank.wanted[chip.base + chip.part.map.iref + channel] ||= gradation.registers[3];
    }
    return gradation;
  }

  /** Freezes the group's channels at the current that they have. */
  stop(group: number): void {
    const chip = this.#chip;
    const start = START << shiftOf(group);
    chip.stage(GRAD_CNTL, 0, start);
    if (chip.restarts) chip.restarts &= ~start;
  }

  /** Gives channels their own current back. */
  release(channels: number | readonly number[]): void {
    this.#select(0, checkChannels("channel", channels, this.#chip.part.channels));
  }

  /** Asks the chip, which tells when a single cycle is over. */
  isRunning(group: number): boolean {
    const start = START << shiftOf(group);
    return (this.#chip.bank.read(this.#chip, GRAD_CNTL) & start) !== 0;
  }

  #select(bits: number, mask: number): void {
    this.#chip.stage(GRAD_MODE_SEL, bits, mask & 0xff);
    this.#chip.stage(GRAD_MODE_SEL + 1, bits >> 8, mask >> 8);
  }

  #solve(wish: GradationWish): Gradation {
    const chip = this.#chip;
    const { currentMicroamps } = wish;
    const iref =
      currentMicroamps === undefined ? chip.limit : chip.irefFor("currentMicroamps", currentMicroamps);
    if (iref === 0) throw new RangeError("currentMicroamps must be at least one IREF step");
    const gradation = nearestGradation(wish, iref);
    if (gradation.reachable) return gradation;
    throw new RangeError(
      `rampMs must be from ${gradation.minRampMs} to ${gradation.maxRampMs} at this current, ` +
        `and holdOnMs and holdOffMs at most ${MAX_HOLD_MS}`,
    );
  }
}
