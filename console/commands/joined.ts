/** Playing commands that are joined by `;`. */
import { Arguments } from "../language/arguments.js";
import type { Action, Command } from "../language/command.js";

/** The word that stands between two commands. */
export const JOIN = ";";

export type PlayingCommand = Extract<Command, { play: unknown }>;

/** The action of one playing command, or of several that are joined. A `;` with nothing after it is let pass. */
export function joinedAction(
  words: readonly string[],
  findCommand: (verb: string) => PlayingCommand,
): Action {
  const actions: Action[] = [];
  for (let from = 0, to; from < words.length; from = to + 1) {
    to = words.indexOf(JOIN, from);
    if (to < 0) to = words.length;
    if (to === from) continue;
    const command = findCommand(words[from]);
    actions.push(command.play(new Arguments(command, words.slice(from + 1, to))));
  }
  if (actions.length === 0) throw new RangeError('a command is missing before the ";"');
  return actions.length === 1 ? actions[0] : together(actions);
}

/** A function of its own, so that a rule keeps only the actions and not the words. */
const together =
  (actions: readonly Action[]): Action =>
  (player) =>
    player.together(actions);
