/** Starts and frees the engines of one chip. */
import { GradationGroups } from "../../drivers/gradation/groups.js";
import { type CurrentDevice, setBitsOf, type Device, stageModes } from "../output/device.js";
import { type Pattern, RAMP_TOLERANCE } from "./fit.js";

/** A pattern on an engine, and the channels that follow it. */
export interface Use {
  readonly pattern: Pattern;
  /** The period that was asked for. */
  readonly wishedMs: number;
  mask: number;
  /** For a gradation, once it runs. */
  group?: number;
}

const masksOf = (uses: readonly Use[]): number => uses.reduce((all, { mask }) => all | mask, 0);

function stageGroupBlink(device: CurrentDevice, use: Use | undefined): void {
  const before = device.blinking ?? 0;
  device.blinking = use?.mask ?? 0;
  if (use) device.driver.blinkGroup(use.pattern);
  stageModes(device, before ^ device.blinking);
}

function stageGradations(device: CurrentDevice, before: readonly Use[], uses: readonly Use[]): void {
  const { gradation } = device.driver as { gradation?: unknown };
  if (!(gradation instanceof GradationGroups)) return;
  for (const { pattern, group = 0 } of before) {
    const heir = uses.find((use) => use.pattern.key === pattern.key);
    if (heir) heir.group = group;
    else gradation.stop(group);
  }
  const released = masksOf(before) & ~masksOf(uses);
  if (released) gradation.release(setBitsOf(released));
  for (const use of uses) {
    use.group ??= [0, 1, 2, 3].find((group) => !uses.some((other) => other.group === group));
    const same = before.some(({ pattern, mask }) => pattern.key === use.pattern.key && mask === use.mask);
    if (!same)
      gradation.start(use.group ?? 0, setBitsOf(use.mask), {
        rampMs: use.wishedMs / 2,
        tolerance: RAMP_TOLERANCE,
      });
  }
  device.gradating = masksOf(uses);
}

/** Stages the change from one set of uses to another. An engine whose pattern stays is left running. */
export function stageEngines(device: Device, before: readonly Use[], uses: readonly Use[]): void {
  if (device.switches) {
    device.blinks = uses.map(({ pattern: { periodMs, duty }, mask }) => ({ pins: mask, periodMs, duty }));
    device.lit = -1;
    return;
  }
  const gradations = (list: readonly Use[]): Use[] =>
    list.filter(({ pattern }) => pattern.kind === "gradation");
  stageGroupBlink(
    device,
    uses.find(({ pattern }) => pattern.kind === "group"),
  );
  stageGradations(device, gradations(before), gradations(uses));
  device.enginePeriodMs = Math.max(0, ...uses.map(({ pattern }) => pattern.periodMs));
}
