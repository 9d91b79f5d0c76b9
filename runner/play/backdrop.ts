import type { Canvas } from "./canvas.js";
import { type Picture, Stack } from "./pictures.js";

/** Fewer still pictures than this are painted sooner than a backdrop is made of them. */
export const LEAST_BACKDROP_PICTURES = 6;

/** The still pictures at the bottom of a frame. They are painted once, and each later frame only copies the result. */
export class Backdrop extends Stack {
  readonly #levels: Uint16Array;

  constructor(pictures: readonly Picture[], canvas: Canvas, nowMs: number) {
    super(pictures);
    this.#levels = new Uint16Array(canvas.levels.length);
    super.paint(canvas, this.#levels, nowMs);
  }

  override paint({ kernel }: Canvas, levels: Uint16Array): void {
    kernel.copy(levels, this.#levels);
  }
}
