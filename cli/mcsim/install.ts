/** Puts the simulator beside an mcsim image, so that the folder is all that mcsim needs. */
import { cpSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createCanvas } from "@napi-rs/canvas";
import { PITCHES } from "../../views/shared/layout.js";
import { COLORS } from "../../views/shared/style.js";
import { HALO_SHARE, LED_SHAPES } from "../../views/pictures/led-shapes.js";
import { packageRoot } from "../package.js";

/** The simulator has a folder of its own, because mcsim runs every script in the one that it is given. */
export const simulatorBeside = (imagePath: string): string => join(dirname(imagePath), "simulator");

export function installSimulator(imagePath: string): void {
  const folder = simulatorBeside(imagePath);
  cpSync(join(packageRoot, "views/mcsim/simulator"), folder, { recursive: true });
  const { picture, places } = drawSprites();
  writeFileSync(join(folder, "parts", "sprites.png"), picture);
  writeFileSync(
    join(folder, "parts", "sprites.js"),
    `export const COLORS = ${JSON.stringify(COLORS)};\nexport const SPRITES = ${JSON.stringify(places)};\n`,
  );
}

/**
 * mcsim draws no circles or gradients, but it can tint a picture, so each shape is drawn here in white.
 * `places` says where in the picture each one is, as [left, top, side], by pitch and shape.
 */
function drawSprites(): { picture: Buffer; places: Record<number, Record<string, number[]>> } {
  const shapes = Object.entries(LED_SHAPES);
  const cell = PITCHES[0] * HALO_SHARE;
  const canvas = createCanvas(shapes.length * cell, PITCHES.length * cell);
  const context = canvas.getContext("2d");
  const places: Record<number, Record<string, number[]>> = {};
  PITCHES.forEach((pitch, row) => {
    places[pitch] = {};
    shapes.forEach(([name, draw], column) => {
      const side = name === "halo" ? pitch * HALO_SHARE : pitch;
      places[pitch][name] = [column * cell, row * cell, side];
      context.setTransform(1, 0, 0, 1, column * cell + side / 2, row * cell + side / 2);
      draw(context, 0xffffff, pitch);
    });
  });
  return { picture: canvas.toBuffer("image/png"), places };
}
