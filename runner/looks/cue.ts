/** A cue is one `set` or `effect`: what to paint, and where. */
import type { Kernel } from "../kernel/kernel.js";
import type { Value } from "../colors.js";
import type { Direction } from "../rig/places.js";
import type { Palette } from "./palettes.js";

/** What `set` and every effect take. */
export interface CueOptions {
  /** What an effect, a palette or `fill` runs along: the order of the LEDs by default. */
  readonly along?: Direction;
  readonly reverse?: boolean;
  /** From 0 to 1, the default. It dims as the master does. */
  readonly level?: number;
  /** From 0 to 1, the default: how much of the target is lit. The rest is dark. */
  readonly fill?: number;
}

/** A spec is a cue as the user gives it, before it is checked and its target is looked up. */
export interface SetSpec extends CueOptions {
  readonly target: string;
  /** A level, a colour, or the name of a palette. */
  readonly value: Value;
  /** "chip" has a chip that only switches its pins dim them with a blink engine. */
  readonly engine?: "chip";
}

export interface EffectOptions extends CueOptions {
  /** 1 s by default. */
  readonly periodMs?: number;
  /** Full by default. */
  readonly high?: Value;
  /** Off by default. "none" lets lower layers through. */
  readonly low?: Value;
  /** From 0 to 1: the high part of a `blink`, or the chance of a `twinkle`. A half by default. */
  readonly duty?: number;
  /** From 0 to 65535. The same seed gives the same random pattern. By default each target has its own. */
  readonly seed?: number;
  /** The name of a palette. */
  readonly palette?: string;
  /** Whether it goes there and back in each period. */
  readonly bounce?: boolean;
  /** The number of waves along the target: 1 by default. */
  readonly spread?: number;
  /** The number of LEDs that a `chase` lights: 1 by default. */
  readonly width?: number;
  /** The length of a `comet`'s tail in LEDs: a third of the target by default. */
  readonly tail?: number;
  /** The number of periods after which it ends. By default it never does. */
  readonly count?: number;
  /** "chip" runs the effect on the chip's own engine. */
  readonly engine?: "chip";
}

export interface EffectSpec extends EffectOptions {
  readonly target: string;
  readonly effect: string;
}

export type CueSpec = SetSpec | EffectSpec;

/** What a cue needs from the canvas that it is drawn on. */
export interface DrawContext {
  readonly kernel: Kernel;
  /** The brightness curve: the share of current for each level, and the level for each 255th of the current. */
  readonly shares: Int32Array;
  readonly curve: { readonly levels: Uint16Array };
  readonly onEffectError: ((name: string, error: unknown) => void) | undefined;
}

/** Paints the cue into `levels`, as it is after `timeMs`. `slots` are the cue's own, or a copy with some disabled. */
export type Draw<C> = (
  cue: C,
  canvas: DrawContext,
  levels: Uint16Array,
  slots: Uint16Array,
  timeMs: number,
  opacity: number,
) => void;

/** A seed from here up was not given. `aimCue` fills its low 16 bits from the target. */
export const SEED_OF_TARGET = 0x10000;

/** `aimCue` sets the fields that can be written. `PaintParameters` describes those that the kernel reads. */
interface CueBase {
  readonly target: string;
  slots: Uint16Array;
  ledCount: number;
  readonly palette?: Palette;
  readonly along?: Direction;
  readonly reverse?: number;
  readonly level?: number;
  readonly fill?: number;
  filled?: number;
  places?: Uint16Array;
  /** Whether its shape reads `plane`. */
  readonly coversPlane?: true;
  plane?: Uint16Array;
  aspect?: number;
  /** Only the cue of a user's effect has them. */
  results?: Int32Array;
  /** A packed value. For a `set` it is the only one. */
  readonly high: number;
}

export interface SetCue extends CueBase {
  readonly draw: Draw<Cue>;
  readonly effect?: undefined;
  readonly engine?: "chip";
}

/** It holds only the options that its effect takes, because each property costs 16 bytes on XS. */
export interface EffectCue extends CueBase {
  readonly draw: Draw<Cue>;
  readonly effect: string;
  readonly low: number;
  /** With a chip engine these are what the chip really does, and `wish` is what was asked. */
  readonly periodMs: number;
  readonly duty: number;
  seed: number;
  readonly bounce?: number;
  readonly width?: number;
  /** With a `count`, `draw` only watches the time, and calls `drawEachPeriod`. */
  readonly count?: number;
  readonly drawEachPeriod?: Draw<EffectCue>;
  readonly engine?: "chip";
  readonly wish?: { readonly periodMs: number; readonly duty: number };
  /** Set while chips' engines run some of it: two copies of its slots, each with the other's channels disabled. */
  handover?: { readonly inChip: Uint16Array; readonly inSoftware: Uint16Array };
  /** Set once a user's effect has thrown. */
  stopped?: true;
}

export type Cue = SetCue | EffectCue;

/** Whether the cue needs frames. One on a chip engine needs them only while software imitates the chip. */
export function isMoving(cue: Cue): boolean {
  return cue.effect !== undefined && !cue.engine && !cue.stopped;
}

/** Whether a `set` gives every LED its `high`, just as it is. */
export function isUniform({ palette, level, fill }: Cue): boolean {
  return (palette ?? level ?? fill) === undefined;
}

/** When the last moving cue ends by its `count`. Undefined if one never does, or none moves. */
export function endOfCounts(cues: readonly Cue[]): number | undefined {
  let endMs: number | undefined;
  for (let i = 0; i < cues.length; i++) {
    const cue = cues[i];
    if (cue.effect === undefined || cue.engine) continue;
    if (!cue.count) return undefined;
    endMs = Math.max(endMs ?? 0, cue.count * cue.periodMs);
  }
  return endMs;
}
