/** The level that a packed value, or a stream's colour, gives each channel of an LED. */
import { COLOR, FULL, OWN_WHITE, PLAIN, RGBW_RED, RGBW_WHITE, WHITES_UNIT } from "./formats.js";

/** Interpolates in the curve. Adding the level's top bit makes FULL land on the entry for full current. */
function shareAt(curve: Int32Array, level: number): number {
  const position = level + (level >> 15);
  const base = curve[position >> 8];
  return (base + (((curve[(position >> 8) + 1] - base) * (position & 0xff)) >> 8)) | 0;
}

/**
 * The level that a primary of an RGBW LED still needs once the white channel is at `white`. Currents add up and
 * levels do not, so this subtracts the shares, and finds the level for the rest by a binary search of the curve.
 */
export function subtractWhite(level: number, white: number, curve: Int32Array): number {
  if (white === 0) return level;
  if (level <= white) return 0;
  const rest = (shareAt(curve, level) - shareAt(curve, white)) | 0;
  let found = 0;
  for (let bit = 0x8000; bit > 0; bit >>= 1) if (shareAt(curve, found | bit) <= rest) found |= bit;
  return found;
}

/** A colour's red (0), green (1) or blue (2), as a level. */
export function primaryLevel(packed: number, primary: number): number {
  return ((packed >> (16 - 8 * primary)) & 0xff) * 257;
}

/** The part of a packed value that is for white channels, as formats.ts describes it. */
export function whitesOf(packed: number): number {
  return packed < WHITES_UNIT ? 0 : (packed / WHITES_UNIT) | 0;
}

/** The level that `#rrggbbww` gives a white channel, or -1 for any other value. */
export function ownWhiteLevel(packed: number): number {
  const whites = whitesOf(packed);
  return (whites & ~0xff) === OWN_WHITE ? (whites & 0xff) * 257 : -1;
}

/** The level for a single-colour LED, which shows a colour's brightest part. */
export function plainLevel(packed: number): number {
  if (packed < COLOR) return packed & FULL;
  return Math.max(
    primaryLevel(packed, 0),
    primaryLevel(packed, 1),
    primaryLevel(packed, 2),
    ownWhiteLevel(packed),
  );
}

/** The level for a channel of that role. An RGBW LED shows a level, or a colour's grey part, on its white channel. */
export function levelForRole(packed: number, role: number, curve: Int32Array): number {
  if (role === PLAIN) return plainLevel(packed);
  if (packed < COLOR) return role >= RGBW_RED && role !== RGBW_WHITE ? 0 : packed & FULL;
  const primary = primaryLevel(packed, (role - 1) % 3);
  if (role < RGBW_RED) return primary;
  const ownWhite = ownWhiteLevel(packed);
  if (ownWhite >= 0) return role === RGBW_WHITE ? ownWhite : primary;
  const white = Math.min(primaryLevel(packed, 0), primaryLevel(packed, 1), primaryLevel(packed, 2));
  return role === RGBW_WHITE ? white : subtractWhite(primary, white, curve);
}
