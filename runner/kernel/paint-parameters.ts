/** What `paint` reads from a cue, and what it tells a shape of each LED. */

/** A palette's stop is three numbers: the low 32 bits of its packed value, its whites, and its position from 0 to ONE. */
export const STOP_SIZE = 3;
export const MOST_STOPS = 16;

/**
 * The parameters of `paint` that do not change with time. A cue is passed as it is, so most are named after an option's
 * `field`. One that is missing has its value in `paintDefaults`, or else counts as 0.
 */
export interface PaintParameters {
  /** Packed values. */
  readonly high: number;
  readonly low?: number;
  /** The number of steps along the target, in which LEDs at an equal place count as one. */
  readonly ledCount: number;
  /** From 0 to 1. The C twin gets it as a whole number from 0 to ONE, rounded down. */
  readonly duty?: number;
  readonly seed?: number;
  /** The C twin gets these two multiplied by ONE, and rounded. */
  readonly level?: number;
  readonly spread?: number;
  readonly width?: number;
  /** In steps. Below 0 it is a third of the target. */
  readonly tail?: number;
  /** 1 or 0. */
  readonly reverse?: number;
  readonly bounce?: number;
  /** How many steps are lit, in 256ths. */
  readonly filled?: number;
  /** Each LED's step, and then each LED's distance. Without it the LEDs are evenly spaced, in their order. */
  readonly places?: Uint16Array;
  /** Each LED's x, and then each LED's y, both from 0 to FULL. It is for the shapes that cover a plane. */
  readonly plane?: Uint16Array;
  /** The plane's width over its height, in 256ths. */
  readonly aspect?: number;
  readonly palette?: { readonly stops: Int32Array };
  /** What a user's effect has given, as two numbers for each LED: a weight, or a colour's low bits and its whites. */
  readonly results?: Int32Array;
}

export const paintDefaults = Object.freeze({ level: 1, spread: 1, tail: -1, filled: 0x7fffffff });

export interface Led {
  /** Its step along the target, from 0. */
  index: number;
  /** Its own phase in a pattern that travels along the target, from 0 to 65535. */
  angle: number;
  /** How far along the target it lies, from 0 to FULL. In a plane that is from the bottom up. */
  distance: number;
  /** How far to the right it lies in a plane, from 0 to FULL, and otherwise 0. */
  across: number;
}
