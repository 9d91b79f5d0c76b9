/** Loops that lay a clip's frame on a target: a picture by the LEDs' positions, and any clip at a lower level. */
import {
  CHANNEL_MASK,
  ONE,
  RGB_RED,
  RGBW_RED,
  RGBW_WHITE,
  ROLE_MASK,
  ROLE_SHIFT,
  STARTS_LED,
} from "./formats.js";
import { FARTHEST_POINT } from "./points.js";
import { refuse } from "./refuse.js";

/** No picture is wider or higher, and no target has more columns or rows. So no sum overflows. */
const MOST_PIXELS = 1024;
const MOST_CELLS = 4096;

function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/**
 * Finds the coarsest grid that some points lie on. `cells` gets its number of columns and rows, and then each point's
 * column and row. Points that keep to no grid get a fine one.
 */
export function findCells(cells: Uint16Array, points: Int32Array): void {
  if (points.length < 2 || cells.length < points.length + 2) refuse();
  for (let axis = 0; axis < 2; axis++) {
    let least = FARTHEST_POINT;
    let most = -FARTHEST_POINT;
    let spacing = 0;
    for (let at = axis; at < points.length; at += 2) {
      if (points[at] < -FARTHEST_POINT || points[at] > FARTHEST_POINT) refuse();
      least = Math.min(least, points[at]);
      most = Math.max(most, points[at]);
      spacing = greatestCommonDivisor(Math.abs(points[at] - points[axis]), spacing);
    }
    spacing = Math.max(spacing, (((most - least) / MOST_CELLS) | 0) + 1);
    cells[axis] = (most - least) / spacing + 1;
    for (let at = axis; at < points.length; at += 2) cells[at + 2] = (points[at] - least) / spacing;
  }
}

/** The mean of one colour over a cell. Across, a pixel is `columns` units long and a cell `width`; likewise down. */
function meanOfCell(
  pixels: Uint8Array,
  color: number,
  width: number,
  height: number,
  cells: Uint16Array,
  at: number,
): number {
  const columns = cells[0];
  const rows = cells[1];
  const left = cells[at] * width;
  const top = cells[at + 1] * height;
  let sum = (width * height) >> 1;
  for (let y = (top / rows) | 0; y * rows < top + height; y++) {
    const down = Math.min(top + height, (y + 1) * rows) - Math.max(top, y * rows);
    for (let x = (left / columns) | 0; x * columns < left + width; x++) {
      const across = Math.min(left + width, (x + 1) * columns) - Math.max(left, x * columns);
      sum += down * across * pixels[3 * (y * width + x) + color];
    }
  }
  return (sum / (width * height)) | 0;
}

/**
 * Stretches a picture over the grid in `cells`, and writes the values that a stream would send to those slots. An LED
 * that has no colours takes the brightest part. Returns the number of values.
 */
export function samplePicture(
  values: Uint8Array,
  slots: Uint16Array,
  cells: Uint16Array,
  pixels: Uint8Array,
  width: number,
  height: number,
): number {
  if (width < 1 || height < 1 || width > MOST_PIXELS || height > MOST_PIXELS || width * height > MOST_PIXELS)
    refuse();
  if (pixels.length < 3 * width * height || values.length < slots.length || cells.length < 2) refuse();
  const colors = [0, 0, 0];
  let count = 0;
  for (let i = 0, at = 0; i < slots.length; i++) {
    if (slots[i] & STARTS_LED) {
      at += 2;
      if (at + 2 > cells.length || cells[at] >= cells[0] || cells[at + 1] >= cells[1]) refuse();
      for (let color = 0; color < 3; color++)
        colors[color] = meanOfCell(pixels, color, width, height, cells, at);
    }
    const role = (slots[i] >> ROLE_SHIFT) & ROLE_MASK;
    if (role === RGBW_WHITE) continue;
    const color = role >= RGBW_RED ? role - RGBW_RED : role - RGB_RED;
    values[count++] = color < 0 ? Math.max(colors[0], colors[1], colors[2]) : colors[color];
  }
  return count;
}

/** Dims by `scale`, from 0 to ONE, the levels that `unpackStream` gives those slots from `count` values. */
export function dimUnpacked(levels: Uint16Array, slots: Uint16Array, count: number, scale: number): void {
  if (scale >>> 0 > ONE) refuse();
  for (let i = 0; i < slots.length; i++) {
    const role = (slots[i] >> ROLE_SHIFT) & ROLE_MASK;
    if (role !== RGBW_WHITE && count-- < (role === RGBW_RED ? 3 : 1)) return;
    const channel = slots[i] & CHANNEL_MASK;
    if (channel < levels.length) levels[channel] = (levels[channel] * scale + ONE - 1) >> 15;
  }
}
