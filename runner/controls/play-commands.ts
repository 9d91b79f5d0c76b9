/** The commands that play a show, which are also all that a rule may do. */
import type { Mix } from "../looks/easing.js";
import type { CueOptions, EffectOptions } from "../looks/cue.js";
import type { Value } from "../colors.js";
import type { CurveName } from "../output/curve.js";
import type { FlashOptions } from "../play/flashes.js";
import type { PlayOptions } from "../play/play-request.js";
import type { StreamOptions } from "../play/stream.js";
import type { StopPoint } from "../play/track.js";

export type { FlashOptions, PlayOptions };

export interface FadeOptions {
  readonly fadeMs?: number;
  /** "light" blends currents instead of levels, so that their sum stays between those of the fade's ends. */
  readonly mix?: Mix;
}

export interface LimitOptions {
  /** "master" scales to the budget first, so that every step of the master is seen. */
  readonly before?: "master";
}

/** Narrows a command down to some of the copies of a look. */
export interface CopyOptions {
  /** Only those that were played on this target. */
  readonly on?: string;
  /** Only those on this layer. */
  readonly layer?: number;
}

export interface StopOptions extends FadeOptions, CopyOptions {
  /** Whether to stop now, the default, or at the end of the step or the cycle. */
  readonly at?: StopPoint;
}

export interface OverrideOptions extends FadeOptions {
  /** How long it lasts, its fade included. By default it lasts until it is released. */
  readonly forMs?: number;
}

export interface SetOptions extends OverrideOptions, CueOptions {
  /** "chip" has a chip that only switches its pins dim them with a blink engine. */
  readonly engine?: "chip";
}

export interface NudgeOptions extends FadeOptions {
  /** The lowest level to which this change takes the master. */
  readonly min?: number;
  /** In a rule for a gesture: each new gesture turns the direction round. */
  readonly bounce?: boolean;
}

export interface PlayCommands {
  /** Plays a scene or show from its start, in place of what is on its layer. */
  play(name: string, options?: PlayOptions): void;
  /** Plays it on top of its layer, and leaves the rest playing. It replaces only the same look on the same target. */
  start(name: string, options?: PlayOptions): void;
  /** Stops that scene or show, or all of them. It is no error if it is not playing. */
  stop(name?: string, options?: StopOptions): void;
  /** Halts the clock of that scene or show, or of every layer. Overrides run on. */
  pause(name?: string, options?: CopyOptions): void;
  resume(name?: string, options?: CopyOptions): void;
  /** Ends the present step of that show, or of every show. */
  next(name?: string, options?: CopyOptions): void;
  /** With no name and no options, the speed also holds for what is played later. */
  speed(factor: number, name?: string, options?: CopyOptions): void;
  /** Lays a level, a colour or a palette above everything. */
  set(target: string, value: Value, options?: SetOptions): void;
  /** Lays an effect above everything. */
  effect(target: string, effect: string, options?: EffectOptions & OverrideOptions): void;
  /** Rises to a level or colour, full by default, holds it, and fades back to what is below. It lies above `set`. */
  flash(target: string, value?: Value, options?: FlashOptions): void;
  /** Hands a target, or everything, back to the layers. */
  release(target?: string, options?: FadeOptions): void;
  /** Takes a level, or a list of levels that it steps through, one entry a call. */
  master(level: number | readonly number[], options?: FadeOptions): void;
  /** Raises or lowers the master, as far as it goes. */
  nudgeMaster(change: number, options?: NudgeOptions): void;
  /** Darkens everything while the clocks run on. With no argument it flips. */
  blackout(on?: boolean, options?: FadeOptions): void;
  /** Takes "cie", "linear", or the exponent of a gamma curve. */
  curve(name: CurveName): void;
  fps(framesPerSecond: number): void;
  /** Sets the budget for all constant-current outputs together. Infinity lifts it. */
  limit(microamps: number, options?: LimitOptions): void;
  /** Maps streams to a target, or with "off" ignores them. */
  stream(target: string, options?: StreamOptions): void;
  /** Checks several actions, each of one command, and then carries them all out for the same frame, or none. */
  together(actions: readonly ((commands: PlayCommands) => void)[]): void;
}
