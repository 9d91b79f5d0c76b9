/** The lights as lines of text. They are drawn as large as the space allows. */
import type { RunnerStatus } from "../../runner/inspect/status.js";
import type { Led } from "../shared/leds.js";
import type { RigView, Strip } from "../shared/rig-view.js";
import { COLORS, meterText, playingText } from "../shared/style.js";
import { type ColumnCounter, padOrCut } from "./columns.js";
import { drawArranged, drawDot, faultyOrBrighter, type Span, UNLIT } from "./dots.js";

export interface PanelOptions {
  readonly width: number;
  readonly maxRows: number;
  /** False to draw brightness in shades, with no escape sequences. */
  readonly colored: boolean;
  readonly columns: ColumnCounter;
}

/** How tightly the LEDs are drawn. */
interface Density {
  readonly columnsPerDot: number;
  readonly ledsPerDot: number;
  /** Whether short strips share a line. */
  readonly packed: boolean;
  /** Of the lights whose LEDs have positions. */
  readonly scale: number;
}

/** These are tried in turn. If none fits, several LEDs share a dot. */
const DENSITIES: readonly Density[] = [1, 1 / 2, 1 / 4, 1 / 8].flatMap((scale) =>
  [2, 1].flatMap((columnsPerDot) =>
    [false, true].map((packed) => ({ columnsPerDot, ledsPerDot: 1, packed, scale })),
  ),
);

const MAX_NAME_COLUMNS = 12;
const MAX_SWATCH_COLUMNS = 7;
const MIN_WIDTH = 24;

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
  const hasPositions = lights.some(({ arrangement }) => arrangement);
  for (const density of DENSITIES) {
    if (density.scale < 1 && !hasPositions) break;
    const lines = drawStrips(lights, density, options);
    if (lines.length <= maxRows) return lines;
  }
  for (let ledsPerDot = Math.ceil(all.leds.length / (width * maxRows)); ; ledsPerDot++) {
    const strip = ledsPerDot > 1 ? { ...all, name: `all ÷${ledsPerDot}` } : all;
    const lines = drawStrips([strip], { columnsPerDot: 1, ledsPerDot, packed: false, scale: 1 }, options);
    if (lines.length <= maxRows) return lines;
  }
}

function drawStrips(strips: readonly Strip[], density: Density, options: PanelOptions): Span[][] {
  const { width, columns, colored } = options;
  const nameColumns = Math.min(MAX_NAME_COLUMNS, Math.max(0, ...strips.map(({ name }) => columns(name))));
  const dotColumns = width - nameColumns - 3;
  const lines: Span[][] = [];
  let lastLineColumns = Infinity;
  const addLine = (name: string, dots: readonly Span[]): void =>
    void lines.push([[` ${padOrCut(name, nameColumns, columns)}  `, COLORS.faint], ...dots]);
  for (const { name, leds, arrangement } of strips) {
    if (arrangement) {
      const rows = drawArranged(leds, arrangement, { scale: density.scale, width: dotColumns, colored });
      rows.forEach((dots, row) => addLine(row === 0 ? name : "", dots));
      lastLineColumns = Infinity;
      continue;
    }
    const dots = drawDots(leds, dotColumns, density, colored);
    const fitting = Math.floor(dotColumns / columns(dots[0]?.[0] ?? " "));
    // Lines of a multiple of 8 are easy to count along.
    const perLine = dots.length > fitting && fitting > 8 ? fitting - (fitting % 8) : fitting;
    const shortName = padOrCut(name, Math.min(nameColumns, columns(name)), columns);
    const appended: Span[] = [[`  ${shortName} `, COLORS.faint], ...dots];
    if (density.packed && lastLineColumns + widthOf(appended, columns) <= width) {
      lines[lines.length - 1].push(...appended);
    } else {
      for (let first = 0; first < dots.length; first += perLine)
        addLine(first === 0 ? name : "", dots.slice(first, first + perLine));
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
    const led = leds.slice(first, first + ledsPerDot).reduce(faultyOrBrighter);
    const [glyph, color] = drawDot(led, swatchColumns > 1 ? "▆" : "●", colored);
    dots.push([swatchColumns > 1 ? `${glyph.repeat(swatchColumns)} ` : glyph.padEnd(columnsPerDot), color]);
  }
  return dots;
}

function widthOf(spans: readonly Span[], columns: ColumnCounter): number {
  return spans.reduce((sum, [text]) => sum + columns(text), 0);
}

function toText(spans: readonly Span[], { width, colored, columns }: PanelOptions): string {
  const padding = " ".repeat(Math.max(0, width - widthOf(spans, columns)));
  if (!colored) return spans.map(([text]) => text).join("") + padding;
  const rgb = (color: number): string => `2;${color >> 16};${(color >> 8) & 0xff};${color & 0xff}m`;
  // The panel has a dark background of its own, since light would not show on a white terminal.
  const last = { color: -1, background: -1 };
  let line = "";
  for (const [text, color, background = COLORS.background] of [...spans, [padding, UNLIT] as Span]) {
    if (background !== last.background) line += `\x1b[48;${rgb((last.background = background))}`;
    if (color !== last.color) line += `\x1b[38;${rgb((last.color = color))}`;
    line += text;
  }
  return `${line}\x1b[0m`;
}
