/**
 * Orders the writes to every register but PWM and IREF. Whatever darkens an output goes before the levels,
 * and whatever brightens it goes after them, so that no LED gets more than it had or will have.
 */
import {
  CLRERR,
  DMBLNK,
  EXP_EN,
  GROUP_ADDRESS_BITS,
  LEDOUT_GROUP,
  LEDOUT_OFF,
  LEDOUT_ON,
  LEDOUT_PWM,
  MODE1,
  MODE2,
  pairAt,
  setPairAt,
  SLEEP,
} from "./bits.js";
import type { ChipState } from "./chip-state.js";
import { BRING_UP } from "./chip-state.js";
import type { GradationMap } from "./gradation-map.js";
import {
  controlRegisterCount,
  controlWord,
  gradatingChannels,
  GROUP_SIZE,
  groupOfChannel,
  HOLD_CNTL,
  IREF_GRP,
  RAMP_RATE,
  singleShots,
  START,
  START_BITS,
  STEP_TIME,
} from "./gradation-map.js";

/**
 * Added to a step after which the chip needs `SETTLE_MS`, as its oscillator does when it wakes. It is also a
 * gradation's shortest step.
 */
export const THEN_WAIT = 0x8000;
export const SETTLE_MS = 0.5;

const DARKEST_FIRST: readonly number[] = Object.freeze([LEDOUT_OFF, LEDOUT_GROUP, LEDOUT_PWM, LEDOUT_ON]);
/** In place of a control word, when gradation needs no write. */
const NO_CONTROL = -1;

/** HOLD_CNTL with only hold off enabled, for 0 s. */
const HOLD_OFF_ONLY = 0x40;

export interface WritePlan {
  readonly chip: ChipState;
  /** Each step is `register << 8 | value`. */
  readonly steps: Uint16Array;
  /** How many of the steps go before the levels. */
  readonly levelsAt: number;
}

/** Plans the chip's next writes, and records them as held. */
export function planWrites(chip: ChipState): WritePlan {
  const builder = new WritePlanBuilder(chip);
  const levelsAt = chip.pendingWork === BRING_UP ? builder.planBringUp() : builder.planChange();
  if (chip.restarts) chip.restarts = 0;
  if (chip.groupsToZero) chip.groupsToZero = 0;
  return { chip, steps: builder.steps.subarray(0, builder.count), levelsAt };
}

class WritePlanBuilder {
  readonly steps: Uint16Array;
  count = 0;
  readonly #chip: ChipState;
  readonly #held: Uint8Array;
  readonly #target: Uint8Array;
  /** While true, a register is written even if it seems to hold the value. */
  #writeAll = false;

  constructor(chip: ChipState) {
    const { bank, base } = chip;
    const { shadowSize, channels, map } = chip.part;
    // No plan writes the registers twice over.
    this.steps = new Uint16Array(2 * shadowSize);
    this.#chip = chip;
    this.#held = bank.held.subarray(base, base + shadowSize);
    const target = (this.#target = bank.wanted.slice(base, base + shadowSize));
    if (!(target[MODE1] & SLEEP)) return;
    chip.slept = true;
    // Sleep in group mode leaves the outputs in an unknown state (PCA9956B §7.3.3).
    for (let channel = 0; channel < channels; channel++) {
      if (pairAt(target, map.ledOut, channel) === LEDOUT_GROUP)
        setPairAt(target, map.ledOut, channel, LEDOUT_OFF);
    }
  }

  /** Plans from any state, with the outputs off meanwhile. Returns where the levels go. */
  planBringUp(): number {
    const { map, channels, bus, gradation, faults } = this.#chip.part;
    const target = this.#target;
    this.#writeAll = true;
    // An I²C bank has already switched the outputs off.
    if (bus === "spi") for (let index = 0; index < channels >> 2; index++) this.#write(map.ledOut + index, 0);
    this.#writeMode1(target[MODE1] & SLEEP);
    this.#writeTargets(MODE2, 1);
    this.#writeTargets(map.groupPwm, 2);
    if (gradation) this.#zeroGroups(gradation, this.#groupsInUse(gradation), 0);
    this.#writeSettings();
    this.steps[this.count++] = map.pwmAll << 8;
    this.steps[this.count++] = (map.pwmAll + 1) << 8;
    this.#held.fill(0, map.pwm, map.pwm + channels).fill(0, map.iref, map.iref + channels);
    this.#writeAll = false;

    const levelsAt = this.count;
    if (gradation) this.#writeControl(gradation, controlWord(gradation, target));
    this.#writeTargets(map.ledOut, channels >> 2);
    this.#writeMode1(target[MODE1]);
    if (faults === "flags") this.steps[this.count++] = (MODE2 << 8) | target[MODE2] | CLRERR;
    return levelsAt;
  }

  /** Plans from the held state, and touches as little as is safe. Returns where the levels go. */
  planChange(): number {
    const { map, channels, gradation } = this.#chip.part;
    const { groupPwm } = map;
    const held = this.#held;
    const target = this.#target;
    let { restarts = 0, groupsToZero = 0 } = this.#chip;
    if (gradation && (held[MODE2] ^ target[MODE2]) & EXP_EN) {
      // Another curve gives another current for the value at which a group stands, so all begin again.
      const word = controlWord(gradation, target);
      groupsToZero |= this.#groupsInUse(gradation);
      restarts |= groupsToZero & word & (word << 1);
    }
    const control = gradation ? this.#controlWithout(gradation, restarts | groupsToZero) : NO_CONTROL;

    this.#darkenOutputs();
    this.#writeMode1(
      (held[MODE1] & target[MODE1] & GROUP_ADDRESS_BITS) | ((held[MODE1] | target[MODE1]) & SLEEP),
    );
    // Blinking has the peaks of an undimmed output, so it counts as the brighter of the two group modes.
    if (!(target[MODE2] & ~held[MODE2] & DMBLNK)) this.#writeTargets(MODE2, 1);
    this.#write(groupPwm, Math.min(held[groupPwm], target[groupPwm]));
    this.#writeTargets(groupPwm + 1, 1);
    // An exponential ramp's IREF would be far too high for a chip that has reset to the linear curve unseen.
    if (restarts && held[MODE2] & EXP_EN) this.steps[this.count++] = (MODE2 << 8) | held[MODE2];
    if (gradation && (groupsToZero || controlWord(gradation, held) & restarts))
      this.#zeroGroups(gradation, groupsToZero, control);
    this.#writeSettings();

    const levelsAt = this.count;
    this.#writeTargets(groupPwm, 1);
    this.#writeTargets(MODE2, 1);
    // A stopped group keeps its last current, so its channels are only switched on once it has started.
    if (gradation && control !== NO_CONTROL) this.#writeControl(gradation, control | restarts);
    this.#writeTargets(map.ledOut, channels >> 2);
    this.#writeMode1(target[MODE1]);
    return levelsAt;
  }

  #write(register: number, value: number, flag = 0): void {
    if (!this.#writeAll && this.#held[register] === value) return;
    this.#held[register] = value;
    this.steps[this.count++] = (register << 8) | value | flag;
  }

  /** Gives a run of registers their staged values. */
  #writeTargets(first: number, count: number): void {
    const held = this.#held;
    const target = this.#target;
    const writeAll = this.#writeAll;
    for (let register = first, end = first + count; register < end; register++) {
      const value = target[register];
      if (writeAll || held[register] !== value)
        this.steps[this.count++] = (register << 8) | (held[register] = value);
    }
  }

  #writeMode1(value: number): void {
    this.#write(MODE1, value, this.#held[MODE1] & ~value & SLEEP ? THEN_WAIT : 0);
  }

  #writeControl(gradation: GradationMap, word: number, flag = 0): void {
    this.#write(gradation.control, word & 0xff, flag);
    if (controlRegisterCount(gradation) > 1) this.#write(gradation.control + 1, word >> 8, flag);
  }

  /** The start bits of the groups that have a current, held or staged. */
  #groupsInUse({ settings, controlShifts }: GradationMap): number {
    return controlShifts.reduce((bits, shift, group) => {
      const register = settings + GROUP_SIZE * group + IREF_GRP;
      return this.#target[register] || (!this.#writeAll && this.#held[register])
        ? bits | (START << shift)
        : bits;
    }, 0);
  }

  /**
   * Writes `control`, in which the groups of `startBits` are stopped, and takes those to no current. Only a cycle of
   * nothing but hold off does that (PCA9955B figure 9, row 9), so each plays one.
   */
  #zeroGroups(gradation: GradationMap, startBits: number, control: number): void {
    this.#writeControl(gradation, control);
    if (!startBits) return;
    gradation.controlShifts.forEach((shift, group) => {
      if (!(startBits & (START << shift))) return;
      const first = gradation.settings + GROUP_SIZE * group;
      this.#write(first + RAMP_RATE, 0);
      this.#write(first + STEP_TIME, 0);
      this.#write(first + HOLD_CNTL, HOLD_OFF_ONLY);
    });
    this.#writeControl(gradation, (control & ~(startBits >> 1)) | startBits, THEN_WAIT);
    this.#writeControl(gradation, control);
  }

  /** Writes the registers that either leave the light alone, or change only while their outputs are off. */
  #writeSettings(): void {
    const { map, channels, gradation } = this.#chip.part;
    if (gradation) {
      this.#writeTargets(gradation.settings, gradation.groups * GROUP_SIZE);
      this.#writeTargets(gradation.modeSelect, channels >> 3);
      this.#writeTargets(gradation.groupSelect, (channels * gradation.groupSelectBits) >> 3);
    }
    this.#writeTargets(map.offset, 1);
    if (map.subAddress) this.#writeTargets(map.subAddress, 4);
  }

  #differs(first: number, count = 1): boolean {
    for (let register = first; register < first + count; register++) {
      if (this.#held[register] !== this.#target[register]) return true;
    }
    return false;
  }

  /** Gives each channel the darker of its old and new modes, for the time that its levels change. */
  #darkenOutputs(): void {
    const { map, channels, outputDelayNeedsDark } = this.#chip.part;
    const allDark = outputDelayNeedsDark && this.#differs(map.offset);
    const wholeChipChanges = this.#differs(MODE1, 2) || this.#differs(map.groupPwm);
    const sourceChanges = this.#channelsWhoseGradationChanges();
    for (let first = 0, register = map.ledOut; first < channels; first += 4, register++) {
      const oldModes = this.#held[register];
      let interimModes = allDark ? 0 : this.#target[register];
      const mayDiffer = !allDark && (interimModes !== oldModes || (sourceChanges >> first) & 0x0f);
      for (let channel = first, shift = 0; mayDiffer && shift < 8; channel++, shift += 2) {
        const old = (oldModes >> shift) & 3;
        let mode = (interimModes >> shift) & 3;
        if ((sourceChanges >> channel) & 1) {
          mode = LEDOUT_OFF;
        } else if (old !== mode && DARKEST_FIRST.indexOf(old) < DARKEST_FIRST.indexOf(mode)) {
          if (wholeChipChanges || this.#differs(map.pwm + channel) || this.#differs(map.iref + channel))
            mode = old;
        }
        interimModes = (interimModes & ~(3 << shift)) | (mode << shift);
      }
      this.#write(register, interimModes);
    }
  }

  /** A bit for each channel that enters a gradation, leaves one, or sees its own change. */
  #channelsWhoseGradationChanges(): number {
    const { gradation, channels } = this.#chip.part;
    if (!gradation) return 0;
    const held = this.#held;
    const target = this.#target;
    const before = gradatingChannels(gradation, channels, held);
    const after = gradatingChannels(gradation, channels, target);
    if ((held[MODE2] ^ target[MODE2]) & EXP_EN) return before | after;
    let changing = before ^ after;
    for (let channel = 0, staying = before & after; staying >> channel; channel++) {
      if (!((staying >> channel) & 1)) continue;
      const group = groupOfChannel(gradation, target, channel);
      const moves = group !== groupOfChannel(gradation, held, channel);
      if (moves || this.#differs(gradation.settings + GROUP_SIZE * group, GROUP_SIZE))
        changing |= 1 << channel;
    }
    return changing;
  }

  /** The control word with the groups of `restarts` stopped, or NO_CONTROL if it needs no write. */
  #controlWithout(gradation: GradationMap, restarts: number): number {
    const held = controlWord(gradation, this.#held);
    const target = controlWord(gradation, this.#target);
    if (!restarts && !(held & ~target) && !((held ^ target) & ~START_BITS)) return NO_CONTROL;
    // Writing 1 would replay a single shot that is over, so only those seen to be running are kept.
    const shots = singleShots(held) & target & ~restarts;
    const finished = shots & ~this.#readStartBits(gradation, shots);
    return (target & ~START_BITS) | (held & target & START_BITS & ~restarts & ~finished);
  }

  /** Reads the control registers that have a bit of `among`. One that cannot be read counts as 0. */
  #readStartBits({ control }: GradationMap, among: number): number {
    const chip = this.#chip;
    const low = among & 0x00ff && (chip.bank.tryRead(chip, control) ?? 0);
    const high = among & 0xff00 && (chip.bank.tryRead(chip, control + 1) ?? 0);
    return low | (high << 8);
  }
}
