/** The loop that paints one cue. */
import {
  CHANNEL_MASK,
  CLEAR,
  COLOR,
  EVEN,
  FLICKER,
  FULL,
  PLAIN,
  RAINBOW,
  RGB_RED,
  RGBW_RED,
  RGBW_WHITE,
  ROLE_SHIFT,
  STARTS_LED,
} from "./formats.js";
import { refuse } from "./refuse.js";
import { primaryWeight, weigh } from "./shapes.js";

/** An ink's level for a role. A plain LED takes a colour's brightest part; an RGBW LED moves its grey to white. */
export function inkLevel(ink: number, role: number): number {
  if (ink < COLOR) return role >= RGBW_RED && role !== RGBW_WHITE ? 0 : ink & FULL;
  const red = (ink >> 16) & 0xff;
  const green = (ink >> 8) & 0xff;
  const blue = ink & 0xff;
  if (role === PLAIN) return Math.max(red, green, blue) * 257;
  const grey = role >= RGBW_RED ? Math.min(red, green, blue) : 0;
  if (role === RGBW_WHITE) return grey * 257;
  return (((ink >> (16 - 8 * ((role - 1) % 3))) & 0xff) - grey) * 257;
}

/** Gives each slot a level between `low` and `high`, as the shape weighs its LED. */
export function paint(
  levels: Uint16Array,
  slots: Uint16Array,
  high: number,
  low: number,
  opacity: number,
  shape: number,
  a: number,
  b: number,
): void {
  if (shape < EVEN || shape > FLICKER) refuse();
  for (let i = 0, led = 0, ledWeight = 0; i < slots.length; i++) {
    const slot = slots[i];
    if (slot & STARTS_LED) ledWeight = weigh(shape, led++, a, b);
    const channel = slot & CHANNEL_MASK;
    if (channel >= levels.length) continue;

    const role = (slot >> ROLE_SHIFT) & 7;
    let weight = ledWeight;
    let highRole = role;
    if (shape === RAINBOW) {
      // A plain LED follows the red part, and white stays low.
      const primary = role === PLAIN ? 0 : (role - 1) % 3;
      weight = role === RGBW_WHITE ? 0 : primaryWeight(ledWeight, primary);
      if (role !== PLAIN) highRole = RGB_RED + primary;
    }
    const below = levels[channel];
    const floor = low === CLEAR ? below : inkLevel(low, role);
    const level = floor + (((inkLevel(high, highRole) - floor) * weight) >> 15);
    levels[channel] = below + (((level - below) * opacity) >> 15);
  }
}
