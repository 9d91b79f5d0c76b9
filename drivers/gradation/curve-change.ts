import { EXP_EN, MODE2 } from "../constant-current/bits.js";
import type { ChipState } from "../constant-current/chip-state.js";
import type { GradationMap } from "../constant-current/gradation-map.js";
import { GROUP_SIZE, IREF_GRP, RAMP_RATE, STEP_TIME } from "../constant-current/gradation-map.js";
import { groupIrefFor, outputIref } from "./curve.js";
import { nearestGradation, RATE_BITS, rampMsOf } from "./solver.js";

export function isExponential(chip: ChipState): boolean {
  return (chip.wanted(MODE2) & EXP_EN) !== 0;
}

/** Stages a curve for all groups. Each is worked out again, so that it keeps its peak current and its ramp time. */
export function stageCurve(chip: ChipState, map: GradationMap, exponential: boolean): void {
  if (exponential === isExponential(chip)) return;
  chip.stage(MODE2, exponential ? EXP_EN : 0, EXP_EN);
  for (let first = map.settings; first < map.settings + map.groups * GROUP_SIZE; first += GROUP_SIZE) {
    const before = chip.wanted(first + IREF_GRP);
    if (before === 0) continue;
    const iref = Math.max(1, groupIrefFor(outputIref(before, !exponential), chip.maxIref, exponential));
    const rampMs = rampMsOf(chip.wanted(first + RAMP_RATE), chip.wanted(first + STEP_TIME), before);
    const { registers } = nearestGradation({ rampMs }, iref);
    chip.stage(first + RAMP_RATE, registers[RAMP_RATE], RATE_BITS);
    chip.stage(first + STEP_TIME, registers[STEP_TIME]);
    chip.stage(first + IREF_GRP, iref);
  }
}
