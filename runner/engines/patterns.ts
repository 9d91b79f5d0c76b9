/** Whether a chip's own engine can run a cue, and what it would really do. */
import { plainLevel } from "../kernel/channel-levels.js";
import { FULL } from "../kernel/formats.js";
import type { Cue, EffectCue } from "../looks/cue.js";
import type { EngineKind, Pattern } from "../output/device.js";
import { type Chip, topGain } from "../rig/chip.js";
import { isConstantCurrent, nearestBlink, nearestGradation, type Part } from "../rig/parts.js";
import type { Rig } from "../rig/rig.js";
import { masksOfSlots } from "./channel-masks.js";

/** At most this many cues get engines at once. Software stands in for the rest. */
export const MOST_ENGINE_CUES = 64;
/** A ramp may be this much off, if that buys finer steps. */
const RAMP_TOLERANCE = 0.03;

export function engineCount(part: Part, kind: EngineKind): number {
  if (kind === "blink") return part.blink.count;
  return (isConstantCurrent(part) && part.gradation?.groups) || 0;
}

/** A part without PWM gives a steady level as its fastest blink. */
const dimsByBlinking = (part: Part): boolean => !isConstantCurrent(part);
export const dimmingPeriodMs = ({ blink }: Part): number => 1000 / blink.tickHz;

/** The level that the cue asks of a single-colour LED at its brightest. */
export const peakLevel = ({ high, level = 1 }: Cue): number => Math.ceil(plainLevel(high) * level);

const timeText = (ms: number): string => (ms < 1000 ? `${Math.ceil(ms)}ms` : `${Math.floor(ms / 100) / 10}s`);

function abilitiesText(part: Part): string {
  if (dimsByBlinking(part)) return "blink, and a steady level with set";
  return engineCount(part, "gradation") > 0 ? "blink and breathe" : "blink";
}

function rangeText(cue: EffectCue, chip: Chip, leastMs: number, mostMs: number): string {
  return `chip ${chip.name} can ${cue.effect} with a period from ${timeText(leastMs)} to ${timeText(mostMs)}`;
}

/** The pattern, or else why there is none. */
function patternOf(cue: Cue, chip: Chip): Pattern | string {
  const part = chip.partTable;
  if (cue.effect === undefined && dimsByBlinking(part))
    return { kind: "blink", key: `dim ${peakLevel(cue)}`, periodMs: dimmingPeriodMs(part), duty: 1 };
  if (cue.effect !== "blink" && !(cue.effect === "breathe" && engineCount(part, "gradation") > 0))
    return `chip ${chip.name} has no engine for ${cue.effect ?? "set"}: a ${chip.part} has one for ${abilitiesText(part)}`;
  if (cue.low !== 0) return "a chip's engine runs between high and off, so it takes no low=";

  const wish = cue.wish ?? cue;
  if (cue.effect === "blink") {
    const { periodMs, duty, reachable, minPeriodMs, maxPeriodMs } = nearestBlink(part.blink, wish);
    if (!reachable) return rangeText(cue, chip, minPeriodMs, maxPeriodMs);
    return { kind: "blink", key: `${periodMs} ${duty}`, periodMs, duty };
  }
  const ramp = { rampMs: wish.periodMs / 2, tolerance: RAMP_TOLERANCE };
  const { reachable, minRampMs, maxRampMs, registers, periodMs } = nearestGradation(ramp, topGain(chip));
  if (!reachable) return rangeText(cue, chip, 2 * minRampMs, 2 * maxRampMs);
  return { kind: "gradation", key: registers.join(), periodMs, duty: 0.5, ramp };
}

/** Gives one cue's pattern on chip after chip. Working one out is slow, so a chip like the last shares its pattern. */
export function patternFinder(cue: Cue): (chip: Chip) => Pattern | string {
  let last: Chip | undefined;
  let pattern: Pattern | string = "";
  return (chip) => {
    const isAlike =
      last?.part === chip.part &&
      last.rextOhms === chip.rextOhms &&
      last.currentMicroamps === chip.currentMicroamps;
    if (!isAlike || typeof pattern === "string") pattern = patternOf(cue, chip);
    last = chip;
    return pattern;
  };
}

/** The channels of each chip that the cue lights. */
function usedMasks({ slots }: Cue, rig: Rig): Map<Chip, number> {
  const masks = masksOfSlots(slots, rig);
  for (const [chip, mask] of masks) {
    // One channel that is in use shows that the chip counts, and usually the first will do.
    if (rig.skipped[chip.first + 31 - Math.clz32(mask)] !== 0 && !(mask & ~rig.skippedMask(chip)))
      masks.delete(chip);
  }
  return masks;
}

/** What the first of the cue's chips will really do. Throws if any of them cannot run it. */
export function engineTiming(cue: Cue, rig: Rig): { periodMs: number; duty: number } | undefined {
  const patternOn = patternFinder(cue);
  let first: Pattern | undefined;
  for (const chip of usedMasks(cue, rig).keys()) {
    const pattern = patternOn(chip);
    if (typeof pattern === "string") throw new RangeError(`${pattern}; or leave out engine=chip`);
    first ??= pattern;
  }
  return first && { periodMs: first.periodMs, duty: first.duty };
}

const needsEngine = (cue: Cue): boolean =>
  cue.engine !== undefined && (cue.effect !== undefined || (peakLevel(cue) > 0 && peakLevel(cue) < FULL));

/** The patterns of one kind that show on a chip, and the channels that the cues so far cover. */
interface Demand {
  readonly kind: EngineKind;
  readonly keys: string[];
  covered: number;
}

function tooManyPatterns({ name, partTable }: Chip, kind: EngineKind): RangeError {
  const count = engineCount(partTable, kind);
  const engines = `${count} ${kind === "blink" ? "blink engine" : "gradation group"}${count === 1 ? "" : "s"}`;
  return new RangeError(
    `chip ${name} has ${engines}, taken by other patterns; use one of those patterns, or leave out engine=chip`,
  );
}

/** Throws if `cue`, laid over the others, would need more engines than one of its chips has. */
export function checkEngineRoom(cue: Cue, below: readonly Cue[], rig: Rig): void {
  const others = needsEngine(cue) ? below.filter(({ engine }) => engine).slice(-MOST_ENGINE_CUES) : [];
  if (others.length === 0) return;
  const demands = new Map<Chip, Demand>();
  const patternOn = patternFinder(cue);
  for (const [chip, covered] of usedMasks(cue, rig)) {
    const { kind, key } = patternOn(chip) as Pattern;
    if (covered !== (1 << chip.partTable.channels) - 1) demands.set(chip, { kind, keys: [key], covered });
  }
  for (let i = others.length - 1; i >= 0 && demands.size > 0; i--) addDemands(demands, others[i], rig);
}

/** Adds the patterns that a lower cue shows where nothing covers it. A chip that is wholly covered is dropped. */
function addDemands(demands: Map<Chip, Demand>, cue: Cue, rig: Rig): void {
  const patternOn = patternFinder(cue);
  for (const [chip, mask] of masksOfSlots(cue.slots, rig)) {
    const demand = demands.get(chip);
    if (!demand) continue;
    const visible = mask & ~demand.covered;
    const pattern = visible && needsEngine(cue) ? patternOn(chip) : "";
    const isNew =
      typeof pattern !== "string" && pattern.kind === demand.kind && !demand.keys.includes(pattern.key);
    if (isNew && visible & ~rig.skippedMask(chip)) demand.keys.push(pattern.key);
    if (demand.keys.length > engineCount(chip.partTable, demand.kind))
      throw tooManyPatterns(chip, demand.kind);
    demand.covered |= mask;
    if (demand.covered === (1 << chip.partTable.channels) - 1) demands.delete(chip);
  }
}
