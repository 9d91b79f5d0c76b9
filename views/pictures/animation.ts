/** The lights as an animated GIF. */
import { createCanvas, type SKRSContext2D } from "@napi-rs/canvas";
import { arrange, type LedLayout, type PlacedLed } from "../shared/layout.js";
import { peakComponent } from "../shared/leds.js";
import { COLORS, currentText, lensColor, playingText } from "../shared/style.js";
import { toCssColor, type LedShape, LED_SHAPES } from "./led-shapes.js";
import { GifWriter } from "./gif.js";
import { type SampleSource, jitter } from "./samples.js";
import { fontOf, shortened, timeText, textWidth } from "./text.js";

const MARGIN = 24;
const AREA = { x: MARGIN, y: MARGIN - 4, width: 512, height: 480 };
const WIDTH = AREA.width + 2 * MARGIN;
const MAX_PITCH = 16;
const FOOTER_HEIGHT = 52;
const TEXT_SIZE = 12;

/** A GIF counts in hundredths of a second. */
const FRAME_MS = 50;
/** Beyond either limit the animation becomes a time-lapse, which keeps the file to a few megabytes. */
const MAX_FRAMES = 1500;
const MAX_LED_FRAMES = 120_000;

export async function* animate(source: SampleSource): AsyncIterable<Uint8Array> {
  await source.begin();
  const { view, startMs, lengthMs } = source;
  let layout = arrange(view.lights, AREA, MAX_PITCH);
  let { version } = view;
  const height = layout.bottom + FOOTER_HEIGHT;
  const context = createCanvas(WIDTH, height).getContext("2d");
  const gif = new GifWriter(WIDTH, height, COLORS.background);

  const maxFrames = Math.min(MAX_FRAMES, MAX_LED_FRAMES / layout.placedLeds.length);
  const speed = Math.ceil(lengthMs / FRAME_MS / maxFrames);
  for (let ms = 0; ms < lengthMs; ms += FRAME_MS * speed) {
    const status = await source.sampleAt(ms + jitter(ms / FRAME_MS / speed) * FRAME_MS * (speed - 1));
    // A script may change the rig.
    if (view.version !== version) layout = arrange(view.lights, AREA, MAX_PITCH);
    version = view.version;
    drawLeds(context, layout);
    const time = timeText(Math.floor((startMs + ms) / 1000) * 1000);
    const meters = [...(speed > 1 ? [`time-lapse ×${speed}`] : []), time, currentText(view.microamps)];
    drawFooter(context, playingText(status), meters.join("  ·  "), ms / lengthMs);
    yield gif.add(context.getImageData(0, 0, WIDTH, height).data, FRAME_MS);
  }
  yield gif.finish();
}

/** Clears the canvas, and draws the LEDs as they were last read. */
export function drawLeds(context: SKRSContext2D, { placedLeds, labels }: LedLayout): void {
  context.reset();
  context.fillStyle = toCssColor(COLORS.background);
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  const drawShape = (shape: LedShape, { x, y, pitch }: PlacedLed, color: number, opacity?: number): void => {
    context.setTransform(1, 0, 0, 1, x, y);
    shape(context, color, pitch, opacity);
  };
  context.globalCompositeOperation = "screen";
  for (const placed of placedLeds) if (placed.led.color) drawShape(LED_SHAPES.halo, placed, placed.led.color);
  context.globalCompositeOperation = "source-over";
  for (const placed of placedLeds) {
    const { color, mark } = placed.led;
    drawShape(LED_SHAPES.lens, placed, lensColor(color));
    if (color) drawShape(LED_SHAPES.core, placed, 0xffffff, (peakComponent(color) / 255) ** 2);
    if (mark)
      drawShape(
        mark === "open" || mark === "short" ? LED_SHAPES[mark] : LED_SHAPES.ring,
        placed,
        COLORS.fault,
      );
  }
  context.resetTransform();
  context.font = fontOf(TEXT_SIZE);
  context.fillStyle = toCssColor(COLORS.faint);
  for (const { text, x, y, width } of labels) context.fillText(text, x, y + TEXT_SIZE, width);
}

/** Draws a progress bar, and a line of text under it. */
function drawFooter(context: SKRSContext2D, playing: string, meters: string, progress: number): void {
  const [left, width, top] = [MARGIN + 4, AREA.width - 8, context.canvas.height - 36];
  context.fillStyle = toCssColor(COLORS.unlit);
  context.fillRect(left, top, width, 2);
  context.fillStyle = toCssColor(COLORS.faint);
  context.fillRect(left, top, Math.round(width * progress), 2);
  const metersWidth = Math.ceil(textWidth(meters, TEXT_SIZE));
  context.fillText(meters, left + width - metersWidth, top + 22);
  context.fillStyle = toCssColor(COLORS.text);
  context.fillText(shortened(playing, TEXT_SIZE, width - metersWidth - MARGIN), left, top + 22);
}
