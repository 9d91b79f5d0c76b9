/** What a command is. One table of these gives parsing, `help`, completion and the reference page. */
import type { EffectLibrary, PlayCommands, ShowControls } from "../../runner/index.js";
import type { Arguments } from "./arguments.js";
import type { CommandContext } from "./context.js";
import type { CommandOutcome } from "./reply.js";

/** What a word may be completed to: some kind of name, or one of a few fixed words. */
export type Offer =
  "target" | "look" | "scene" | "chip" | "bus" | "input" | "effect" | "value" | "verb" | "name";

export interface Grammar {
  /** Its forms. The first word is the verb, and each `key=` is an option that it takes. */
  readonly usage: readonly string[];
  readonly summary: string;
  readonly example: string;
  /** How many words it takes besides the options, at least and at most. */
  readonly words: readonly [number, number];
  readonly offers?: readonly (Offer | readonly string[] | undefined)[];
  /** Further lines for `help VERB`. */
  readonly details?: (effects: EffectLibrary) => Iterable<string>;
  /** For completion, where the options depend on the words after the verb. */
  readonly takesOption?: (key: string, words: readonly string[], effects: EffectLibrary) => boolean;
}

export type Action = (player: PlayCommands) => void;
/** Runs a command on the live board. */
export type Job = (context: CommandContext) => CommandOutcome;

export type Behaviour =
  /** Changes the definitions. */
  | { readonly define: (args: Arguments, controls: ShowControls) => void }
  /** Plays something, now or when a rule fires. */
  | { readonly play: (args: Arguments) => Action }
  /** Needs the live board. One that only `looks` may also be used inside a block or before a `commit`. */
  | { readonly live: (args: Arguments, controls: ShowControls) => Job; readonly looks?: true }
  /** Opens, fills or closes a block or a transaction, which the reader of the lines does itself. */
  | { readonly structure: true };

export type Command = Grammar & Behaviour & { readonly verb: string; readonly options: readonly string[] };

/** The `key=…` words of a usage line, without their brackets. */
export function optionForms(usage: readonly string[]): string[] {
  const words = usage.join(" ").replaceAll("[", "").replaceAll("]", "").split(" ");
  return words.filter((word) => word.includes("="));
}

export function command(spec: Grammar & Behaviour): Command {
  const keys = optionForms(spec.usage).flatMap((form) =>
    form.split("|").filter((part) => part.includes("=")),
  );
  const options = [...new Set(keys.map((key) => key.slice(0, key.indexOf("="))))];
  return Object.freeze({ ...spec, verb: spec.usage[0].split(" ")[0], options });
}
