/** The loop that paints one cue. */
import { levelForRole } from "./channel-levels.js";
import {
  CHANNEL_MASK,
  CLEAR,
  COLOR,
  CURVE_SIZE,
  FULL,
  ONE,
  PLAIN,
  RGB_RED,
  RGBW_WHITE,
  ROLE_MASK,
  ROLE_SHIFT,
  STARTS_LED,
  TURN,
} from "./formats.js";
import {
  blendedLevel,
  blendedTunableLevel,
  type ColorBlend,
  findBlend,
  loopLength,
  packedAt,
} from "./gradient.js";
import { type Led, MOST_STOPS, paintDefaults, type PaintParameters, STOP_SIZE } from "./paint-parameters.js";
import { refuse } from "./refuse.js";
import { primaryWeight, type Shape, shapes } from "./shapes.js";
import { countLeds } from "./slots.js";
import { tunableLevel, whiteRangeOfSlot } from "./tunable-white.js";

/** An LED, and what it is to show. `from`, `to` and `amount` make its `high`. */
interface LedPaint extends Led, ColorBlend {
  /** From 0 for `low` to ONE for `high`, or a hue. */
  weight: number;
  isHue: boolean;
  /** How much of it `fill` leaves lit, from 0 to ONE. */
  lit: number;
}

function checkTables({ places, plane, results, palette }: PaintParameters, slots: Uint16Array): void {
  const least = (places ?? plane ?? results) ? 2 * countLeds(slots) : 0;
  if ((places?.length ?? least) < least || (plane?.length ?? least) < least) refuse();
  if ((results?.length ?? least) < least) refuse();
  const length = palette?.stops.length ?? 2 * STOP_SIZE;
  if (length < 2 * STOP_SIZE || length > MOST_STOPS * STOP_SIZE || length % STOP_SIZE !== 0) refuse();
}

/** Finds where the target's LED of that number lies, and its angle when the first LED is at `phase`. */
function locate(led: Led, number: number, phase: number, parameters: PaintParameters): void {
  const { places, plane, reverse, ledCount, spread = paintDefaults.spread } = parameters;
  const last = (ledCount - 1) | 0;
  const step = places ? places[number] : number;
  let distance = last > 0 ? Math.imul(number, 0xffffffff / last) >>> 16 : 0;
  if (places) distance = places[(places.length >> 1) + number];
  else if (plane) distance = FULL - plane[(plane.length >> 1) + number];
  led.index = reverse ? (last - step) | 0 : step;
  led.distance = reverse ? FULL - distance : distance;
  led.across = plane ? plane[number] : 0;
  // The waves are spread over one step more than the target has, so that on a ring they join up.
  const lagPerStep = ledCount > 0 ? ((Math.round(spread * ONE) << 9) / ledCount) | 0 : 0;
  const lag = places
    ? Math.imul(led.distance, Math.imul(lagPerStep, last) >> 8) >>> 8
    : Math.imul(led.index, lagPerStep);
  led.angle = ((phase - lag) & (TURN - 1)) >> 8;
}

/** Takes the LED's `high` from the palette. */
function applyPalette(led: LedPaint, shape: Shape, stops: Int32Array, lowIsClear: boolean): void {
  if (shape.laysPalette) return findBlend(led, stops, (led.distance + 1) >> 1);
  const position = led.isHue ? (((-led.weight & 0xffff) >> 1) * loopLength(stops)) >> 15 : led.weight;
  findBlend(led, stops, position);
  // With nothing for `low`, the start of the palette gives way to what lies below.
  led.weight = lowIsClear && !led.isHue ? Math.min(ONE, 4 * position) : ONE;
  led.isHue = false;
}

function chooseColor(
  led: LedPaint,
  number: number,
  shape: Shape,
  progress: number,
  parameters: PaintParameters,
): void {
  const { high, low, palette, results, filled = paintDefaults.filled } = parameters;
  led.lit = Math.max(0, Math.min(256, (filled - (led.index << 8)) | 0)) << 7;
  led.amount = 0;
  led.isHue = !results && shape.givesHue === true;
  if (results && results[2 * number] >= COLOR) {
    led.from = packedAt(results, 2 * number);
    led.weight = ONE;
    return;
  }
  led.from = high;
  led.weight = results
    ? Math.max(0, Math.min(ONE, results[2 * number]))
    : shape.weight(led, progress, parameters);
  if (palette) applyPalette(led, shape, palette.stops, low === CLEAR);
}

/** It rounds up, as the master does, so that dim light stays lit. */
const dimmed = (level: number, scale: number): number => (level * scale + ONE - 1) >> 15;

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
  const { high, low = 0, level: fraction = paintDefaults.level } = parameters;
  const scale = Math.round(fraction * ONE);
  if (shapeIndex < 0 || shapeIndex >= shapes.length || curve.length < CURVE_SIZE || scale >>> 0 > ONE)
    refuse();
  checkTables(parameters, slots);
  const shape = shapes[shapeIndex];
  const isHue = shape.givesHue === true;
  const led = {
    index: 0,
    angle: 0,
    distance: 0,
    across: 0,
    from: high,
    to: 0,
    amount: 0,
    weight: 0,
    isHue,
    lit: ONE,
  };
  for (let i = 0, number = 0; i < slots.length; i++) {
    const slot = slots[i];
    if (slot & STARTS_LED) {
      locate(led, number, progress, parameters);
      chooseColor(led, number++, shape, progress, parameters);
    }
    const channel = slot & CHANNEL_MASK;
    if (channel >= levels.length) continue;

    const range = whiteRangeOfSlot(slot, curve);
    const role = range ? PLAIN : (slot >> ROLE_SHIFT) & ROLE_MASK;
    let { weight } = led;
    let highRole = role;
    if (led.isHue) {
      // A single-colour LED follows the red part, and a white channel stays low.
      const primary = role === PLAIN ? 0 : (role - 1) % 3;
      weight = role === RGBW_WHITE ? 0 : primaryWeight(weight, primary);
      if (role !== PLAIN) highRole = RGB_RED + primary;
    }
    const below = levels[channel];
    const lowLevel =
      low === CLEAR
        ? below
        : dimmed(range ? tunableLevel(low, range, slot) : levelForRole(low, role, curve), scale);
    const highLevel = dimmed(
      range ? blendedTunableLevel(led, range, slot) : blendedLevel(led, highRole, curve),
      scale,
    );
    let level = lowLevel + (((highLevel - lowLevel) * weight) >> 15);
    if (led.lit < ONE) level = dimmed(level, led.lit);
    levels[channel] = below + (((level - below) * opacity) >> 15);
  }
}
