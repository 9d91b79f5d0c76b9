/** Checks a rule's trigger, and says whether what an input has done meets it. */
import { checkChoice, checkNumber, checkTime } from "../checks.js";
import type { Input } from "../rig/definitions.js";
import { withoutUndefined } from "../rig/wiring.js";
import {
  type Condition,
  CONDITIONS,
  DEFAULT_EVERY_MS,
  type Gesture,
  type Rule,
  type Trigger,
} from "./rule.js";

/** Inputs are read no more often than this. */
const LEAST_EVERY_MS = 10;

const isCrossing = (condition: Condition): boolean => condition === "above" || condition === "below";

export function checkTrigger({ name, analog = false }: Input, given: Condition | Trigger): Trigger {
  const { condition, level, everyMs } = typeof given === "object" ? given : ({ condition: given } as Trigger);
  checkChoice("change", condition, CONDITIONS);
  if (analog !== isCrossing(condition))
    throw new RangeError(
      analog
        ? `input ${name} is analog, so its rules are "above" and "below" a level`
        : `"${condition}" needs an analog input, and ${name} has no analog=on`,
    );
  if (everyMs !== undefined && condition !== "holding") throw new RangeError('every= belongs to "holding"');
  return withoutUndefined({
    condition,
    level: analog ? checkNumber("the level", level as number, 0, 1) : undefined,
    everyMs: everyMs === undefined ? undefined : checkTime("every", everyMs, LEAST_EVERY_MS),
  });
}

/** Whether the condition holds for as long as a level lasts, and so fires again after a restart. */
export function firesAtStart({ condition }: Trigger): boolean {
  return condition === "high" || condition === "low" || isCrossing(condition);
}

export function meetsChange({ condition }: Trigger, high: boolean): boolean {
  return high ? condition === "high" || condition === "rises" : condition === "low" || condition === "falls";
}

/** It also keeps the rule's pace and its direction. */
export function meetsGesture(rule: Rule, gesture: Gesture, nowMs: number): boolean {
  const { condition, everyMs = DEFAULT_EVERY_MS, repeatMs = Infinity } = rule;
  if (condition === "holding" && gesture === "holding") {
    if (nowMs < repeatMs) return false;
    // A late poll does not make up for the firings that it has missed.
    rule.repeatMs = (nowMs - repeatMs < everyMs ? repeatMs : nowMs) + everyMs;
    return true;
  }
  if (gesture !== (condition === "holding" ? "held" : condition)) return false;
  if (condition === "holding") rule.repeatMs = nowMs + everyMs;
  rule.reversed = rule.reversed === false;
  return true;
}

/**
 * The band lies evenly about the rule's level, so that an "above" and a "below" of one level always take turns.
 * It also notes the side that the input is on.
 */
export function meetsLevel(rule: Rule, level: number, halfBand: number): boolean {
  const { isAbove: wasAbove, level: threshold = 0 } = rule;
  const margin = wasAbove === undefined ? 0 : wasAbove ? -halfBand : halfBand;
  // The ends of the range lie beyond any band.
  rule.isAbove = level === 1 || (level > 0 && level > threshold + margin);
  if (rule.isAbove === wasAbove) return false;
  rule.repeatsAtStart = undefined;
  return rule.isAbove === (rule.condition === "above");
}
