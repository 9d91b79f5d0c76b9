/** How LEDs look in a terminal's cells. */
import type { Arrangement } from "../shared/arrangement.js";
import { type Led, peakComponent } from "../shared/leds.js";
import { COLORS, lensColor } from "../shared/style.js";

/** Text in one colour, as 0xRRGGBB, and perhaps on a background of its own. */
export type Span = readonly [text: string, color: number, background?: number];

/** An unlit LED is lighter here than in a picture, since a glyph is small. */
export const UNLIT = 0x30353f;
/** Without colour, from dark to full. */
const SHADES = "·░▒▓█";
const FAULT_GLYPHS = { open: "x", short: "=", unplugged: "?", overheated: "!", overdriven: "!" };
/** LEDs that are off the grid of cells are spread by this much, so that two neighbours never round to one cell. */
const OFF_GRID_SPREAD = 1.15;

/** Picks which of two LEDs is drawn when they share a dot. */
export function faultyOrBrighter(one: Led, other: Led): Led {
  return one.mark || (!other.mark && peakComponent(one.color) >= peakComponent(other.color)) ? one : other;
}

/** One column for an LED. `glyph` is what a working one looks like in colour. */
export function drawDot({ color, mark }: Led, glyph: string, colored: boolean): Span {
  if (mark) return [FAULT_GLYPHS[mark], COLORS.fault];
  const shade = SHADES[Math.ceil((peakComponent(color) / 255) * (SHADES.length - 1))];
  return [colored ? glyph : shade, lensColor(color, UNLIT)];
}

/** A cell is twice as high as it is wide, so in colour its halves can show an LED each. */
function drawHalves(upper: Led | undefined, lower: Led | undefined, colored: boolean): Span {
  const only = upper && lower ? faultyOrBrighter(upper, lower) : (upper ?? lower);
  if (!only) return [" ", UNLIT];
  if (!upper || !lower || only.mark || !colored) return drawDot(only, upper ? "▀" : "▄", colored);
  return ["▀", lensColor(upper.color, UNLIT), lensColor(lower.color, UNLIT)];
}

/** The LEDs by row and column, where one unit of their positions is that many columns and rows. */
function cellsOf(
  leds: readonly Led[],
  { positions }: Arrangement,
  columns: number,
  rows: number,
): (Led | undefined)[][] {
  const cells: (Led | undefined)[][] = [];
  positions.forEach(({ x, y }, i) => {
    const row = (cells[Math.round(y * rows)] ??= []);
    const column = Math.round(x * columns);
    const other = row[column];
    row[column] = other ? faultyOrBrighter(other, leds[i]) : leds[i];
  });
  return Array.from(cells, (row) => Array.from(row ?? []));
}

/**
 * The lines of LEDs that have positions. At a `scale` of 1, neighbours are a row or two columns apart. The scale is
 * lowered until they fit `width`.
 */
export function drawArranged(
  leds: readonly Led[],
  arrangement: Arrangement,
  { scale: wanted, width, colored }: { scale: number; width: number; colored: boolean },
): Span[][] {
  const isOnGrid = arrangement.positions.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y));
  const spread = isOnGrid ? 1 : OFF_GRID_SPREAD;
  let scale = wanted;
  while (Math.round(2 * scale * spread * arrangement.width) >= width) scale /= 2;
  const columns = 2 * scale * spread;
  if (scale === 1)
    return cellsOf(leds, arrangement, columns, spread).map((row) =>
      row.map((led): Span => (led ? drawDot(led, "●", colored) : [" ", UNLIT])),
    );
  const halves = cellsOf(leds, arrangement, columns, columns);
  return Array.from({ length: Math.ceil(halves.length / 2) }, (_, line) => {
    const [upper, lower = []] = halves.slice(2 * line, 2 * line + 2);
    const length = Math.max(upper.length, lower.length);
    return Array.from({ length }, (_, column) => drawHalves(upper[column], lower[column], colored));
  });
}
