/** Loops that turn levels into shares of current, and those into duty and gain registers. */
import {
  CURVE_SIZE,
  LEAST_DUTY,
  MAX_SEGMENT_CHANNELS,
  ONE,
  SEGMENT_CHANNEL_COUNT,
  SEGMENT_DEEP_DIMMING,
  SEGMENT_DUTY_OFFSET,
  SEGMENT_FIRST_CHANNEL,
  SEGMENT_GAIN_OFFSET,
  SEGMENT_SIZE,
  SEGMENT_GAIN_STEP,
  SEGMENT_MAX_DUTY,
  SEGMENT_MAX_GAIN,
} from "./formats.js";
import { refuse } from "./refuse.js";

/** From this duty up a step is under 1.6 %, so the gain stays put and a change costs one byte. */
const FINE_DUTY = 64;
const LARGEST_SUM = 0x7fffffff;

/** Refuses a range that is longer than a segment may be, or does not lie within `length`. */
function checkRange(at: number, count: number, length: number): void {
  if (at < 0 || count < 0 || count > MAX_SEGMENT_CHANNELS || at + count > length) refuse();
}

function checkSegment(segments: Int32Array, row: number, channelCount: number): void {
  checkRange(segments[row + SEGMENT_FIRST_CHANNEL], segments[row + SEGMENT_CHANNEL_COUNT], channelCount);
  const maxDuty = segments[row + SEGMENT_MAX_DUTY];
  if (maxDuty < 1 || maxDuty > 255 || segments[row + SEGMENT_MAX_GAIN] >>> 0 > 255) refuse();
}

/** Fills `shares` from `levels`, through the master and the curve. Returns about how many microamps they ask for. */
export function applyCurve(
  shares: Int32Array,
  levels: Uint16Array,
  segments: Int32Array,
  curve: Int32Array,
  master: number,
): number {
  if (curve.length < CURVE_SIZE || master >>> 0 > ONE || segments.length % SEGMENT_SIZE !== 0) refuse();
  let microamps = 0;
  for (let row = 0; row < segments.length; row += SEGMENT_SIZE) {
    checkSegment(segments, row, Math.min(shares.length, levels.length));
    let sum = 0;
    const first = segments[row + SEGMENT_FIRST_CHANNEL];
    for (let i = first, end = first + segments[row + SEGMENT_CHANNEL_COUNT]; i < end; i++) {
      const level = (levels[i] * master + ONE - 1) >> 15;
      const position = level + (level >> 15);
      const base = curve[position >> 8];
      const share = base + (((curve[(position >> 8) + 1] - base) * (position & 0xff)) >> 8);
      shares[i] = share === 0 && level > 0 ? 1 : share;
      sum += share;
    }
    const fullMicroamps = (segments[row + SEGMENT_MAX_GAIN] * segments[row + SEGMENT_GAIN_STEP]) >> 4;
    microamps += ((sum >> 10) * fullMicroamps) >> 10;
  }
  return microamps & LARGEST_SUM;
}

/**
 * The registers for a share below FINE_DUTY, as `gain << 8 | duty`. It takes the lowest gain that can give the
 * share, because the duty then has the finest steps.
 */
function deepGainAndDuty(share: number, maxGain: number, maxDuty: number): number {
  const product = (share * maxGain + 0x800) >> 12;
  if (product <= maxDuty) return 0x100 | product;
  const gain = ((product + maxDuty - 1) / maxDuty) | 0;
  const duty = ((product + (gain >> 1)) / gain) | 0;
  // Rounding must not cross into a neighbouring range, or light would fall as the level rises.
  if (gain * duty < (gain - 1) * maxDuty) return ((gain - 1) << 8) | maxDuty;
  if (gain * duty > maxGain * FINE_DUTY) return (maxGain << 8) | FINE_DUTY;
  return (gain << 8) | duty;
}

/**
 * Scales the shares of segments `from` to `to - 1` and writes their registers. A share that is too small to give
 * light gets `faintDuty`. Returns the mean current in microamps, rounded up.
 */
export function writeDutyAndGain(
  registers: Uint8Array,
  shares: Int32Array,
  segments: Int32Array,
  from: number,
  to: number,
  scale: number,
  faintDuty: number,
): number {
  if (from < 0 || to * SEGMENT_SIZE > segments.length || scale >>> 0 > ONE || faintDuty >>> 0 > 255) refuse();
  let microamps = 0;
  for (let row = from * SEGMENT_SIZE; row < to * SEGMENT_SIZE; row += SEGMENT_SIZE) {
    checkSegment(segments, row, shares.length);
    const count = segments[row + SEGMENT_CHANNEL_COUNT];
    const first = segments[row + SEGMENT_FIRST_CHANNEL];
    const dutyOffset = segments[row + SEGMENT_DUTY_OFFSET];
    const gainOffset = segments[row + SEGMENT_GAIN_OFFSET];
    const maxDuty = segments[row + SEGMENT_MAX_DUTY];
    const maxGain = segments[row + SEGMENT_MAX_GAIN];
    const deep = segments[row + SEGMENT_DEEP_DIMMING] !== 0;
    checkRange(dutyOffset, count, registers.length);
    checkRange(gainOffset, count, registers.length);
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const asked = shares[first + i];
      const share = scale < ONE ? ((asked >> 4) * scale) >> 11 : asked;
      let gain = maxGain;
      let duty = (share + 0x800) >> 12;
      if (duty > maxDuty) duty = maxDuty;
      else if (deep && share < FINE_DUTY << 12) {
        const setting = deepGainAndDuty(share, maxGain, maxDuty);
        gain = setting >> 8;
        duty = setting & 0xff;
      }
      if (duty < LEAST_DUTY) duty = asked > 0 ? faintDuty : 0;
      registers[dutyOffset + i] = duty;
      // A dark channel keeps its gain, which saves a write.
      if (duty > 0) registers[gainOffset + i] = gain;
      sum += duty * gain;
    }
    microamps += (((sum + 15) >> 4) * segments[row + SEGMENT_GAIN_STEP] + 255) >> 8;
  }
  return microamps & LARGEST_SUM;
}

/** A bit for each of `count` registers from `at`, 24 at most, that is not 0. */
export function litMask(registers: Uint8Array, at: number, count: number): number {
  checkRange(at, count, registers.length);
  let mask = 0;
  for (let i = 0; i < count; i++) if (registers[at + i] !== 0) mask |= 1 << i;
  return mask;
}
