/** The per-channel loops of a frame. Boards run a C twin of them, which tests hold bit-exact. */
import { copy, drop, fill, isFilled, mix, overlay, unpackStream, stamp } from "./blend.js";
import { litMask, applyCurve, writeDutyAndGain } from "./output.js";
import { paint } from "./paint.js";

export interface Kernel {
  readonly fill: typeof fill;
  readonly isFilled: typeof isFilled;
  readonly copy: typeof copy;
  readonly stamp: typeof stamp;
  readonly paint: typeof paint;
  readonly mix: typeof mix;
  readonly overlay: typeof overlay;
  readonly unpackStream: typeof unpackStream;
  readonly drop: typeof drop;
  readonly applyCurve: typeof applyCurve;
  readonly writeDutyAndGain: typeof writeDutyAndGain;
  readonly litMask: typeof litMask;
}

export const typescriptKernel: Kernel = Object.freeze({
  fill,
  isFilled,
  copy,
  stamp,
  paint,
  mix,
  overlay,
  unpackStream,
  drop,
  applyCurve,
  writeDutyAndGain,
  litMask,
});
