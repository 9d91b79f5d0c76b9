/** What a command is. One table of these gives parsing, `help`, completion and the reference page. */
import type { PlayCommands, ShowControls } from "../../runner/index.js";
import type { Arguments } from "./arguments.js";
import type { CommandContext } from "./context.js";
import { type Grammar, optionForms, type Syntax } from "./grammar.js";
import type { CommandOutcome } from "./reply.js";

export type Action = (player: PlayCommands) => void;
/** Runs a command on the live board. */
export type Job = (context: CommandContext) => CommandOutcome;

export type Behaviour =
  /** Changes the definitions. */
  | { readonly define: (args: Arguments, controls: ShowControls) => void }
  /** Plays something, now or when a rule fires. */
  | { readonly play: (args: Arguments) => Action }
  /** Needs the live board. One that is `readOnly` may also be used inside a block or before a `commit`. */
  | { readonly live: (args: Arguments, controls: ShowControls) => Job; readonly readOnly?: true }
  /** Opens, fills or closes a block or a transaction, which the reader of the lines does itself. */
  | { readonly structural: true };

export type Command = Syntax & Behaviour;

export function command(spec: Grammar & Behaviour): Command {
  const keys = optionForms(spec.usage).flatMap((form) =>
    form.split("|").filter((part) => part.includes("=")),
  );
  const options = [...new Set(keys.map((key) => key.slice(0, key.indexOf("="))))];
  return Object.freeze({ ...spec, verb: spec.usage[0].split(" ")[0], options });
}
