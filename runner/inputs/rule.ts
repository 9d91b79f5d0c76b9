/** A rule: a command that runs when an input changes, or at a time of day. */
import type { PlayCommands } from "../controls/play-commands.js";

/** "high" and "low" also fire once for the level that is found at the start. */
export const EDGES = Object.freeze(["high", "low", "rises", "falls"] as const);
export type Edge = (typeof EDGES)[number];

export const GESTURES = Object.freeze([
  "pressed",
  "released",
  "clicked",
  "double",
  "held",
  "holding",
] as const);
export type Gesture = (typeof GESTURES)[number];

/** The conditions of an analog input. They too fire once for the level that is found at the start. */
export const CROSSINGS = Object.freeze(["above", "below"] as const);

export const CONDITIONS = Object.freeze([...EDGES, ...GESTURES, ...CROSSINGS]);
export type Condition = (typeof CONDITIONS)[number];

export const DEFAULT_EVERY_MS = 200;

/** A condition, with the number that some take. */
export interface Trigger {
  readonly condition: Condition;
  /** For "above" and "below": from 0 to 1. */
  readonly level?: number;
  /** For "holding": the time between two firings. */
  readonly everyMs?: number;
}

export type RuleAction = (commands: PlayCommands) => void;

/** The targets and looks that an action names, so that they are not removed from under it. */
export interface Mentions {
  readonly targets: string[];
  readonly looks: string[];
}

/** What commands did that depends on the state before them, and so would add up if they ran again. */
export interface RelativeChange {
  master: number;
  flipsBlackout: boolean;
  /** Set before a rule acts, if `bounce` is to turn its change of the master round. */
  readonly reversed?: boolean;
}

/** What the rules of inputs and of the time of day share. */
export interface AnyRule {
  readonly action: RuleAction;
  /** The command behind the action, if it came from the console. Only such rules can be dumped. */
  readonly command?: Mentions & { readonly text: string };
}

export interface Rule extends AnyRule, Trigger {
  readonly input: string;
  /** False until its input has first been read, which is when some conditions fire for the level found. */
  hasSeenInput: boolean;
  /** What it changed for the level that its input still has, and so would change again after a restart. */
  repeatsAtStart?: Readonly<RelativeChange>;
  /** For "above" and "below": the side of its level on which the input was last. */
  isAbove?: boolean;
  /** For "holding": when it next fires, if the button stays down. */
  repeatMs?: number;
  /** For a gesture: it flips at each new one, for `bounce`. */
  reversed?: boolean;
}

/** An analog input that scales the master: its 0 gives `from`, and its 1 gives `to`. */
export interface Follow {
  readonly input: string;
  readonly from: number;
  readonly to: number;
}
