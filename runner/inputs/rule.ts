import type { Player } from "../player.js";

/** "high" and "low" also fire once for the level that is found at the start. */
export type Edge = "high" | "low" | "rises" | "falls";

/** The targets and looks that an action names, so that they are not removed from under it. */
export interface Mentions {
  readonly targets: string[];
  readonly looks: string[];
}

export interface Rule {
  readonly input: string;
  readonly edge: Edge;
  readonly action: (player: Player) => void;
  /** The command behind the action, if it came from the console. Only such rules can be dumped. */
  readonly command?: Mentions & { readonly text: string };
  /** Whether it has met its input's level yet. */
  primed: boolean;
}
