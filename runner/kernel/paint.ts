/** The loop that paints one cue. */
import {
  CHANNEL_MASK,
  CLEAR,
  CURVE_SIZE,
  EVEN,
  FLICKER,
  PLAIN,
  RAINBOW,
  RGB_RED,
  RGBW_WHITE,
  ROLE_SHIFT,
  STARTS_LED,
} from "./formats.js";
import { inkLevel } from "./ink.js";
import { refuse } from "./refuse.js";
import { primaryWeight, weigh } from "./shapes.js";

/** Gives each slot a level between `low` and `high`, as the shape weighs its LED. */
export function paint(
  levels: Uint16Array,
  slots: Uint16Array,
  curve: Int32Array,
  high: number,
  low: number,
  opacity: number,
  shape: number,
  a: number,
  b: number,
): void {
  if (shape < EVEN || shape > FLICKER || curve.length < CURVE_SIZE) refuse();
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
    const floor = low === CLEAR ? below : inkLevel(low, role, curve);
    const level = floor + (((inkLevel(high, highRole, curve) - floor) * weight) >> 15);
    levels[channel] = below + (((level - below) * opacity) >> 15);
  }
}
