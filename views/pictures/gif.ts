/** Encodes an animated GIF a frame at a time. Each frame holds only the pixels that changed, in its own palette. */
import { createRequire } from "node:module";
import { toRgb } from "./led-shapes.js";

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

/** GIF's disposal method that leaves a frame in place under the next. */
const DISPOSE_KEEP = 1;
const PALETTE_COLORS = 255;
/** A pixel is left as it is until its red, green or blue has changed by more than this. */
const CHANGE_THRESHOLD = 4;

export class GifWriter {
  readonly #encoder = GIFEncoder();
  /** RGBA: each pixel as it was when it was last sent. */
  #sent: Uint8ClampedArray | undefined;

  /** Pixels of the `background` colour, as 0xRRGGBB, are always exact, so that it never shimmers. */
  constructor(
    readonly width: number,
    readonly height: number,
    readonly background: number,
  ) {}

  /** Returns the next bytes of the file. */
  add(rgba: Uint8ClampedArray, delayMs: number): Uint8Array {
    const transparent = this.#sent !== undefined;
    const offsets = this.#takeChanges(rgba);
    const colors = offsets.map((at) => colorAt(rgba, at));
    const palette = this.#paletteFor(colors);
    const indexOf = new Map(
      [...new Set(colors)].map((color) => [color, nearestColorIndex(palette, toRgb(color))]),
    );

    // Index 0 is transparent, and the palette follows it.
    const indexes = new Uint8Array(this.width * this.height);
    offsets.forEach((at, i) => (indexes[at / 4] = 1 + (indexOf.get(colors[i]) ?? 0)));
    const options = {
      palette: [toRgb(this.background), ...palette],
      delay: delayMs,
      transparent,
      dispose: DISPOSE_KEEP,
    };
    this.#encoder.writeFrame(indexes, this.width, this.height, options);
    return this.#take();
  }

  /** Returns the last bytes of the file. */
  finish(): Uint8Array {
    this.#encoder.finish();
    return this.#take();
  }

  /** Gives the byte offsets of the pixels that must be sent, and records them as sent. */
  #takeChanges(rgba: Uint8ClampedArray): number[] {
    const first = this.#sent === undefined;
    const sent = (this.#sent ??= new Uint8ClampedArray(rgba.length));
    const offsets: number[] = [];
    for (let at = 0; at < rgba.length; at += 4) {
      let change = 0;
      for (let i = at; i < at + 3; i++) change = Math.max(change, Math.abs(rgba[i] - sent[i]));
      if (!first && change <= (colorAt(rgba, at) === this.background ? 0 : CHANGE_THRESHOLD)) continue;
      for (let i = at; i < at + 3; i++) sent[i] = rgba[i];
      offsets.push(at);
    }
    return offsets;
  }

  #paletteFor(colors: readonly number[]): Palette {
    const distinct = [...new Set(colors)];
    if (distinct.length <= PALETTE_COLORS) return distinct.map(toRgb);
    const rgba = new Uint8Array(4 * colors.length).fill(255);
    colors.forEach((color, i) => rgba.set(toRgb(color), 4 * i));
    return [toRgb(this.background), ...quantize(rgba, PALETTE_COLORS - 1)];
  }

  #take(): Uint8Array {
    const bytes = this.#encoder.bytes();
    this.#encoder.stream.reset();
    return bytes;
  }
}

function colorAt(rgba: Uint8ClampedArray, at: number): number {
  return (rgba[at] << 16) | (rgba[at + 1] << 8) | rgba[at + 2];
}
