/** The nearest gradation that a chip can make (PCA9745B §7.2.8). */
import { clamp } from "../common/blink.js";
import { checkBoolean, checkInteger, checkRange } from "../common/check.js";

/** One cycle is: ramp up, hold on, ramp down, hold off. */
export interface GradationTimes {
  /** The time of each ramp; the chip cannot make them differ. */
  rampMs: number;
  /** Both ramps are there by default. */
  rampUp?: boolean;
  rampDown?: boolean;
  /** The chip has 0, 250, 500, 750, 1000, 2000, 4000 and 6000. The default is 0. */
  holdOnMs?: number;
  holdOffMs?: number;
  /** The share by which the ramp time may be off, if that buys finer steps. The default, 0, gives the nearest time. */
  tolerance?: number;
  /** False plays one cycle. The default is true. */
  repeat?: boolean;
}

export interface Gradation {
  /** What the chip will really do, if its oscillator is true. */
  readonly rampMs: number;
  readonly holdOnMs: number;
  readonly holdOffMs: number;
  readonly periodMs: number;
  /** How many times the current changes in a ramp. */
  readonly steps: number;
  /** False if a wished time lies outside the range, which depends on the final current. */
  readonly reachable: boolean;
  readonly minRampMs: number;
  readonly maxRampMs: number;
  /** For a group's RAMP_RATE, STEP_TIME, HOLD_CNTL and IREF_GRP. */
  readonly registers: readonly [number, number, number, number];
}

const HOLDS_MS: readonly number[] = Object.freeze([0, 250, 500, 750, 1000, 2000, 4000, 6000]);
export const MAX_HOLD_MS = 6000;

const FAST_CYCLE_MS = 0.5;
const SLOW_CYCLE_MS = 8;
const SLOW_CYCLE = 0x40;
/** The bits of RAMP_RATE that hold the rate, and of STEP_TIME that hold the cycles. */
export const RATE_BITS = 0x3f;
/** The highest ramp rate, and the most cycles in a step. */
const MAX_FACTOR = 64;

interface Ramp {
  rate: number;
  steps: number;
  stepTime: number;
  ms: number;
}

function rampAt(rate: number, steps: number, wishedMs: number): Ramp {
  const stepMs = wishedMs / (steps + 1);
  // The fast cycle reaches 32 ms, and the slow one's next step is 40 ms.
  const slow = stepMs > 36;
  const cycleMs = slow ? SLOW_CYCLE_MS : FAST_CYCLE_MS;
  const cycles = clamp(Math.round(stepMs / cycleMs), 1, MAX_FACTOR);
  return {
    rate,
    steps,
    stepTime: (slow ? SLOW_CYCLE : 0) | (cycles - 1),
    ms: (steps + 1) * cycles * cycleMs,
  };
}

/** Tries the finest steps first, and keeps them unless coarser ones come nearer. */
function nearestRamp(wishedMs: number, iref: number, tolerance: number): Ramp {
  let best = rampAt(1, iref, wishedMs);
  for (let rate = 2, tried = iref; rate <= MAX_FACTOR; rate++) {
    const miss = Math.abs(best.ms - wishedMs);
    if (miss <= tolerance * wishedMs) break;
    const steps = Math.ceil(iref / rate);
    if (steps === tried) continue;
    tried = steps;
    const ramp = rampAt(rate, steps, wishedMs);
    if (Math.abs(ramp.ms - wishedMs) < miss) best = ramp;
  }
  return best;
}

/** The time of a ramp with these values of RAMP_RATE, STEP_TIME and IREF_GRP. */
export function rampMsOf(rampRate: number, stepTime: number, iref: number): number {
  const steps = Math.ceil(iref / ((rampRate & RATE_BITS) + 1));
  return (steps + 1) * ((stepTime & RATE_BITS) + 1) * (stepTime & SLOW_CYCLE ? SLOW_CYCLE_MS : FAST_CYCLE_MS);
}

function nearestHold(wishedMs: number): number {
  const misses = HOLDS_MS.map((ms) => Math.abs(ms - wishedMs));
  return misses.indexOf(Math.min(...misses));
}

/** `iref` is the value for IREF_GRP, which on the linear curve is that of the final current. */
export function nearestGradation(wish: GradationTimes, iref: number): Gradation {
  checkInteger("iref", iref, 1, 255);
  const rampMs = checkRange("rampMs", wish.rampMs, 0);
  const up = checkBoolean("rampUp", wish.rampUp ?? true) && rampMs > 0;
  const down = checkBoolean("rampDown", wish.rampDown ?? true) && rampMs > 0;
  const holdOnMs = checkRange("holdOnMs", wish.holdOnMs ?? 0, 0);
  const holdOffMs = checkRange("holdOffMs", wish.holdOffMs ?? 0, 0);
  const ramp = nearestRamp(rampMs, iref, checkRange("tolerance", wish.tolerance ?? 0, 0, 1));
  const on = nearestHold(holdOnMs);
  const off = nearestHold(holdOffMs);
  const minRampMs = (Math.ceil(iref / MAX_FACTOR) + 1) * FAST_CYCLE_MS;
  const maxRampMs = (iref + 1) * MAX_FACTOR * SLOW_CYCLE_MS;
  // Only a ramp or a hold moves the current, and an enabled hold does so even at 0 s (PCA9955B figure 9).
  // So a fall with no rise needs hold on to reach the top, and a repeating rise needs hold off to get back down.
  const holdsOn = on > 0 || (down && !up);
  const holdsOff = off > 0 || (up && !down && checkBoolean("repeat", wish.repeat ?? true));
  const ramps = Number(up) + Number(down);
  return {
    rampMs: ramps ? ramp.ms : 0,
    holdOnMs: HOLDS_MS[on],
    holdOffMs: HOLDS_MS[off],
    periodMs: ramps * ramp.ms + HOLDS_MS[on] + HOLDS_MS[off],
    steps: ramp.steps,
    reachable:
      (!ramps || (rampMs >= minRampMs && rampMs <= maxRampMs)) &&
      Math.max(holdOnMs, holdOffMs) <= MAX_HOLD_MS,
    minRampMs,
    maxRampMs,
    registers: [
      (up ? 0x80 : 0) | (down ? 0x40 : 0) | (ramp.rate - 1),
      ramp.stepTime,
      (holdsOn ? 0x80 : 0) | (holdsOff ? 0x40 : 0) | (on << 3) | off,
      iref,
    ],
  };
}
