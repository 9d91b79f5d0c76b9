/** The lights as lines of text. They are drawn as large as the space allows. */
import type { RunnerStatus } from "../../runner/inspect/status.js";
import { type Led, peakComponent } from "../shared/leds.js";
import type { RigView, Strip } from "../shared/rig-view.js";
import { COLORS, lensColor, meterText, playingText } from "../shared/style.js";
import { type ColumnCounter, padOrCut } from "./columns.js";

export interface PanelOptions {
  readonly width: number;
  readonly maxRows: number;
  /** False to draw brightness in shades, with no escape sequences. */
  readonly colored: boolean;
  readonly columns: ColumnCounter;
}

/** Text in one colour, as 0xRRGGBB. */
type Span = readonly [text: string, color: number];

/** How tightly the LEDs are drawn. */
interface Density {
  readonly columnsPerDot: number;
  readonly ledsPerDot: number;
  /** Whether short strips share a line. */
  readonly packed: boolean;
}

/** These are tried in turn. If none fits, several LEDs share a dot. */
const DENSITIES: readonly Density[] = [2, 1].flatMap((columnsPerDot) =>
  [false, true].map((packed) => ({ columnsPerDot, ledsPerDot: 1, packed })),
);

const MAX_NAME_COLUMNS = 12;
const MAX_SWATCH_COLUMNS = 7;
const MIN_WIDTH = 24;
/** Without colour, from dark to full. */
const SHADES = "·░▒▓█";
const FAULT_GLYPHS = { open: "x", short: "=", unplugged: "?", overheated: "!", overdriven: "!" };
/** An unlit LED is lighter here than in a picture, since a glyph is small. */
const UNLIT = 0x30353f;

/** Gives at most `maxRows` lines, each exactly `width` columns wide. With too little space there are none. */
export function drawPanel(view: RigView, status: RunnerStatus, options: PanelOptions): string[] {
  if (options.width < MIN_WIDTH || options.maxRows < 2) return [];
  const lines = [
    drawHeader(view, status, options),
    ...drawLights(view, { ...options, width: options.width - 1, maxRows: options.maxRows - 2 }),
    drawLowerEdge(view.faultSummaries(), options),
  ];
  return lines.map((spans) => toText(spans, options));
}

/** What is playing, and the meters. A narrow panel leaves out the master's level. */
function drawHeader({ microamps }: RigView, status: RunnerStatus, { width, columns }: PanelOptions): Span[] {
  const allMeters = ` ${meterText(status, microamps)} `;
  const meters =
    columns(allMeters) > width - 8 ? ` ${meterText({ ...status, master: 1 }, microamps)} ` : allMeters;
  return [
    [padOrCut(` ${playingText(status)}`, width - columns(meters), columns), COLORS.text],
    [meters, COLORS.faint],
  ];
}

/** A horizontal line, which also lists the faults. */
function drawLowerEdge(faults: readonly string[], { width, columns }: PanelOptions): Span[] {
  const count = faults.length > 1 ? `${faults.length} faults: ` : "";
  const list = padOrCut(count + faults.join(", "), width - 4, columns).trimEnd();
  const text = faults.length > 0 ? ` ${list} ` : "";
  return [
    ["─", UNLIT],
    [text, COLORS.fault],
    ["─".repeat(width - 1 - columns(text)), UNLIT],
  ];
}

function drawLights({ lights, all }: RigView, options: PanelOptions): Span[][] {
  const { width, maxRows } = options;
  if (maxRows < 1) return [];
  for (const density of DENSITIES) {
    const lines = drawStrips(lights, density, options);
    if (lines.length <= maxRows) return lines;
  }
  for (let ledsPerDot = Math.ceil(all.leds.length / (width * maxRows)); ; ledsPerDot++) {
    const strip = ledsPerDot > 1 ? { ...all, name: `all ÷${ledsPerDot}` } : all;
    const lines = drawStrips([strip], { columnsPerDot: 1, ledsPerDot, packed: false }, options);
    if (lines.length <= maxRows) return lines;
  }
}

function drawStrips(strips: readonly Strip[], density: Density, options: PanelOptions): Span[][] {
  const { width, columns, colored } = options;
  const nameColumns = Math.min(MAX_NAME_COLUMNS, Math.max(0, ...strips.map(({ name }) => columns(name))));
  const dotColumns = width - nameColumns - 3;
  const lines: Span[][] = [];
  let lastLineColumns = Infinity;
  for (const { name, leds } of strips) {
    const dots = drawDots(leds, dotColumns, density, colored);
    const fitting = Math.floor(dotColumns / columns(dots[0]?.[0] ?? " "));
    // Lines of a multiple of 8 are easy to count along.
    const perLine = dots.length > fitting && fitting > 8 ? fitting - (fitting % 8) : fitting;
    const shortName = padOrCut(name, Math.min(nameColumns, columns(name)), columns);
    const appended: Span[] = [[`  ${shortName} `, COLORS.faint], ...dots];
    if (density.packed && lastLineColumns + widthOf(appended, columns) <= width) {
      lines[lines.length - 1].push(...appended);
    } else {
      for (let first = 0; first < dots.length; first += perLine) {
        const heading = padOrCut(first === 0 ? name : "", nameColumns, columns);
        lines.push([[` ${heading}  `, COLORS.faint], ...dots.slice(first, first + perLine)]);
      }
    }
    lastLineColumns = dots.length > perLine ? Infinity : widthOf(lines.at(-1) ?? [], columns);
  }
  return lines;
}

function drawDots(leds: readonly Led[], width: number, density: Density, colored: boolean): Span[] {
  const { columnsPerDot, ledsPerDot } = density;
  // A few colour LEDs get a swatch each, where a hue is easier to judge than in a dot.
  const wantsSwatches = columnsPerDot > 1 && leds[0].channels.length > 1;
  const swatchColumns = wantsSwatches ? Math.min(MAX_SWATCH_COLUMNS, Math.floor(width / leds.length) - 1) : 0;
  const dots: Span[] = [];
  for (let first = 0; first < leds.length; first += ledsPerDot) {
    const { color, mark } = leds.slice(first, first + ledsPerDot).reduce(faultyOrBrighter);
    const shade = SHADES[Math.ceil((peakComponent(color) / 255) * (SHADES.length - 1))];
    const glyph = mark ? FAULT_GLYPHS[mark] : !colored ? shade : swatchColumns > 1 ? "▆" : "●";
    dots.push([
      swatchColumns > 1 ? `${glyph.repeat(swatchColumns)} ` : glyph.padEnd(columnsPerDot),
      mark ? COLORS.fault : lensColor(color, UNLIT),
    ]);
  }
  return dots;
}

/** Picks which of two LEDs is drawn when they share a dot. */
function faultyOrBrighter(one: Led, other: Led): Led {
  return one.mark || (!other.mark && peakComponent(one.color) >= peakComponent(other.color)) ? one : other;
}

function widthOf(spans: readonly Span[], columns: ColumnCounter): number {
  return spans.reduce((sum, [text]) => sum + columns(text), 0);
}

function toText(spans: readonly Span[], { width, colored, columns }: PanelOptions): string {
  const padding = " ".repeat(Math.max(0, width - widthOf(spans, columns)));
  if (!colored) return spans.map(([text]) => text).join("") + padding;
  const rgb = (color: number): string => `2;${color >> 16};${(color >> 8) & 0xff};${color & 0xff}m`;
  const coloredSpans = spans.map(([text, color], i) =>
    color === spans[i - 1]?.[1] ? text : `\x1b[38;${rgb(color)}${text}`,
  );
  // The panel has a dark background of its own, since light would not show on a white terminal.
  return `\x1b[48;${rgb(COLORS.background)}${coloredSpans.join("")}${padding}\x1b[0m`;
}
