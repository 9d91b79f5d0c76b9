/** Encodes an animated GIF a frame at a time. Each frame holds only the pixels that changed, in its own palette. */
import { createRequire } from "node:module";

type Palette = number[][];

/** What is used of gifenc, which has no types. */
const { GIFEncoder, quantize, nearestColorIndex } = createRequire(import.meta.url)("gifenc") as {
  GIFEncoder(): {
    writeFrame(indexes: Uint8Array, width: number, height: number, options: object): void;
    finish(): void;
    bytes(): Uint8Array;
    stream: { reset(): void };
  };
  quantize(rgba: Uint8Array, colors: number): Palette;
  nearestColorIndex(palette: Palette, color: number[]): number;
};

const TRANSPARENT = 0;
/** Leaves a frame in place under the next. */
const KEEP = 1;
const PALETTE_COLORS = 255;

export class GifWriter {
  readonly #encoder = GIFEncoder();
  #previous: Uint32Array | undefined;

  /** Pixels of the `ground` colour, as [red, green, blue], are always exact, so that it never shimmers. */
  constructor(
    readonly width: number,
    readonly height: number,
    readonly ground: number[],
  ) {}

  /** Returns the next bytes of the file. */
  add(rgba: Uint8ClampedArray, delayMs: number): Uint8Array {
    const pixels = new Uint32Array(rgba.slice().buffer);
    const previous = this.#previous;
    // For each colour of a changed pixel: a place where it is, and later its index.
    const colors = new Map<number, number>();
    const changed: number[] = [];
    for (let at = 0; at < pixels.length; at++) {
      if (previous && pixels[at] === previous[at]) continue;
      changed.push(at);
      colors.set(pixels[at], at);
    }
    const partsAt = (at: number): number[] => [rgba[4 * at], rgba[4 * at + 1], rgba[4 * at + 2]];
    const palette =
      colors.size <= PALETTE_COLORS
        ? [...colors.values()].map(partsAt)
        : [this.ground, ...quantize(new Uint8Array(Uint32Array.from(changed, (at) => pixels[at]).buffer), PALETTE_COLORS - 1)];
    for (const [color, at] of colors) colors.set(color, 1 + nearestColorIndex(palette, partsAt(at)));

    const indexes = new Uint8Array(pixels.length);
    for (const at of changed) indexes[at] = colors.get(pixels[at]) ?? TRANSPARENT;
    this.#encoder.writeFrame(indexes, this.width, this.height, {
      palette: [this.ground, ...palette],
      delay: delayMs,
      transparent: previous !== undefined,
      transparentIndex: TRANSPARENT,
      dispose: KEEP,
    });
    this.#previous = pixels;
    return this.#take();
  }

  /** Returns the last bytes of the file. */
  finish(): Uint8Array {
    this.#encoder.finish();
    return this.#take();
  }

  #take(): Uint8Array {
    const bytes = this.#encoder.bytes();
    this.#encoder.stream.reset();
    return bytes;
  }
}
