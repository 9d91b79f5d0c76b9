/**
 * Tunable-white LEDs, which have a cold and a warm channel. What a colour temperature gives each depends on the LED's
 * "white range": the temperatures of its two channels. A rig that has such LEDs keeps a range for each channel after the
 * end of the curve, where every call of `paint` finds it and no other rig pays for it.
 */
import { plainLevel, primaryLevel, whitesOf } from "./channel-levels.js";
import { CHANNEL_MASK, COLD_SLOT, COLOR, CURVE_SIZE, LEAST_KELVIN, ONE, WARM_SLOT } from "./formats.js";

/** The eye sees steps of reciprocal temperature as even, and mixed light moves in them too. This is in 32nds of a mired. */
const warmthOf = (kelvin: number): number => (32_000_000 / kelvin) | 0;

/** How far the red of `warmwhite` lies above its blue. A colour that leans as far gets the warm channel alone. */
const WARMEST_LEAN = 85 * 257;

export function packWhiteRange(warmKelvin: number, coldKelvin: number): number {
  return (warmthOf(warmKelvin) << 16) | warmthOf(coldKelvin);
}

/** Gives the range to each slot's channel that has none yet. */
export function fillWhiteRange(curve: Int32Array, slots: Uint16Array, range: number): void {
  for (let i = 0; i < slots.length; i++) {
    const at = CURVE_SIZE + (slots[i] & CHANNEL_MASK);
    if (curve[at] === 0) curve[at] = range;
  }
}

/** It is 0 unless the slot belongs to a tunable-white LED. */
export function whiteRangeOfSlot(slot: number, curve: Int32Array): number {
  const kind = slot & ~CHANNEL_MASK;
  return kind === COLD_SLOT || kind === WARM_SLOT ? (curve[CURVE_SIZE + (slot & CHANNEL_MASK)] ?? 0) : 0;
}

/** The cold channel's part of the light, from 0 to ONE. */
function coldPart(packed: number, range: number): number {
  if (packed < COLOR) return ONE >> 1;
  const kelvin = whitesOf(packed);
  if (kelvin >= LEAST_KELVIN) {
    const warmth = warmthOf(kelvin);
    const warmest = range >>> 16;
    const coldest = range & 0xffff;
    if (warmth >= warmest) return 0;
    return warmth <= coldest ? ONE : (((warmest - warmth) << 15) / (warmest - coldest)) | 0;
  }
  // Any other colour is as much colder than an even mix as it is more blue than red.
  const lean = primaryLevel(packed, 2) - primaryLevel(packed, 0);
  const fullLean = ((plainLevel(packed) * WARMEST_LEAN) >> 16) + 1;
  return Math.max(0, Math.min(ONE, (ONE >> 1) + (((lean << 14) / fullLean) | 0)));
}

/** The level of a slot of a tunable-white LED. The two levels add up to that of a plain LED. */
export function tunableLevel(packed: number, range: number, slot: number): number {
  const level = plainLevel(packed);
  const cold = (level * coldPart(packed, range) + (ONE >> 1)) >> 15;
  return (slot & ~CHANNEL_MASK) === COLD_SLOT ? cold : level - cold;
}
