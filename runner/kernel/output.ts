/** Loops that turn levels into shares of current, and those into duty and gain registers. */
import {
  CURVE_SIZE,
  FULL,
  LEAST_DUTY,
  MAX_SEGMENT_CHANNELS,
  MAY_GO_OUT,
  ONE,
  RGB_WIDTH,
  RUN_BALANCES,
  RUN_CHANNELS,
  RUN_LED_COUNT,
  RUN_SIZE,
  RUN_WIDTH,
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
import { dimmedShare, isStraight, partOfShare, partOfTop, topLevel } from "./led-shares.js";
import { refuse } from "./refuse.js";
import { checkRuns } from "./runs.js";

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

/** A level under its channel's white balance. It is rounded up, so that dim light stays lit. */
function balancedLevel(level: number, balance: number): number {
  return (Math.imul(level, balance) + FULL) >>> 16;
}

/** Writes the shares of the LED that lies `offset` channels on from the first of its run. */
function curveLed(
  shares: Int32Array,
  levels: Uint16Array,
  runs: Uint16Array,
  row: number,
  offset: number,
  curve: Int32Array,
  master: number,
): void {
  const width = runs[row + RUN_WIDTH];
  const top = topLevel(levels, runs, row, offset);
  const topShare = dimmedShare(curve, top, master);
  const isUndimmed = width === 1 || (width >= RGB_WIDTH && top === FULL && master === ONE);
  const isByChannel = isUndimmed || isStraight(curve);
  // The first pass finds the largest part, which a white balance can move away from the top level.
  for (let pass = isUndimmed ? 1 : 0, largestPart = 0; pass < 2; pass++)
    for (let i = 0; i < width; i++) {
      const channel = runs[row + RUN_CHANNELS + i] + offset;
      const balance = runs[row + RUN_BALANCES + i];
      const level = levels[channel];
      const part = isUndimmed ? 0 : partOfTop(curve, level, top, width, balance);
      if (pass === 0) largestPart = Math.max(largestPart, part);
      else if (level === 0 || balance === 0 || topShare === 0) shares[channel] = 0;
      else {
        const share = isByChannel
          ? dimmedShare(curve, balancedLevel(level, balance), master)
          : partOfShare(topShare, part);
        shares[channel] = part < largestPart >> 1 ? share | MAY_GO_OUT : share || 1;
      }
    }
}

/** About how many microamps the shares of the first `count` segments ask for. */
function askedMicroamps(shares: Int32Array, segments: Int32Array, count: number): number {
  let microamps = 0;
  for (let row = 0; row < count * SEGMENT_SIZE; row += SEGMENT_SIZE) {
    const first = segments[row + SEGMENT_FIRST_CHANNEL];
    checkRange(first, segments[row + SEGMENT_CHANNEL_COUNT], shares.length);
    let sum = 0;
    for (let i = first, end = first + segments[row + SEGMENT_CHANNEL_COUNT]; i < end; i++) sum += shares[i];
    const fullMicroamps = Math.imul(segments[row + SEGMENT_MAX_GAIN], segments[row + SEGMENT_GAIN_STEP]) >> 4;
    microamps += (((sum & ~MAY_GO_OUT) >> 10) * fullMicroamps) >> 10;
  }
  return microamps & LARGEST_SUM;
}

/**
 * Fills `shares` from `levels`, through the white balance, the master and the curve. Returns about how many microamps
 * the first `segmentCount` segments ask for.
 */
export function applyCurve(
  shares: Int32Array,
  levels: Uint16Array,
  runs: Uint16Array,
  curve: Int32Array,
  master: number,
  segments: Int32Array,
  segmentCount: number,
): number {
  if (curve.length < CURVE_SIZE || master >>> 0 > ONE) refuse();
  if (segmentCount < 0 || segmentCount * SEGMENT_SIZE > segments.length) refuse();
  checkRuns(runs, Math.min(shares.length, levels.length));
  for (let row = 0; row < runs.length; row += RUN_SIZE) {
    const width = runs[row + RUN_WIDTH];
    for (let offset = 0, end = width * runs[row + RUN_LED_COUNT]; offset < end; offset += width)
      curveLed(shares, levels, runs, row, offset, curve, master);
  }
  return askedMicroamps(shares, segments, segmentCount);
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
 * light gets `faintDuty`, unless it may go out and is nearer to dark. Returns the mean current in microamps, rounded up.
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
    // A chip that only switches its pins has no least light, and keeps every channel that is above 0.
    const goesOutBelow = segments[row + SEGMENT_GAIN_STEP] === 0 ? 0 : LEAST_DUTY >> 1;
    checkRange(dutyOffset, count, registers.length);
    checkRange(gainOffset, count, registers.length);
    let sum = 0;
    for (let i = count - 1; i >= 0; i--) {
      const asked = shares[first + i];
      const unscaled = asked & ~MAY_GO_OUT;
      const share = scale < ONE ? ((unscaled >> 4) * scale) >> 11 : unscaled;
      let gain = maxGain;
      let duty = (share + 0x800) >> 12;
      if (duty > maxDuty) duty = maxDuty;
      else if (deep && share < FINE_DUTY << 12) {
        const setting = deepGainAndDuty(share, maxGain, maxDuty);
        gain = setting >> 8;
        duty = setting & 0xff;
      }
      if (duty < LEAST_DUTY)
        duty = asked === 0 || (asked & MAY_GO_OUT && duty < goesOutBelow) ? 0 : faintDuty;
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
