/** What GIF and PNG have in common: patches that are laid on a canvas one after another. */
import { ClipFileError, damagedFile, type GridSize } from "./frames.js";

export const RGBA_BYTES = 4;
const ALPHA = 3;
const LONGEST_SIDE = 8192;
/** In all frames together. It bounds the time that a picture takes to read. */
const MOST_MEGAPIXELS_IN_ALL = 1000;

export interface Patch extends GridSize {
  readonly left: number;
  readonly top: number;
  /** How long the canvas is shown with it. It need not be whole. */
  readonly delayMs: number;
  /** Whether its transparent pixels let the canvas show, or make it transparent too. */
  readonly blend: "over" | "replace";
  /** What becomes of its part of the canvas afterwards. */
  readonly disposal: "keep" | "clear" | "restore";
  /** Its pixels, row by row, as red, green, blue and alpha. */
  decode(): Uint8Array;
}

export interface Animation extends GridSize {
  readonly patches: readonly Patch[];
}

/** Throws unless the sizes are within the limits, and each patch lies on the canvas. Nothing is decoded for that. */
export function checkAnimation(animation: Animation): Animation {
  const { width, height, patches } = animation;
  if (width * height === 0 || patches.length === 0) throw new ClipFileError("has no pixels");
  if (Math.max(width, height) > LONGEST_SIDE)
    throw new ClipFileError(`claims to be ${width}x${height}: the limit is ${LONGEST_SIDE} pixels a side`);
  if (width * height * patches.length > MOST_MEGAPIXELS_IN_ALL * 1e6)
    throw new ClipFileError(
      `has ${patches.length} frames of ${width}x${height}: the limit is ${MOST_MEGAPIXELS_IN_ALL} million pixels in all`,
    );
  const outside = patches.findIndex(
    (patch) => patch.left + patch.width > width || patch.top + patch.height > height,
  );
  if (outside >= 0) throw damagedFile(`frame ${outside + 1} reaches outside the picture`);
  return animation;
}

/** The canvas as it looks with each patch, which is valid until the next is asked for. It starts transparent. */
export function* composeFrames({ width, height, patches }: Animation): Iterable<Uint8Array> {
  let canvas = new Uint8Array(width * height * RGBA_BYTES);
  for (const patch of patches) {
    const before = patch.disposal === "restore" ? canvas.slice() : canvas;
    lay(canvas, width, patch, patch.decode(), patch.blend);
    yield canvas;
    if (patch.disposal === "clear")
      lay(canvas, width, patch, new Uint8Array(patch.width * patch.height * RGBA_BYTES), "replace");
    canvas = before;
  }
}

function lay(
  canvas: Uint8Array,
  width: number,
  patch: Patch,
  pixels: Uint8Array,
  blend: Patch["blend"],
): void {
  const rowBytes = patch.width * RGBA_BYTES;
  for (let y = 0; y < patch.height; y++) {
    const row = pixels.subarray(y * rowBytes, (y + 1) * rowBytes);
    const start = ((patch.top + y) * width + patch.left) * RGBA_BYTES;
    if (blend === "replace") canvas.set(row, start);
    else for (let at = 0; at < rowBytes; at += RGBA_BYTES) blendPixel(canvas, start + at, row, at);
  }
}

/** Porter and Duff's "over", for colours that are not multiplied by their alpha. */
function blendPixel(canvas: Uint8Array, to: number, pixels: Uint8Array, from: number): void {
  const above = pixels[from + ALPHA];
  if (above === 0) return;
  const below = (canvas[to + ALPHA] * (255 - above)) / 255;
  for (let color = 0; color < ALPHA; color++)
    canvas[to + color] = Math.round(
      (pixels[from + color] * above + canvas[to + color] * below) / (above + below),
    );
  canvas[to + ALPHA] = Math.round(above + below);
}
