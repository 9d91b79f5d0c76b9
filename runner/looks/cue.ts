/** A cue is one `set` or `effect`: what to paint, and where. */
import type { Canvas } from "../play/canvas.js";
import type { Value } from "./ink.js";

export interface SetSpec {
  readonly target: string;
  readonly value: Value;
  /** "chip" has a PCA9552 dim its pins with a blink engine. */
  readonly engine?: "chip";
}

export interface EffectOptions {
  /** 1 s by default. */
  readonly periodMs?: number;
  /** Full by default. */
  readonly high?: Value;
  /** Off by default. "none" lets lower layers through. */
  readonly low?: Value;
  /** From 0 to 1: the high part of a `blink`, or the chance of a `twinkle`. A half by default. */
  readonly duty?: number;
  readonly seed?: number;
  /** "chip" runs the effect on the chip's own engine. */
  readonly engine?: "chip";
}

export interface EffectSpec extends EffectOptions {
  readonly target: string;
  readonly effect: string;
}

export type CueSpec = SetSpec | EffectSpec;

/** Paints `slots`, which are the cue's own or a copy with blanks, as they are `timeMs` into the cue. */
export type Draw<C> = (
  cue: C,
  canvas: Canvas,
  levels: Uint16Array,
  slots: Uint16Array,
  timeMs: number,
  opacity: number,
) => void;

interface Placed {
  readonly target: string;
  slots: Uint16Array;
  ledCount: number;
  readonly high: number;
}

export interface SetCue extends Placed {
  readonly draw: Draw<Cue>;
  readonly effect?: undefined;
  readonly engine?: "chip";
}

export interface EffectCue extends Placed {
  readonly draw: Draw<Cue>;
  readonly effect: string;
  readonly low: number;
  /** With a chip engine these are what the chip really does, and `wish` is what was asked. */
  readonly periodMs: number;
  readonly duty: number;
  readonly seed: number;
  readonly engine?: "chip";
  readonly wish?: { readonly periodMs: number; readonly duty: number };
  /** While engines run some of it: its slots twice, each with blanks for the other's channels. */
  handover?: { readonly inChip: Uint16Array; readonly inSoftware: Uint16Array };
  /** Set once a user's effect has thrown. */
  stopped?: true;
}

export type Cue = SetCue | EffectCue;

/** Whether the cue needs frames. One on a chip engine needs them only while software stands in for the chip. */
export function isMoving(cue: Cue): boolean {
  return cue.effect !== undefined && !cue.engine && !cue.stopped;
}
