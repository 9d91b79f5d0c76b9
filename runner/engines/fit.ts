/** Whether a chip's own engine can run a cue, and what it would really do. */
import { nearestGroupBlink, nearestPCA9552Blink } from "../../drivers/common/blink.js";
import { nearestGradation } from "../../drivers/gradation/solver.js";
import { FULL } from "../kernel/formats.js";
import type { Cue, EffectCue } from "../looks/cue.js";
import { type Chip, topGain } from "../rig/chip.js";
import { isConstantCurrent } from "../rig/parts.js";
import type { Rig } from "../rig/rig.js";
import { channelOf } from "../rig/target.js";

/** A PCA9552's two blink engines, the group blink of the other parts, or their four gradation groups. */
export type EngineKind = "switch" | "group" | "gradation";

export const engineCounts: Readonly<Record<EngineKind, number>> = Object.freeze({
  switch: 2,
  group: 1,
  gradation: 4,
});

export interface Pattern {
  readonly kind: EngineKind;
  /** Equal patterns have equal keys, and share an engine. */
  readonly key: string;
  readonly periodMs: number;
  readonly duty: number;
}

/** A ramp may be this much off, if that buys finer steps. */
export const RAMP_TOLERANCE = 0.03;

const seconds = (ms: number): string => (ms < 1000 ? `${Math.ceil(ms)}ms` : `${Math.floor(ms / 100) / 10}s`);

function offers({ partTable }: Chip): string {
  if (!isConstantCurrent(partTable)) return "blink, and a steady level with set";
  return partTable.hasGradation ? "blink and breathe" : "blink";
}

function outOfRange(cue: EffectCue, chip: Chip, leastMs: number, mostMs: number): string {
  return `chip ${chip.name} can ${cue.effect} with a period from ${seconds(leastMs)} to ${seconds(mostMs)}`;
}

/** The pattern, or else why there is none. */
export function patternOf(cue: Cue, chip: Chip): Pattern | string {
  const { partTable } = chip;
  const current = isConstantCurrent(partTable);
  if (cue.effect === undefined && !current)
    return { kind: "switch", key: `dim ${cue.high}`, periodMs: 1000 / 44, duty: 1 };
  if (cue.effect !== "blink" && !(cue.effect === "breathe" && current && partTable.hasGradation))
    return `chip ${chip.name} has no engine for ${cue.effect ?? "set"}: a ${chip.part} has one for ${offers(chip)}`;
  if (cue.low !== 0) return "a chip's engine runs between high and off, so it takes no low=";

  const wish = cue.wish ?? cue;
  if (cue.effect === "blink") {
    const { periodMs, duty, reachable, minPeriodMs, maxPeriodMs } = (
      current ? nearestGroupBlink : nearestPCA9552Blink
    )(wish);
    if (!reachable) return outOfRange(cue, chip, minPeriodMs, maxPeriodMs);
    return { kind: current ? "group" : "switch", key: `${periodMs} ${duty}`, periodMs, duty };
  }
  const ramp = nearestGradation({ rampMs: wish.periodMs / 2, tolerance: RAMP_TOLERANCE }, topGain(chip));
  if (!ramp.reachable) return outOfRange(cue, chip, 2 * ramp.minRampMs, 2 * ramp.maxRampMs);
  return { kind: "gradation", key: ramp.registers.join(), periodMs: ramp.periodMs, duty: 0.5 };
}

/** The channels of each chip that are among the slots, as masks. */
export function masksOf(
  slots: Uint16Array,
  rig: Rig,
  wanted: (channel: number) => boolean = () => true,
): Map<Chip, number> {
  const masks = new Map<Chip, number>();
  let chip: Chip | undefined;
  for (let i = 0; i < slots.length; i++) {
    const channel = channelOf(slots[i]);
    if (rig.skipped[channel] !== 0 || !wanted(channel)) continue;
    if (!chip || channel < chip.first || channel >= chip.first + chip.partTable.channels)
      chip = rig.wiring.chipAt(channel);
    if (chip) masks.set(chip, (masks.get(chip) ?? 0) | (1 << (channel - chip.first)));
  }
  return masks;
}

/** What the first of the cue's chips will really do. Throws if any of them cannot run it. */
export function fitEngine(cue: Cue, rig: Rig): { periodMs: number; duty: number } | undefined {
  const patterns = [...masksOf(cue.slots, rig).keys()].map((chip) => {
    const pattern = patternOf(cue, chip);
    if (typeof pattern === "string") throw new RangeError(`${pattern}; or leave out engine=chip`);
    return { periodMs: pattern.periodMs, duty: pattern.duty };
  });
  return patterns[0];
}

function maskOn({ first, partTable }: Chip, slots: Uint16Array): number {
  let mask = 0;
  for (let i = 0; i < slots.length; i++) {
    const channel = channelOf(slots[i]) - first;
    if (channel >= 0 && channel < partTable.channels) mask |= 1 << channel;
  }
  return mask;
}

const needsEngine = (cue: Cue): boolean =>
  cue.engine !== undefined && (cue.effect !== undefined || (cue.high > 0 && cue.high < FULL));

/** Throws if `cue`, laid over the others, would need more engines than one of its chips has. */
export function checkEngineRoom(cue: Cue, below: readonly Cue[], rig: Rig): void {
  if (!needsEngine(cue)) return;
  for (const [chip, mask] of masksOf(cue.slots, rig)) {
    const { kind, key } = patternOf(cue, chip) as Pattern;
    const keys = new Set([key]);
    let covered = mask;
    const whole = ((1 << chip.partTable.channels) - 1) & ~rig.skippedMask(chip);
    for (let i = below.length - 1; i >= 0 && covered !== whole; i--) {
      const other = below[i];
      if (!other.engine) continue;
      const own = maskOn(chip, other.slots) & whole & ~covered;
      const pattern = own && needsEngine(other) ? patternOf(other, chip) : "";
      if (typeof pattern !== "string" && pattern.kind === kind) keys.add(pattern.key);
      covered |= own;
    }
    if (keys.size <= engineCounts[kind]) continue;
    const has = { switch: "2 blink engines", group: "1 blink engine", gradation: "4 gradation groups" }[kind];
    throw new RangeError(
      `chip ${chip.name} has ${has}, taken by other patterns; use one of those patterns, or leave out engine=chip`,
    );
  }
}
