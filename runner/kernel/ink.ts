/** What an ink or a stream's colour gives each channel of an LED. */
import { COLOR, FULL, PLAIN, RGBW_RED, RGBW_WHITE } from "./formats.js";

function shareAt(curve: Int32Array, level: number): number {
  const place = level + (level >> 15);
  const base = curve[place >> 8];
  return (base + (((curve[(place >> 8) + 1] - base) * (place & 0xff)) >> 8)) | 0;
}

/** The level that leaves out the light which an RGBW LED's white gives. Light adds up; levels do not. */
export function lessWhite(level: number, white: number, curve: Int32Array): number {
  if (white === 0) return level;
  if (level <= white) return 0;
  const rest = (shareAt(curve, level) - shareAt(curve, white)) | 0;
  let found = 0;
  for (let bit = 0x8000; bit > 0; bit >>= 1) if (shareAt(curve, found | bit) <= rest) found |= bit;
  return found;
}

/** A colour's red (0), green (1) or blue (2), as a level. */
export function primaryLevel(ink: number, primary: number): number {
  return ((ink >> (16 - 8 * primary)) & 0xff) * 257;
}

/** A level, or a colour's brightest part. */
export function plainLevel(ink: number): number {
  return ink < COLOR
    ? ink & FULL
    : Math.max(primaryLevel(ink, 0), primaryLevel(ink, 1), primaryLevel(ink, 2));
}

/** An ink's level for a role. An RGBW LED moves a colour's grey to its white. */
export function inkLevel(ink: number, role: number, curve: Int32Array): number {
  if (role === PLAIN) return plainLevel(ink);
  if (ink < COLOR) return role >= RGBW_RED && role !== RGBW_WHITE ? 0 : ink & FULL;
  const white =
    role < RGBW_RED ? 0 : Math.min(primaryLevel(ink, 0), primaryLevel(ink, 1), primaryLevel(ink, 2));
  return role === RGBW_WHITE ? white : lessWhite(primaryLevel(ink, (role - 1) % 3), white, curve);
}
