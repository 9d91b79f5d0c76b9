import { checkBoolean, checkChannels, checkInteger } from "../common/check.js";
import type { ChipState } from "../constant-current/chip-state.js";
import { WRITE_MODES } from "../constant-current/chip-state.js";
import type { GradationMap } from "../constant-current/gradation-map.js";
import {
  controlWord,
  GROUP_SIZE,
  IREF_GRP,
  NO_HOLDS,
  REPEAT,
  START,
} from "../constant-current/gradation-map.js";
import { isExponential } from "./curve-change.js";
import { groupIrefFor } from "./curve.js";
import type { Gradation, GradationTimes } from "./solver.js";
import { MAX_HOLD_MS, nearestGradation } from "./solver.js";

export interface GradationWish extends GradationTimes {
  /** The current at the top of the ramp. The default is the driver's limit. */
  currentMicroamps?: number;
}

/**
 * A chip's gradation groups. A group takes over its channels' current, while their level and mode still
 * apply. Like other setters, these wait for a flush.
 */
export class GradationGroups {
  readonly #chip: ChipState;
  readonly #map: GradationMap;

  /** @internal */
  constructor(chip: ChipState) {
    this.#chip = chip;
    this.#map = chip.part.gradation as GradationMap;
  }

  /**
   * Adds channels to a group and starts it from no current, unless it already repeats this very pattern.
   * Returns what the chip will really do.
   */
  start(group: number, channels: number | readonly number[], wish: GradationWish): Gradation {
    const chip = this.#chip;
    const map = this.#map;
    const shift = this.#controlShift(group);
    const mask = checkChannels("channel", channels, chip.part.channels);
    const repeat = checkBoolean("repeat", wish.repeat ?? true);
    const gradation = this.#solve(wish);

    const bits = (repeat ? START | REPEAT : START) << shift;
    let restart = !repeat || (controlWord(map, chip.bank.wanted, chip.base) & bits) !== bits;
    gradation.registers.forEach((value, index) => {
      const register = map.settings + GROUP_SIZE * group + index;
      if (register === chip.part.resetMarker) value ||= NO_HOLDS;
      restart ||= chip.wanted(register) !== value;
      chip.stage(register, value);
    });
    this.#stageControl(bits, 3 << shift);
    if (restart) {
      chip.restarts = (chip.restarts ?? 0) | (START << shift);
      chip.groupsToZero = (chip.groupsToZero ?? 0) | (START << shift);
      chip.addWork(WRITE_MODES);
    }
    this.#stageModeSelect(mask, mask);
    for (let channel = 0; mask >> channel; channel++) {
      if (!((mask >> channel) & 1)) continue;
      chip.stageField(map.groupSelect, map.groupSelectBits, channel, group);
      // The channel's own IREF must not be 0, although the group's is used (PCA9745B §7.2.8).
      chip.bank.wanted[chip.base + chip.part.map.iref + channel] ||= Math.min(
        gradation.registers[IREF_GRP],
        chip.maxIref,
      );
    }
    return gradation;
  }

  /** Freezes the group's channels at the current that they have. */
  stop(group: number): void {
    const chip = this.#chip;
    const start = START << this.#controlShift(group);
    this.#stageControl(0, start);
    if (chip.restarts) chip.restarts &= ~start;
  }

  /** Gives channels their own current back. */
  release(channels: number | readonly number[]): void {
    this.#stageModeSelect(0, checkChannels("channel", channels, this.#chip.part.channels));
  }

  /** Asks the chip, which tells when a single cycle is over. */
  isRunning(group: number): boolean {
    const shift = this.#controlShift(group);
    const control = this.#chip.bank.read(this.#chip, this.#map.control + (shift >> 3));
    return (control & (START << (shift & 7))) !== 0;
  }

  #controlShift(group: number): number {
    return this.#map.controlShifts[checkInteger("group", group, 0, this.#map.groups - 1)];
  }

  #stageControl(bits: number, mask: number): void {
    this.#stageBits(this.#map.control, bits, mask);
  }

  #stageModeSelect(bits: number, mask: number): void {
    this.#stageBits(this.#map.modeSelect, bits, mask);
  }

  /** Stages bits in a run of registers, whose first has the lowest. */
  #stageBits(register: number, bits: number, mask: number): void {
    for (; mask; register++, bits >>= 8, mask >>= 8) this.#chip.stage(register, bits, mask & 0xff);
  }

  #solve(wish: GradationWish): Gradation {
    const chip = this.#chip;
    const { currentMicroamps } = wish;
    const iref =
      currentMicroamps === undefined ? chip.maxIref : chip.irefFor("currentMicroamps", currentMicroamps);
    if (iref === 0) throw new RangeError("currentMicroamps must be at least one IREF step");
    const gradation = nearestGradation(wish, groupIrefFor(iref, chip.maxIref, isExponential(chip)));
    if (gradation.reachable) return gradation;
    throw new RangeError(
      `rampMs must be from ${gradation.minRampMs} to ${gradation.maxRampMs} at this current, ` +
        `and holdOnMs and holdOffMs at most ${MAX_HOLD_MS}`,
    );
  }
}
