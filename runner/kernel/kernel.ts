/** The per-channel loops of a frame. Boards run a C twin of them, which tests hold bit-exact. */
import { copy, drop, fill, isFilled, mix, overlay, spread, stamp } from "./blend.js";
import { lit, shade, split } from "./output.js";
import { paint } from "./paint.js";

export interface Kernel {
  readonly fill: typeof fill;
  readonly isFilled: typeof isFilled;
  readonly copy: typeof copy;
  readonly stamp: typeof stamp;
  readonly paint: typeof paint;
  readonly mix: typeof mix;
  readonly overlay: typeof overlay;
  readonly spread: typeof spread;
  readonly drop: typeof drop;
  readonly shade: typeof shade;
  readonly split: typeof split;
  readonly lit: typeof lit;
}

export const typescriptKernel: Kernel = Object.freeze({
  fill,
  isFilled,
  copy,
  stamp,
  paint,
  mix,
  overlay,
  spread,
  drop,
  shade,
  split,
  lit,
});
