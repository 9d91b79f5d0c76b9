/** The level that a packed value, or a stream's colour, gives each channel of an LED. */
import {
  COLOR,
  FULL,
  OWN_WHITE,
  PLAIN,
  RGBW_RED,
  RGBW_WHITE,
  WHITES_UNIT,
  WHOLE,
  ONE,
  RGB_WIDTH,
} from "./formats.js";
import {
  dimmedShare,
  isStraight,
  levelInLed,
  levelOfShare,
  partOfShare,
  partOfTop,
  shareAt,
} from "./led-shares.js";

/**
 * The level that a primary of a streamed RGBW LED still needs once the white channel is at `white`. Currents add up and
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

/** The share that a colour's red (0), green (1) or blue (2) has on an RGB LED. */
function primaryShare(packed: number, primary: number, curve: Int32Array): number {
  const top = plainLevel(packed);
  const part = partOfTop(curve, primaryLevel(packed, primary), top, RGB_WIDTH, FULL);
  return Math.max(0, Math.min(WHOLE, partOfShare(dimmedShare(curve, top, ONE), part)));
}

/** An RGBW LED gives the currents of an RGB one, but that the part which all three have in common is white. */
function levelBesideWhite(packed: number, role: number, curve: Int32Array): number {
  const red = primaryShare(packed, 0, curve);
  const green = primaryShare(packed, 1, curve);
  const blue = primaryShare(packed, 2, curve);
  const white = Math.min(red, green, blue);
  const topShare = Math.max(white, Math.max(red, green, blue) - white);
  const share = role === RGBW_WHITE ? white : primaryShare(packed, role - RGBW_RED, curve) - white;
  return levelInLed(curve, share, topShare, levelOfShare(curve, topShare), RGB_WIDTH + 1);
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
  if (white === 0 || isStraight(curve)) return role === RGBW_WHITE ? white : primary - white;
  if (white === plainLevel(packed)) return role === RGBW_WHITE ? white : 0;
  return levelBesideWhite(packed, role, curve);
}
