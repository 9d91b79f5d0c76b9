/** How a command is written. */
import type { EffectLibrary } from "../../runner/index.js";

/** The kinds of word that completion can list. */
export type WordKind =
  | "target"
  | "look"
  | "scene"
  | "chip"
  | "bus"
  | "input"
  | "effect"
  | "value"
  | "palette"
  | "valueOrPalette"
  | "verb"
  | "name";

export interface Grammar {
  /** Its forms. The first word is the verb, and each `key=` is an option that it takes. */
  readonly usage: readonly string[];
  readonly summary: string;
  readonly example: string;
  /** How many words it takes besides the options, at least and at most. */
  readonly words: readonly [number, number];
  /** For each word after the verb: its kind, or the few fixed words that it can be. */
  readonly completions?: readonly (WordKind | readonly string[] | undefined)[];
  /** Set for a rule, whose words end in a command with options of its own. */
  readonly holdsCommand?: boolean;
  /** Set if it can lose the user's work. Such a verb is never offered for a mistyped one. */
  readonly erases?: true;
  /** Further lines for `help VERB`. */
  readonly details?: (effects: EffectLibrary) => Iterable<string>;
  /** For completion, where the options depend on the words after the verb. */
  readonly takesOption?: (key: string, words: readonly string[], effects: EffectLibrary) => boolean;
}

/** A grammar, with what follows from its usage. */
export interface Syntax extends Grammar {
  readonly verb: string;
  /** The keys of its options. */
  readonly options: readonly string[];
}

/** The `key=…` words of a usage line, without their brackets. */
export function optionForms(usage: readonly string[]): string[] {
  const words = usage.join(" ").replaceAll("[", "").replaceAll("]", "").split(" ");
  return words.filter((word) => word.includes("="));
}
