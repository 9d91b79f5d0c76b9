/**
 * Orders the writes to every register but PWM and IREF. Whatever darkens an output goes before the levels,
 * and whatever brightens it goes after them, so that no LED gets more than it had or will have.
 */
import { STRIDE } from "../shadow/layout.js";
import type { Chip } from "./chip.js";
import { BRING_UP } from "./chip.js";
import {
  CLRERR,
  DIMMED,
  DMBLNK,
  EXP_EN,
  GRAD_CNTL,
  GRAD_GRP_SEL,
  GRAD_MODE_SEL,
  GRADATION,
  GROUP_ADDRESS_BITS,
  GROUPED,
  LEDOUT,
  MODE1,
  MODE2,
  OFF,
  ON,
  pairAt,
  setPairAt,
  SLEEP,
  START_BITS,
} from "./part.js";

/** Added to a step that may wake the chip: its oscillator then needs 500 µs. */
export const THEN_WAIT = 0x8000;

/** The longest script, a PCA9955B's, has under 50. */
const MOST_STEPS = 64;

const DARKEST_FIRST: readonly number[] = Object.freeze([OFF, GROUPED, DIMMED, ON]);

/** The start bits of the groups that play once. The chip clears them when it is done. */
export function singleShots(control: number): number {
  return control & START_BITS & ~(control << 1);
}

/** A bit for each channel whose current comes from a gradation group. */
function gradating(registers: Uint8Array): number {
  return registers[GRAD_MODE_SEL] | (registers[GRAD_MODE_SEL + 1] << 8);
}

/** Each step is `register << 8 | value`. */
export interface Script {
  readonly chip: Chip;
  readonly steps: Uint16Array;
  /** How many of the steps go before the levels. */
  readonly levelsAt: number;
}

/** Plans the chip's next writes, and records them as held. */
export function planScript(chip: Chip): Script {
  const writer = new ScriptWriter(chip);
  const levelsAt = chip.work === BRING_UP ? writer.bringUp() : writer.change();
  if (chip.restarts) chip.restarts = 0;
  return { chip, steps: writer.steps.subarray(0, writer.count), levelsAt };
}

class ScriptWriter {
  readonly steps = new Uint16Array(MOST_STEPS);
  count = 0;
  readonly #chip: Chip;
  readonly #held: Uint8Array;
  readonly #target: Uint8Array;
  /** While true, a register is written even if it seems to hold the value. */
  #blind = false;

  constructor(chip: Chip) {
    const { bank, base } = chip;
    this.#chip = chip;
    this.#held = bank.held.subarray(base, base + STRIDE);
    this.#target = bank.wanted.slice(base, base + STRIDE);
    if (!(this.#target[MODE1] & SLEEP)) return;
    chip.slept = true;
    // Sleep in group mode leaves the outputs in an unknown state (PCA9956B §7.3.3).
    for (let channel = 0; channel < chip.part.channels; channel++) {
      if (pairAt(this.#target, LEDOUT, channel) === GROUPED) setPairAt(this.#target, LEDOUT, channel, OFF);
    }
  }

  /** From any state, by way of darkness. An I²C bank has already switched the outputs off. */
  bringUp(): number {
    const { part } = this.#chip;
    const { map, channels } = part;
    const target = this.#target;
    this.#blind = true;
    if (part.bus === "spi") for (let index = 0; index < channels >> 2; index++) this.#put(LEDOUT + index, 0);
    this.#putMode1(target[MODE1] & SLEEP);
    this.#copy(MODE2, 1);
    this.#copy(map.groupPwm, 2);
    if (part.hasGradation) this.#put(GRAD_CNTL, 0);
    this.#copySettings();
    this.steps[this.count++] = map.pwmAll << 8;
    this.steps[this.count++] = (map.pwmAll + 1) << 8;
    this.#held.fill(0, map.pwm, map.pwm + channels).fill(0, map.iref, map.iref + channels);
    this.#blind = false;

    const levelsAt = this.count;
    if (part.hasGradation) this.#copy(GRAD_CNTL, 1);
    this.#copy(LEDOUT, channels >> 2);
    this.#putMode1(target[MODE1]);
    if (part.faults === "flags") this.steps[this.count++] = (MODE2 << 8) | target[MODE2] | CLRERR;
    return levelsAt;
  }

  /** From the held state, touching as little as is safe. */
  change(): number {
    const { part, restarts = 0 } = this.#chip;
    const { groupPwm } = part.map;
    const held = this.#held;
    const target = this.#target;
    const control = part.hasGradation ? this.#gradationControl(restarts) : -1;

    this.#darkenOutputs();
    this.#putMode1(
      (held[MODE1] & target[MODE1] & GROUP_ADDRESS_BITS) | ((held[MODE1] | target[MODE1]) & SLEEP),
    );
    // Blinking has the peaks of an undimmed output, so it counts as the brighter of the two group modes.
    if (!(target[MODE2] & ~held[MODE2] & DMBLNK)) this.#copy(MODE2, 1);
    this.#put(groupPwm, Math.min(held[groupPwm], target[groupPwm]));
    this.#copy(groupPwm + 1, 1);
    if (control >= 0 && held[GRAD_CNTL] & restarts) this.#put(GRAD_CNTL, control);
    this.#copySettings();

    const levelsAt = this.count;
    this.#copy(groupPwm, 1);
    this.#copy(MODE2, 1);
    // A stopped group keeps its last current, so its channels are only switched on once it has started.
    if (control >= 0) this.#put(GRAD_CNTL, control | restarts);
    this.#copy(LEDOUT, part.channels >> 2);
    this.#putMode1(target[MODE1]);
    return levelsAt;
  }

  #put(register: number, value: number, flag = 0): void {
    if (!this.#blind && this.#held[register] === value) return;
    this.#held[register] = value;
    this.steps[this.count++] = (register << 8) | value | flag;
  }

  #copy(first: number, count: number): void {
    const held = this.#held;
    const target = this.#target;
    const blind = this.#blind;
    for (let register = first, end = first + count; register < end; register++) {
      const value = target[register];
      if (blind || held[register] !== value)
        this.steps[this.count++] = (register << 8) | (held[register] = value);
    }
  }

  #putMode1(value: number): void {
    this.#put(MODE1, value, this.#held[MODE1] & ~value & SLEEP ? THEN_WAIT : 0);
  }

  /** The registers that either leave the light alone, or change only while their outputs are off. */
  #copySettings(): void {
    const { map, hasGradation } = this.#chip.part;
    if (hasGradation) this.#copy(GRADATION, GRAD_CNTL - GRADATION);
    this.#copy(map.offset, 1);
    if (map.subAddress) this.#copy(map.subAddress, 4);
  }

  #differs(first: number, count = 1): boolean {
    for (let register = first; register < first + count; register++) {
      if (this.#held[register] !== this.#target[register]) return true;
    }
    return false;
  }

  /** Gives each channel the darker of its old and new modes, for the time that its levels change. */
  #darkenOutputs(): void {
    const { map, channels, outputDelayNeedsDark, hasGradation } = this.#chip.part;
    const allDark = outputDelayNeedsDark && this.#differs(map.offset);
    const chipChanges = this.#differs(MODE1, 2) || this.#differs(map.groupPwm);
    const held = this.#held;
    const target = this.#target;
    const gradates = hasGradation ? gradating(held) | gradating(target) : 0;
    for (let first = 0, register = LEDOUT; first < channels; first += 4, register++) {
      const olds = held[register];
      let between = allDark ? 0 : target[register];
      const mayDiffer = !allDark && (between !== olds || (gradates >> first) & 0x0f);
      for (let channel = first, shift = 0; mayDiffer && shift < 8; channel++, shift += 2) {
        const old = (olds >> shift) & 3;
        let mode = (between >> shift) & 3;
        if ((gradates >> channel) & 1 && this.#sourceChanges(channel)) {
          mode = OFF;
        } else if (old !== mode && DARKEST_FIRST.indexOf(old) < DARKEST_FIRST.indexOf(mode)) {
          if (chipChanges || this.#differs(map.pwm + channel) || this.#differs(map.iref + channel))
            mode = old;
        }
        between = (between & ~(3 << shift)) | (mode << shift);
      }
      this.#put(register, between);
    }
  }

  /** For a channel that has or gets a gradation: whether it enters it, leaves it, or sees it change. */
  #sourceChanges(channel: number): boolean {
    const held = this.#held;
    const target = this.#target;
    const group = pairAt(target, GRAD_GRP_SEL, channel);
    return (
      (((gradating(held) ^ gradating(target)) >> channel) & 1) !== 0 ||
      group !== pairAt(held, GRAD_GRP_SEL, channel) ||
      ((held[MODE2] ^ target[MODE2]) & EXP_EN) !== 0 ||
      this.#differs(GRADATION + 4 * group, 4)
    );
  }

  /** GRAD_CNTL without the groups that start afresh, or -1 if it needs no write. */
  #gradationControl(restarts: number): number {
    const held = this.#held[GRAD_CNTL];
    const target = this.#target[GRAD_CNTL];
    if (!restarts && !(held & ~target) && !((held ^ target) & ~START_BITS)) return -1;
    // Writing 1 would replay a single shot that is over, so only those seen to be running are kept.
    const shots = singleShots(held) & target & ~restarts;
    const over = shots && shots & ~(this.#chip.bank.peek(this.#chip, GRAD_CNTL) ?? 0);
    return (target & ~START_BITS) | (held & target & START_BITS & ~restarts & ~over);
  }
}
