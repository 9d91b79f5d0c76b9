/** Loops that turn levels into shares of current, and those into duty and gain registers. */
import {
  CURVE_SIZE,
  LEAST_DUTY,
  LONGEST_RUN,
  ONE,
  RUN_COUNT,
  RUN_DEEP,
  RUN_DUTY_AT,
  RUN_FIRST,
  RUN_GAIN_AT,
  RUN_SIZE,
  RUN_STEP,
  RUN_TOP_DUTY,
  RUN_TOP_GAIN,
} from "./formats.js";
import { refuse } from "./refuse.js";

/** From this duty up a step is under 1.6 %, so the gain stays put and a change costs one byte. */
const FINE_DUTY = 64;
const LARGEST_SUM = 0x7fffffff;

/** Refuses a stretch that is longer than a run, or does not lie within `length`. */
function checkStretch(at: number, count: number, length: number): void {
  if (at < 0 || count < 0 || count > LONGEST_RUN || at + count > length) refuse();
}

function checkRun(runs: Int32Array, run: number, channelCount: number): void {
  checkStretch(runs[run + RUN_FIRST], runs[run + RUN_COUNT], channelCount);
  const topDuty = runs[run + RUN_TOP_DUTY];
  if (topDuty < 1 || topDuty > 255 || runs[run + RUN_TOP_GAIN] >>> 0 > 255) refuse();
}

/** Applies the master and the curve. Returns about how many microamps the shares ask for. */
export function applyCurve(
  shares: Int32Array,
  levels: Uint16Array,
  runs: Int32Array,
  curve: Int32Array,
  master: number,
): number {
  if (curve.length < CURVE_SIZE || master >>> 0 > ONE || runs.length % RUN_SIZE !== 0) refuse();
  let microamps = 0;
  for (let run = 0; run < runs.length; run += RUN_SIZE) {
    checkRun(runs, run, Math.min(shares.length, levels.length));
    let sum = 0;
    for (let i = runs[run + RUN_FIRST], end = i + runs[run + RUN_COUNT]; i < end; i++) {
      const level = (levels[i] * master + ONE - 1) >> 15;
      const place = level + (level >> 15);
      const base = curve[place >> 8];
      const share = base + (((curve[(place >> 8) + 1] - base) * (place & 0xff)) >> 8);
      shares[i] = share === 0 && level > 0 ? 1 : share;
      sum += share;
    }
    microamps += ((sum >> 10) * ((runs[run + RUN_TOP_GAIN] * runs[run + RUN_STEP]) >> 4)) >> 10;
  }
  return microamps & LARGEST_SUM;
}

/** `gain << 8 | duty` for a share under FINE_DUTY: the least gain that will do, so the duty is at its finest. */
function deepSetting(share: number, topGain: number, topDuty: number): number {
  const product = (share * topGain + 0x800) >> 12;
  if (product <= topDuty) return 0x100 | product;
  const gain = ((product + topDuty - 1) / topDuty) | 0;
  const duty = ((product + (gain >> 1)) / gain) | 0;
  // Rounding must not cross into a neighbouring range, or light would fall as the level rises.
  if (gain * duty < (gain - 1) * topDuty) return ((gain - 1) << 8) | topDuty;
  if (gain * duty > topGain * FINE_DUTY) return (topGain << 8) | FINE_DUTY;
  return (gain << 8) | duty;
}

/**
 * Scales the shares of runs `from` to `to - 1` and writes their registers. A share that is too small to give
 * light gets `faintDuty`. Returns the mean current in microamps, rounded up.
 */
export function writeDutyAndGain(
  registers: Uint8Array,
  shares: Int32Array,
  runs: Int32Array,
  from: number,
  to: number,
  scale: number,
  faintDuty: number,
): number {
  if (from < 0 || to * RUN_SIZE > runs.length || scale >>> 0 > ONE || faintDuty >>> 0 > 255) refuse();
  let microamps = 0;
  for (let run = from * RUN_SIZE; run < to * RUN_SIZE; run += RUN_SIZE) {
    checkRun(runs, run, shares.length);
    const count = runs[run + RUN_COUNT];
    const first = runs[run + RUN_FIRST];
    const dutyAt = runs[run + RUN_DUTY_AT];
    const gainAt = runs[run + RUN_GAIN_AT];
    const topDuty = runs[run + RUN_TOP_DUTY];
    const topGain = runs[run + RUN_TOP_GAIN];
    const deep = runs[run + RUN_DEEP] !== 0;
    checkStretch(dutyAt, count, registers.length);
    checkStretch(gainAt, count, registers.length);
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const asked = shares[first + i];
      const share = scale < ONE ? ((asked >> 4) * scale) >> 11 : asked;
      let gain = topGain;
      let duty = (share + 0x800) >> 12;
      if (duty > topDuty) duty = topDuty;
      else if (deep && share < FINE_DUTY << 12) {
        const setting = deepSetting(share, topGain, topDuty);
        gain = setting >> 8;
        duty = setting & 0xff;
      }
      if (duty < LEAST_DUTY) duty = asked > 0 ? faintDuty : 0;
      registers[dutyAt + i] = duty;
      // A dark channel keeps its gain, which saves a write.
      if (duty > 0) registers[gainAt + i] = gain;
      sum += duty * gain;
    }
    microamps += (((sum + 15) >> 4) * runs[run + RUN_STEP] + 255) >> 8;
  }
  return microamps & LARGEST_SUM;
}

/** A bit for each of `count` registers from `at`, 24 at most, that is not 0. */
export function litMask(registers: Uint8Array, at: number, count: number): number {
  checkStretch(at, count, registers.length);
  let mask = 0;
  for (let i = 0; i < count; i++) if (registers[at + i] !== 0) mask |= 1 << i;
  return mask;
}
