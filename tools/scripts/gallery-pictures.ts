// Plays each line of the gallery on virtual chips, and draws the light alone.
import { createCanvas } from "@napi-rs/canvas";
import { createVirtualHost } from "../../hosts/virtual/host.js";
import { start } from "../../main.js";
import { drawLeds } from "../../views/pictures/animation.js";
import { GifWriter } from "../../views/pictures/gif.js";
import { arrange, type PlacedLed } from "../../views/shared/layout.js";
import { RigView } from "../../views/shared/rig-view.js";
import { COLORS } from "../../views/shared/style.js";
import { ANIMATION_MS, type Exhibit, GALLERY_LIGHTS } from "./gallery.js";

const PITCH = 12;
const MARGIN = 10;
const FRAME_MS = 50;
const LEDS_PER_CHIP = 8;

function showOf({ light, line }: Exhibit): string[] {
  const { ledCount, layout } = GALLERY_LIGHTS[light];
  const chips = Array.from({ length: ledCount / LEDS_PER_CHIP }, (_, i) => `c${i}`);
  return [
    "bus wires i2c hz=1MHz",
    ...chips.map((chip, i) => `chip ${chip} pca9956b bus=wires address=${0x10 + i} rext=1k current=20mA`),
    `light ${light} ${chips.join()} color=rgb ${layout}`,
    line,
  ];
}

/** The light's LEDs, with nothing but a margin round them. */
function placeLeds({ lights }: RigView): PlacedLed[] {
  const [{ leds, arrangement }] = lights;
  const width = (arrangement ? arrangement.width + 1 : leds.length) * PITCH;
  const { placedLeds } = arrange(lights, { x: MARGIN, y: 0, width, height: Infinity }, PITCH);
  const top = Math.min(...placedLeds.map(({ y }) => y)) - PITCH / 2;
  return placedLeds.map((placed) => ({ ...placed, y: placed.y - top + MARGIN }));
}

export function drawExhibit(exhibit: Exhibit): Uint8Array {
  const host = createVirtualHost();
  const { runner } = start(host, { show: showOf(exhibit) });
  const view = new RigView(host.board);
  const playFor = (ms: number): void => {
    host.clock.advance(ms);
    if (!view.read(runner).overrides) throw new Error(`${exhibit.line}: ${host.serial.takeText()}`);
  };
  playFor(FRAME_MS);
  const placedLeds = placeLeds(view);
  const sideOf = (axis: "x" | "y"): number =>
    Math.max(...placedLeds.map((at) => at[axis])) + PITCH / 2 + MARGIN;
  const [width, height] = [sideOf("x"), sideOf("y")];
  const context = createCanvas(width, height).getContext("2d");
  const draw = (): void => drawLeds(context, { placedLeds, labels: [], bottom: height });
  if (exhibit.file.endsWith(".png")) {
    draw();
    return context.canvas.toBuffer("image/png");
  }
  const gif = new GifWriter(width, height, COLORS.background);
  const parts: Uint8Array[] = [];
  for (let ms = 0; ms < ANIMATION_MS; ms += FRAME_MS, playFor(FRAME_MS)) {
    draw();
    parts.push(gif.add(context.getImageData(0, 0, width, height).data, FRAME_MS));
  }
  return Buffer.concat([...parts, gif.finish()]);
}
