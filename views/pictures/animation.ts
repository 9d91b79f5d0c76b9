/** The lights as an animated GIF. */
import { createCanvas, type SKRSContext2D } from "@napi-rs/canvas";
import { arrange, type Sheet, type Spot } from "../shared/layout.js";
import { strength } from "../shared/leds.js";
import { COLORS, currentText, lensColor, playingText } from "../shared/style.js";
import { css, type Shape, SHAPES } from "./lamp.js";
import { GifWriter } from "./gif.js";
import { type Rehearsal, unevenness } from "./rehearsal.js";
import { fontOf, shortened, timeText, widthOf } from "./text.js";

const MARGIN = 24;
const AREA = { x: MARGIN, y: MARGIN - 4, width: 512, height: 480 };
const WIDTH = AREA.width + 2 * MARGIN;
const MOST_PITCH = 16;
const FOOTER_HEIGHT = 52;
const TEXT_SIZE = 12;

/** A GIF counts in hundredths of a second. */
const FRAME_MS = 50;
/** Longer shows become a time-lapse, and sooner with many LEDs, which keeps the file to some megabytes. */
const MOST_FRAMES = 1500;
const MOST_LED_FRAMES = 120_000;

export async function* animate(rehearsal: Rehearsal): AsyncIterable<Uint8Array> {
  await rehearsal.begin();
  const { view, startMs, lengthMs } = rehearsal;
  let sheet = arrange(view.lights, AREA, MOST_PITCH);
  let { version } = view;
  const height = sheet.bottom + FOOTER_HEIGHT;
  const context = createCanvas(WIDTH, height).getContext("2d");
  const gif = new GifWriter(WIDTH, height, COLORS.stage);

  const mostFrames = Math.min(MOST_FRAMES, MOST_LED_FRAMES / sheet.spots.length);
  const speed = Math.ceil(lengthMs / FRAME_MS / mostFrames);
  for (let ms = 0; ms < lengthMs; ms += FRAME_MS * speed) {
    const status = await rehearsal.look(ms + unevenness(ms / FRAME_MS / speed) * FRAME_MS * (speed - 1));
    // A script may change the rig.
    if (view.version !== version) sheet = arrange(view.lights, AREA, MOST_PITCH);
    version = view.version;
    drawSheet(context, sheet);
    const time = timeText(Math.floor((startMs + ms) / 1000) * 1000);
    const meters = [...(speed > 1 ? [`time-lapse ×${speed}`] : []), time, currentText(view.microamps)];
    drawFooter(context, playingText(status), meters.join("  ·  "), ms / lengthMs);
    yield gif.add(context.getImageData(0, 0, WIDTH, height).data, FRAME_MS);
  }
  yield gif.finish();
}

function drawSheet(context: SKRSContext2D, { spots, labels }: Sheet): void {
  context.reset();
  context.fillStyle = css(COLORS.stage);
  context.fillRect(0, 0, WIDTH, context.canvas.height);
  const stamp = (shape: Shape, { x, y, pitch }: Spot, color: number, opacity?: number): void => {
    context.setTransform(1, 0, 0, 1, x, y);
    shape(context, color, pitch, opacity);
  };
  context.globalCompositeOperation = "screen";
  for (const spot of spots) if (spot.led.color) stamp(SHAPES.halo, spot, spot.led.color);
  context.globalCompositeOperation = "source-over";
  for (const spot of spots) {
    const { color, mark } = spot.led;
    stamp(SHAPES.lens, spot, lensColor(color));
    if (color) stamp(SHAPES.core, spot, 0xffffff, (strength(color) / 255) ** 2);
    if (mark) stamp(mark === "open" || mark === "short" ? SHAPES[mark] : SHAPES.ring, spot, COLORS.fault);
  }
  context.resetTransform();
  context.font = fontOf(TEXT_SIZE);
  context.fillStyle = css(COLORS.faint);
  for (const { text, x, y, width } of labels) context.fillText(text, x, y + TEXT_SIZE, width);
}

/** A line of text under a rule, which fills as the picture plays. */
function drawFooter(context: SKRSContext2D, playing: string, meters: string, progress: number): void {
  const [left, width, top] = [MARGIN + 4, AREA.width - 8, context.canvas.height - 36];
  context.fillStyle = css(COLORS.unlit);
  context.fillRect(left, top, width, 2);
  context.fillStyle = css(COLORS.faint);
  context.fillRect(left, top, Math.round(width * progress), 2);
  const metersWidth = Math.ceil(widthOf(meters, TEXT_SIZE));
  context.fillText(meters, left + width - metersWidth, top + 22);
  context.fillStyle = css(COLORS.text);
  context.fillText(shortened(playing, TEXT_SIZE, width - metersWidth - MARGIN), left, top + 22);
}
