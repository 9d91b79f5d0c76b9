/** A chip that regulates and dims each channel. */
import type { DimmingDriver, GradationControl } from "../../drivers/interfaces.js";
import { type Chip, fullMicroamps } from "../rig/chip.js";
import { currentForIref } from "../rig/parts.js";
import type { EngineKind, EngineUse, FrameSink, LedSensor, OutputLayout } from "./device.js";
import { allChannelsOf, countBits, Device, setBitsOf } from "./device.js";

const channelsOf = (uses: readonly EngineUse[]): number => uses.reduce((all, { mask }) => all | mask, 0);
const isGradation = ({ pattern }: EngineUse): boolean => pattern.kind === "gradation";

function firstFreeGroup(uses: readonly EngineUse[]): number {
  let group = 0;
  while (uses.some((use) => use.group === group)) group++;
  return group;
}

function stageGradations(groups: GradationControl, before: EngineUse[], after: EngineUse[]): void {
  for (const { pattern, group = 0 } of before) {
    const successor = after.find((use) => use.pattern.key === pattern.key);
    if (successor) successor.group = group;
    else groups.stop(group);
  }
  const released = channelsOf(before) & ~channelsOf(after);
  if (released) groups.release(setBitsOf(released));
  for (const use of after) {
    const { key, ramp } = use.pattern;
    use.group ??= firstFreeGroup(after);
    const unchanged = before.some(({ pattern, mask }) => pattern.key === key && mask === use.mask);
    if (ramp && !unchanged) groups.start(use.group, setBitsOf(use.mask), ramp);
  }
}

export class DimmingDevice extends Device implements LedSensor {
  readonly driver: DimmingDriver;
  declare switchedOff?: number;
  declare blinking?: number;
  declare blinkPeriodMs?: number;
  declare gradating?: number;
  declare falselyFlagged?: number;

  constructor(chip: Chip, driver: DimmingDriver) {
    super(chip);
    this.driver = driver;
    // OE is high until the chip is brought up, and an output that carries no current reads as open.
    if (chip.oe !== undefined) this.falselyFlagged = allChannelsOf(chip);
  }

  get sink(): FrameSink {
    return this.driver.bank;
  }

  get layout(): OutputLayout {
    const { rextOhms = 0, dimming } = this.chip;
    const { pwmOffset, irefOffset, part, maxIref } = this.driver;
    return {
      dutyOffset: pwmOffset,
      gainOffset: irefOffset,
      maxDuty: part.maxLevel,
      maxGain: maxIref,
      gainStep: Math.ceil(currentForIref(16, rextOhms, part)),
      // A gradation group sets its channels' gain itself.
      deepDimming: dimming === "pwm" ? 0 : allChannelsOf(this.chip) & ~(this.gradating ?? 0),
    };
  }

  get regulatesCurrent(): boolean {
    return true;
  }

  get needsFlush(): boolean {
    return this.driver.bank.needsFlush;
  }

  override get ledSensor(): LedSensor {
    return this;
  }

  override get readable(): boolean {
    return this.driver.bank.readable;
  }

  override engineIsAvailable(kind: EngineKind): boolean {
    return kind !== "blink" || this.driver.groupAvailable;
  }

  override sendFirst(): void {
    this.driver.sendFirst();
  }

  setSkipped(mask: number): void {
    const { driver, skipped: before } = this;
    this.skipped = mask;
    for (const channel of setBitsOf(mask & ~before)) {
      driver.setLevel(channel, 0);
      driver.setUnused(channel);
    }
    for (const channel of setBitsOf(before & ~mask)) driver.setCurrent(channel, driver.maxMicroamps);
    this.#stageModes(before & ~mask);
  }

  setSwitchedOff(mask: number): void {
    const changed = mask ^ (this.switchedOff ?? 0);
    if (!changed) return;
    this.switchedOff = mask;
    this.#stageModes(changed);
  }

  stageEngines(before: readonly EngineUse[], after: readonly EngineUse[]): boolean {
    this.#stageBlink(after.find((use) => !isGradation(use)));
    const { gradation } = this.driver;
    if (!gradation) return false;
    const gradations = after.filter(isGradation);
    stageGradations(gradation, before.filter(isGradation), gradations);
    const gradating = channelsOf(gradations);
    if (gradating === (this.gradating ?? 0)) return false;
    this.gradating = gradating;
    this.falselyFlagged = (this.falselyFlagged ?? 0) | gradating;
    return true;
  }

  microampsOf(channel: number): number {
    const { driver } = this;
    if (driver.getMode(channel) === "off") return 0;
    return Math.round((driver.getCurrent(channel) * driver.getLevel(channel)) / 256);
  }

  snapshotLight(): () => number | undefined {
    const { chip } = this;
    if (this.missedWrites) return () => fullMicroamps(chip) * countBits(allChannelsOf(chip) & ~this.skipped);
    const microamps = this.driver.snapshotCurrent();
    return () => microamps() || undefined;
  }

  #stageBlink(use: EngineUse | undefined): void {
    const changed = (this.blinking ?? 0) ^ (use?.mask ?? 0);
    if (use) this.blinkPeriodMs = this.driver.blinkGroup(use.pattern).periodMs;
    if (!changed) return;
    this.blinking = use?.mask ?? 0;
    this.#stageModes(changed);
  }

  /** Gives the channels in `changed` the output mode that the masks call for. */
  #stageModes(changed: number): void {
    const { driver, switchedOff = 0, blinking = 0 } = this;
    const inUse = changed & ~this.skipped;
    driver.setModes(inUse & switchedOff, "off");
    driver.setModes(inUse & ~switchedOff & blinking, "group");
    driver.setModes(inUse & ~switchedOff & ~blinking, "pwm");
  }
}
