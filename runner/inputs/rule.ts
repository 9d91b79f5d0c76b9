/** A rule: a command that runs when an input changes. */
import type { PlayCommands } from "../controls/play-commands.js";

/** "high" and "low" also fire once for the level that is found at the start. */
export const EDGES = Object.freeze(["high", "low", "rises", "falls"] as const);
export type Edge = (typeof EDGES)[number];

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
}

export interface Rule {
  readonly input: string;
  readonly edge: Edge;
  readonly action: RuleAction;
  /** The command behind the action, if it came from the console. Only such rules can be dumped. */
  readonly command?: Mentions & { readonly text: string };
  /** False until its input has first been read, which is when "high" and "low" fire for the level found. */
  hasSeenInput: boolean;
  /** What it changed for the level that its input still has, and so would change again after a restart. */
  repeatsAtStart?: Readonly<RelativeChange>;
}
