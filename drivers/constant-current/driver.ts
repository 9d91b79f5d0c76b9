import type { Blink, BlinkWish } from "../common/blink.js";
import { checkReachable, nearestGroupBlink } from "../common/blink.js";
import { checkOneOf, checkInteger } from "../common/check.js";
import type { Driver } from "../common/driver.js";
import { toPairs } from "../common/pairs.js";
import { findRegister } from "../common/part.js";
import type { Bank } from "./bank.js";
import { CLRERR, DMBLNK, LEDOUT_GROUP, LEDOUT_OFF, LEDOUT_ON, MODE1, MODE2, pairAt, SLEEP } from "./bits.js";
import type { ChipState } from "./chip-state.js";
import { BRING_UP, WRITE_MODES } from "./chip-state.js";
import type { ChannelFault, FaultMasks } from "./faults.js";
import { clearFaults, judgeableChannels, listFaults, readFaultMasks } from "./faults.js";
import { gradatingChannels } from "./gradation-map.js";
import type { ConstantCurrentPart } from "./part.js";
import { checkGroupAvailable, stageWrite, storeRegister } from "./register-writes.js";
import type { ConstantCurrentOptions, Settings } from "./settings.js";
import { closeChip, configure, openChip } from "./settings.js";

/** `on` ignores the level. `group` is `pwm`, dimmed or blinked with the rest of the group. */
export type Mode = "off" | "on" | "pwm" | "group";

const LEDOUT_MODES: readonly Mode[] = Object.freeze(["off", "on", "pwm", "group"]);

// Not a private method, as XS spends RAM on those in every instance.
function checkChannel(chip: ChipState, channel: number): number {
  return checkInteger("channel", channel, 0, chip.part.channels - 1);
}

function sumOfMeanIrefs(part: ConstantCurrentPart, registers: Uint8Array, maxIref: number): number {
  const { map, channels, gradation } = part;
  const gradating = gradation ? gradatingChannels(gradation, channels, registers) : 0;
  let sum = 0;
  for (let channel = 0; channel < channels; channel++) {
    const mode = pairAt(registers, map.ledOut, channel);
    const duty = mode === LEDOUT_OFF ? 0 : mode === LEDOUT_ON ? 256 : registers[map.pwm + channel];
    sum += duty * ((gradating >> channel) & 1 ? maxIref : registers[map.iref + channel]);
  }
  return sum / 256;
}

/** A constant-current chip. Setters only stage; `flush()` sends. Channels start at level 0, in mode `pwm`. */
export abstract class ConstantCurrentDriver<B extends Bank = Bank> implements Driver {
  declare target?: unknown;
  #chip: ChipState | undefined;

  protected constructor(
    part: ConstantCurrentPart,
    bank: B,
    location: number,
    options: ConstantCurrentOptions,
  ) {
    this.#chip = openChip(this, part, bank, location, options);
    if ("target" in options) this.target = options.target;
  }

  protected get chip(): ChipState {
    if (!this.#chip) throw new Error("the driver is closed");
    return this.#chip;
  }

  get name(): string {
    return this.chip.name;
  }

  get part(): ConstantCurrentPart {
    return this.chip.part;
  }

  get bank(): B {
    return this.chip.bank as B;
  }

  /** Where channel 0's level lies in `bank.registers`. */
  get pwmOffset(): number {
    return this.chip.base + this.part.map.pwm;
  }

  /** Where channel 0's IREF value lies in `bank.registers`. */
  get irefOffset(): number {
    return this.chip.base + this.part.map.iref;
  }

  /** The IREF value of the current limit. Nothing higher is ever sent. */
  get maxIref(): number {
    return this.chip.maxIref;
  }

  /** The current limit, rounded down to an IREF step. */
  get maxMicroamps(): number {
    return this.chip.microampsFor(this.maxIref);
  }

  /** False from a sleep until the next reset, unless the driver has the RESET pin. */
  get groupAvailable(): boolean {
    return !this.chip.slept || this.chip.resetPin !== undefined;
  }

  /** False while the `oe` pin is high. */
  get outputsEnabled(): boolean {
    return this.chip.outputsEnabled;
  }

  get suspended(): boolean {
    return this.chip.suspended ?? false;
  }

  set suspended(suspended: boolean) {
    const { chip } = this;
    if (suspended === this.suspended) return;
    chip.suspended = suspended;
    this.bank.setActive(chip, false);
    chip.addWork(WRITE_MODES);
  }

  /** Stages settings. If one is bad, none is staged. */
  configure(settings: Settings): void {
    configure(this.chip, settings);
  }

  /** The duty cycle, in 256ths. */
  setLevel(channel: number, level: number): void {
    const { chip } = this;
    const at = chip.base + chip.part.map.pwm + checkChannel(chip, channel);
    chip.bank.wanted[at] = checkInteger("level", level, 0, 255);
  }

  getLevel(channel: number): number {
    return this.bank.wanted[this.pwmOffset + checkChannel(this.chip, channel)];
  }

  /** Sets a run of channels. A Uint8Array is quickest, as it needs no checks. */
  setLevels(levels: Uint8Array | readonly number[], firstChannel = 0): void {
    checkInteger(
      "levels.length",
      levels.length,
      0,
      this.part.channels - checkChannel(this.chip, firstChannel),
    );
    if (!(levels instanceof Uint8Array)) for (const level of levels) checkInteger("level", level, 0, 255);
    this.bank.wanted.set(levels, this.pwmOffset + firstChannel);
  }

  setAllLevels(level: number): void {
    storeRegister(this.chip, this.bank.wanted, this.part.map.pwmAll, checkInteger("level", level, 0, 255));
  }

  /** Sets the current while the channel is on, up to the limit. Returns it rounded down to an IREF step. */
  setCurrent(channel: number, microamps: number): number {
    this.bank.wanted[this.irefOffset + checkChannel(this.chip, channel)] = this.chip.irefFor(
      "microamps",
      microamps,
    );
    return this.getCurrent(channel);
  }

  getCurrent(channel: number): number {
    return this.chip.microampsFor(this.bank.wanted[this.irefOffset + checkChannel(this.chip, channel)]);
  }

  setAllCurrents(microamps: number): number {
    storeRegister(
      this.chip,
      this.bank.wanted,
      this.part.map.pwmAll + 1,
      this.chip.irefFor("microamps", microamps),
    );
    return this.getCurrent(0);
  }

  setMode(channel: number, mode: Mode): void {
    const pair = checkOneOf("mode", mode, LEDOUT_MODES);
    if (pair === LEDOUT_GROUP) checkGroupAvailable(this.chip);
    this.chip.stageLedOut(checkChannel(this.chip, channel), pair);
  }

  /** `setMode` for each channel that has a bit in `channels`. */
  setModes(channels: number, mode: Mode): void {
    if (channels === 0) return;
    const { chip } = this;
    const pair = checkOneOf("mode", mode, LEDOUT_MODES);
    checkInteger("channels", channels, 0, (1 << chip.part.channels) - 1);
    if (pair === LEDOUT_GROUP) checkGroupAvailable(chip);
    for (let register = chip.part.map.ledOut; channels; register++, channels >>= 4)
      chip.stage(register, pair * 0x55, toPairs(channels) * 3);
  }

  /** Of the bits in `among`, those whose channel is staged at a level above 0. */
  litChannels(among: number): number {
    const { wanted } = this.bank;
    let lit = 0;
    for (let channel = 0, at = this.pwmOffset, { channels } = this.part; channel < channels; channel++)
      if (wanted[at + channel]) lit |= 1 << channel;
    return lit & among;
  }

  getMode(channel: number): Mode {
    return LEDOUT_MODES[
      pairAt(this.bank.wanted, this.chip.base + this.part.map.ledOut, checkChannel(this.chip, channel))
    ];
  }

  /** Mode `off` and no current, without which a channel that has no LED reads as open. */
  setUnused(channel: number): void {
    this.chip.stageLedOut(checkChannel(this.chip, channel), LEDOUT_OFF);
    this.setCurrent(channel, 0);
  }

  /** Dims the channels in mode `group` to `level` 256ths, at 122 Hz. */
  dimGroup(level: number): void {
    this.chip.stage(this.part.map.groupPwm, checkInteger("level", level, 0, 255));
    this.chip.stage(MODE2, 0, DMBLNK);
  }

  /** Blinks the channels in mode `group`, and returns what the chip will really do. */
  blinkGroup(wish: BlinkWish): Blink {
    const blink = checkReachable(nearestGroupBlink(wish));
    this.chip.stage(this.part.map.groupPwm, blink.dutyRegister);
    this.chip.stage(this.part.map.groupPwm + 1, blink.periodRegister);
    this.chip.stage(MODE2, DMBLNK, DMBLNK);
    return blink;
  }

  /** Stages low-power mode, in which nothing dims or blinks. See `groupAvailable`. */
  sleep(): void {
    this.chip.stage(MODE1, SLEEP, SLEEP);
  }

  wake(): void {
    this.chip.stage(MODE1, 0, SLEEP);
  }

  /** Sets every level to 0, and switches off the channels in mode `on`, which ignore their level. */
  darken(): void {
    const { chip } = this;
    const { map, channels } = chip.part;
    this.setAllLevels(0);
    for (let register = map.ledOut; register < map.ledOut + (channels >> 2); register++) {
      const modes = chip.wanted(register);
      chip.stage(register, 0, modes & ~(modes >> 1) & 0x55);
    }
  }

  /**
   * Copies what the chip was last sent. The function that it returns sums the mean current of that copy, with
   * each engine at its peak. The sum is slow and seldom needed, which is why it is put off.
   */
  snapshotCurrent(): () => number {
    const { chip, maxIref } = this;
    const registers = chip.bank.held.slice(chip.base, chip.base + chip.part.shadowSize);
    return () => chip.microampsFor(sumOfMeanIrefs(chip.part, registers, maxIref));
  }

  /** Has the next flush start with this chip's levels, on a bus where chips take turns. */
  sendFirst(): void {
    this.bank.sendFirst(this.chip);
  }

  /** Flushes the whole bank. */
  flush(): void {
    this.bank.flush();
  }

  readStatus(): number {
    return this.bank.readStatusOf(this.chip);
  }

  /** The faults that are flagged. They stay until `clearFaults()`, or until the next fault test. */
  readFaults(): ChannelFault[] {
    return listFaults(readFaultMasks(this.chip));
  }

  /** `readFaults` as a bit for each channel. It may leave out channels that are not in `among`, to save reads. */
  readFaultMasks(among?: number): FaultMasks {
    return readFaultMasks(this.chip, among);
  }

  /** Clears the flags at once. The chip sets again those whose fault it still sees. */
  clearFaults(): void {
    clearFaults(this.chip);
  }

  /** Whether the chip could see a fault on the channel, as it was last flushed. */
  canJudge(channel: number): boolean {
    return judgeableChannels(this.chip, 1 << checkChannel(this.chip, channel)) !== 0;
  }

  /** `canJudge` for many channels: of the bits in `among`, those whose channel can be judged. */
  judgeableChannels(among = ~0): number {
    return judgeableChannels(this.chip, among);
  }

  restore(): void {
    this.chip.addWork(BRING_UP);
  }

  reset(): void {
    const { resetPin } = this.chip;
    if (!resetPin) throw new TypeError(`${this.name} was given no reset pin`);
    resetPin.pulse(this.bank.delay);
  }

  readRegister(register: string | number): number {
    return this.bank.read(this.chip, findRegister(this.part, register, "read").number);
  }

  writeRegister(register: string | number, value: number): void {
    const found = findRegister(this.part, register, "write");
    stageWrite(this.chip, found, value);
    this.flush();
    if (found.number === MODE2 && value & CLRERR) this.clearFaults();
  }

  close(): void {
    const chip = this.#chip;
    this.#chip = undefined;
    if (chip) closeChip(chip, chip.bank as B);
  }
}
