/** Scales a picture to a grid of LEDs. */
import { RGBA_BYTES } from "./animation.js";
import type { GridSize } from "./frames.js";

/** A pixel that a cell covers along one axis, and the share of the cell that it fills. */
interface Overlap {
  readonly pixel: number;
  readonly share: number;
}

function overlapsOf(cell: number, cells: number, pixels: number): Overlap[] {
  // In these units a pixel is `cells` long, and a cell `pixels`.
  const [from, to] = [cell * pixels, (cell + 1) * pixels];
  const overlaps: Overlap[] = [];
  for (let pixel = Math.floor(from / cells); pixel * cells < to; pixel++)
    overlaps.push({
      pixel,
      share: (Math.min(to, (pixel + 1) * cells) - Math.max(from, pixel * cells)) / pixels,
    });
  return overlaps;
}

/** Gives each cell the mean of the area that it covers, as red, green and blue. What is transparent counts as dark. */
export function scalePicture(pixels: Uint8Array, picture: GridSize, grid: GridSize): Uint8Array {
  const values = new Uint8Array(grid.width * grid.height * 3);
  const columns = Array.from({ length: grid.width }, (_, x) => overlapsOf(x, grid.width, picture.width));
  for (let y = 0, to = 0; y < grid.height; y++) {
    const rows = overlapsOf(y, grid.height, picture.height);
    for (const overlaps of columns) {
      let [red, green, blue] = [0, 0, 0];
      for (const row of rows)
        for (const column of overlaps) {
          const at = (row.pixel * picture.width + column.pixel) * RGBA_BYTES;
          const weight = (row.share * column.share * pixels[at + 3]) / 255;
          red += pixels[at] * weight;
          green += pixels[at + 1] * weight;
          blue += pixels[at + 2] * weight;
        }
      for (const sum of [red, green, blue]) values[to++] = Math.round(sum);
    }
  }
  return values;
}
