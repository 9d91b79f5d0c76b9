/** The kinds of look. A look is anything that `play`, `start` and `step` can name. */
import type { Target } from "../rig/target.js";
import type { Cue, DrawContext } from "./cue.js";
import type { Mix } from "./easing.js";

export interface Scene {
  readonly kind: "scene";
  readonly name: string;
  cues: readonly Cue[];
  /** The version of the rig for which its targets were resolved. */
  rigVersion: number;
  /** Set if each of its moving effects has a `count`: when the last of them ends. */
  restsAfterMs?: number;
}

/** Paints a clip over `levels`, as it is after `timeMs`, which is under its length. It runs in every frame. */
export type ClipPainter = (canvas: DrawContext, levels: Uint16Array, timeMs: number) => void;

/** A look that is a function of time. It plays as a show of its length does. */
export interface Clip {
  readonly kind: "clip";
  readonly name: string;
  /** At least 1. */
  readonly lengthMs: number;
  /**
   * Called when the clip starts on a target, and again when a definition has changed. `level` runs from 0 to 1. It may
   * throw a RangeError, such as a MemoryError, which refuses the command or stops the show.
   */
  painterFor(target: Target, level: number): ClipPainter;
}

/** How a look is used, by a step or by a command. */
export interface UseOptions {
  /** The target that `@` stands for. A step inherits it, and without any it is `all`. */
  readonly on?: string;
  /** From 0.01 to 100. In a step it multiplies the speed of the show. */
  readonly speed?: number;
  /** From 0 to 1. It dims the look as the master does. */
  readonly level?: number;
}

export interface StepSpec extends UseOptions {
  /** The name of a scene, or of any other look. */
  readonly scene: string;
  readonly fadeMs?: number;
  readonly mix?: Mix;
  /** Infinity holds until `next`. With no hold, a step that is a show lasts as long as that show. */
  readonly holdMs?: number;
  readonly ease?: string;
}

/** It has only those of the `UseOptions` that make a difference. */
export interface Step extends UseOptions {
  readonly look: Look;
  readonly fadeMs: number;
  readonly mix?: "light";
  readonly holdMs: number;
  readonly ease: string;
}

export interface ShowOptions {
  /** How often it plays: once by default, or Infinity. */
  readonly repeat?: number;
  readonly order?: "forward" | "bounce" | "shuffle";
  /** From 0 to 65535. It makes a shuffle the same each time that the show plays. */
  readonly seed?: number;
  /** "stay", the default, "stop", or the show or scene to play next. */
  readonly then?: string;
}

/** The options as a show keeps them. */
export type CheckedShowOptions = Required<Omit<ShowOptions, "seed">> & Pick<ShowOptions, "seed">;

export interface Show extends CheckedShowOptions {
  readonly kind: "show";
  readonly name: string;
  readonly steps: readonly Step[];
  /** The shows that its steps play, each once. It is left out if there are none. */
  innerShows?: readonly Show[];
  /** What `lengthOf` and `depthOf` have worked out. A new definition of a look within it clears them. */
  knownLengthMs?: number;
  knownDepth?: number;
}

export type Look = Scene | Show | Clip;
