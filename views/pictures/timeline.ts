/** A timeline: time runs to the right, under the steps of each layer, with a row for each LED. */
import { type Canvas, createCanvas, ImageData } from "@napi-rs/canvas";
import { COLORS, currentText } from "../shared/style.js";
import { TIMELINE_COLUMNS, recordTimeline, type TimelineRecording, type StepLane } from "./recording.js";
import type { SampleSource } from "./samples.js";
import type { Point, Surface } from "./surfaces.js";
import { shortened, timeText, textWidth } from "./text.js";

const LEFT = 150;
const MARGIN = 24;
const WIDTH = LEFT + TIMELINE_COLUMNS + MARGIN;
const TOP = 56;
const LANE_HEIGHT = 26;
const GAP = 10;
const GRAPH_HEIGHT = 56;
const AXIS_HEIGHT = 44;

/** A strip's rows share about this height, each within these limits. */
const STRIP_HEIGHT = 192;
const ROW_HEIGHTS = { min: 2, max: 14 };
/** Steps that are narrower get no line through the rows. */
const RULED_STEP_WIDTH = 16;
const TICKS_MS = [
  1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 15e3, 3e4, 6e4, 12e4, 3e5, 6e5, 9e5, 18e5,
];
const MAX_TICKS = 12;

const STEP_COLOR = 0x2f3b5c;
const GRAPH_COLOR = 0x4d6aa8;
const NAME = { size: 12, color: COLORS.text };
const SMALL = { size: 11, color: COLORS.faint };
const INDEX = { size: 9, color: COLORS.faint, align: "end" } as const;

type SurfaceClass = new (width: number, height: number) => Surface;

export async function* drawTimeline(
  source: SampleSource,
  title: string,
  SurfaceType: SurfaceClass,
): AsyncIterable<Uint8Array> {
  yield new Timeline(await recordTimeline(source), source, SurfaceType).draw(title);
}

function rowHeightOf(ledCount: number): number {
  return Math.max(ROW_HEIGHTS.min, Math.min(ROW_HEIGHTS.max, Math.floor(STRIP_HEIGHT / ledCount)));
}

class Timeline {
  readonly #surface: Surface;
  readonly #rowsTop: number;
  readonly #graphTop: number;

  constructor(
    readonly recording: TimelineRecording,
    readonly span: { readonly startMs: number; readonly lengthMs: number },
    SurfaceType: SurfaceClass,
  ) {
    this.#rowsTop = TOP + recording.lanes.length * LANE_HEIGHT + GAP / 2;
    const heights = recording.strips.map(({ leds }) => leds.length * rowHeightOf(leds.length) + GAP);
    this.#graphTop = heights.reduce((sum, height) => sum + height, this.#rowsTop);
    const height = this.#graphTop + GRAPH_HEIGHT + AXIS_HEIGHT;
    this.#surface = new SurfaceType(WIDTH, height);
    this.#surface.box(0, 0, WIDTH, height, COLORS.background);
  }

  draw(title: string): Uint8Array {
    this.#surface.text(shortened(title, 16, WIDTH - 2 * MARGIN), MARGIN, 34, { ...NAME, size: 16 });
    this.#drawStrips();
    this.#drawCurrent();
    this.recording.lanes.forEach((lane, i) => this.#drawLane(lane, TOP + i * LANE_HEIGHT));
    this.#drawAxis(this.#graphTop + GRAPH_HEIGHT);
    return this.#surface.finish();
  }

  #xOf(ms: number): number {
    return LEFT + Math.round(Math.min(1, ms / this.span.lengthMs) * TIMELINE_COLUMNS);
  }

  #drawStrips(): void {
    const surface = this.#surface;
    let top = this.#rowsTop;
    let row = 0;
    for (const { name, leds } of this.recording.strips) {
      const rowHeight = rowHeightOf(leds.length);
      surface.bitmap(this.#bitmapOf(row, leds.length), LEFT, top, TIMELINE_COLUMNS, leds.length * rowHeight);
      surface.text(shortened(name, NAME.size, LEFT - MARGIN - 30), MARGIN, top + 11, NAME);
      const numbered = 2 ** Math.ceil(Math.log2(ROW_HEIGHTS.max / rowHeight));
      leds.forEach((led, i) => {
        const y = top + i * rowHeight;
        // The channels of a chip that are in no light need not start at 0.
        const index = led.name.startsWith(`${name}.`) ? led.name.slice(name.length + 1) : `${i}`;
        if (leds.length > 1 && i % numbered === 0)
          surface.text(index, LEFT - 6, y + rowHeight / 2 + 3, INDEX);
        if (rowHeight > 3) surface.box(LEFT, y + rowHeight - 1, TIMELINE_COLUMNS, 1, COLORS.background);
      });
      row += leds.length;
      top += leds.length * rowHeight + GAP;
    }
  }

  #bitmapOf(firstRow: number, rows: number): Canvas {
    const pixels = this.recording.pixels.slice(
      firstRow * TIMELINE_COLUMNS * 4,
      (firstRow + rows) * TIMELINE_COLUMNS * 4,
    );
    const bitmap = createCanvas(TIMELINE_COLUMNS, rows);
    bitmap.getContext("2d").putImageData(new ImageData(pixels, TIMELINE_COLUMNS, rows), 0, 0);
    return bitmap;
  }

  /** A step is a bar that rises for as long as it fades in. */
  #drawLane({ label: title, spans }: StepLane, top: number): void {
    const surface = this.#surface;
    const bottom = top + LANE_HEIGHT - 4;
    surface.text(shortened(title, SMALL.size, LEFT - MARGIN - 6), MARGIN, bottom - 7, SMALL);
    if (spans.length > TIMELINE_COLUMNS / 4) {
      surface.box(LEFT, top, TIMELINE_COLUMNS, bottom - top, STEP_COLOR);
      return surface.text("too many steps to mark; a shorter --for shows them", LEFT + 6, bottom - 7, NAME);
    }
    for (const { scene, startMs, fadeEndMs, endMs } of spans) {
      const [left, full, right] = [startMs, Math.min(fadeEndMs, endMs), endMs].map((ms) => this.#xOf(ms));
      surface.box(left, top, right - left, bottom - top, STEP_COLOR, 0.35);
      surface.polygon(
        [
          [left, bottom],
          [full, top],
          [right, top],
          [right, bottom],
        ],
        STEP_COLOR,
      );
      const ruled = right - left >= RULED_STEP_WIDTH && left > LEFT;
      surface.box(
        left,
        top,
        1,
        ruled ? this.#graphTop + GRAPH_HEIGHT - top : bottom - top,
        COLORS.faint,
        0.6,
      );
      const label = shortened(scene, NAME.size, right - left - 8);
      if (label) surface.text(label, left + 6, bottom - 7, NAME);
    }
  }

  #drawCurrent(): void {
    const { microamps } = this.recording;
    const bottom = this.#graphTop + GRAPH_HEIGHT;
    const peak = Math.max(...microamps);
    const points = microamps.map((value, x): Point => [
      LEFT + x + 0.5,
      bottom - (value / peak || 0) * GRAPH_HEIGHT,
    ]);
    this.#surface.polygon([[LEFT, bottom], ...points, [LEFT + TIMELINE_COLUMNS, bottom]], GRAPH_COLOR);
    this.#surface.text("current", MARGIN, this.#graphTop + 11, NAME);
    this.#surface.text(`peak ${currentText(peak)}`, MARGIN, this.#graphTop + 28, SMALL);
  }

  #drawAxis(top: number): void {
    const { startMs, lengthMs } = this.span;
    const minTickMs = lengthMs / MAX_TICKS;
    const tickMs = TICKS_MS.find((ms) => ms >= minTickMs) ?? Math.ceil(minTickMs / 3_600_000) * 3_600_000;
    this.#surface.box(LEFT, top, TIMELINE_COLUMNS, 1, COLORS.faint);
    for (let ms = Math.ceil(startMs / tickMs) * tickMs; ms <= startMs + lengthMs; ms += tickMs) {
      const x = this.#xOf(ms - startMs);
      const label = timeText(ms);
      const width = Math.round(textWidth(label, SMALL.size));
      this.#surface.box(x, top, 1, 5, COLORS.faint);
      this.#surface.text(label, Math.min(x - width / 2, WIDTH - width - 4), top + 20, SMALL);
    }
  }
}
