/** The loop that paints one cue. */
import {
  CHANNEL_MASK,
  CLEAR,
  CURVE_SIZE,
  PLAIN,
  RGB_RED,
  RGBW_WHITE,
  ROLE_MASK,
  ROLE_SHIFT,
  STARTS_LED,
} from "./formats.js";
import { levelForRole } from "./channel-levels.js";
import { refuse } from "./refuse.js";
import { type PaintParameters, primaryWeight, shapes } from "./shapes.js";

/**
 * Gives each slot's channel a level between `low` and `high`, by the weight that the shape gives its LED at
 * `progress`. That level is blended over the one that is in `levels` already, by `opacity`.
 */
export function paint(
  levels: Uint16Array,
  slots: Uint16Array,
  curve: Int32Array,
  parameters: PaintParameters,
  shapeIndex: number,
  progress: number,
  opacity: number,
): void {
  if (shapeIndex < 0 || shapeIndex >= shapes.length || curve.length < CURVE_SIZE) refuse();
  const shape = shapes[shapeIndex];
  const { high, low = 0 } = parameters;
  for (let i = 0, led = 0, ledWeight = 0; i < slots.length; i++) {
    const slot = slots[i];
    if (slot & STARTS_LED) ledWeight = shape.weight(led++, progress, parameters);
    const channel = slot & CHANNEL_MASK;
    if (channel >= levels.length) continue;

    const role = (slot >> ROLE_SHIFT) & ROLE_MASK;
    let weight = ledWeight;
    let highRole = role;
    if (shape.givesHue) {
      // A single-colour LED follows the red part, and a white channel stays low.
      const primary = role === PLAIN ? 0 : (role - 1) % 3;
      weight = role === RGBW_WHITE ? 0 : primaryWeight(ledWeight, primary);
      if (role !== PLAIN) highRole = RGB_RED + primary;
    }
    const below = levels[channel];
    const lowLevel = low === CLEAR ? below : levelForRole(low, role, curve);
    const level = lowLevel + (((levelForRole(high, highRole, curve) - lowLevel) * weight) >> 15);
    levels[channel] = below + (((level - below) * opacity) >> 15);
  }
}
