/** The table of all commands. `help` and the commands of rules are read here, because they need to know the others. */
import { UnknownWord } from "../../runner/index.js";
import { type Action, type Command, command } from "../language/command.js";
import { storageCommands } from "./storage.js";
import { identifyCommand } from "./identify.js";
import { queryCommands } from "./queries.js";
import { joinedAction, type PlayingCommand } from "./joined.js";
import { lookCommands } from "./looks.js";
import { playingCommands } from "./playing.js";
import { rigCommands } from "./rig.js";
import { followCommand, whenCommand } from "./rules.js";
import { simCommand } from "./sim.js";
import { atCommand, timeCommands } from "./time.js";

/** `refusal` words the error for a verb that does not play. */
function playingCommand(verb: string, refusal: string): PlayingCommand {
  const found = commandNamed(verb);
  if ("play" in found) return found;
  const allowed = commands.filter((other) => "play" in other).map((other) => other.verb);
  throw new RangeError(`${refusal} ${allowed.join(", ")}`);
}

/** The command of a rule. */
function actionOf(words: readonly string[]): Action {
  return joinedAction(words, (verb) => playingCommand(verb, `a rule cannot ${verb}; it can`));
}

/** A line of commands that are joined by `;`. */
export function lineAction(words: readonly string[]): Action {
  return joinedAction(words, (verb) =>
    playingCommand(verb, `";" joins only playing commands, not ${verb}; they are`),
  );
}

function* overview(): Iterable<string> {
  for (const { title, commands: members } of sections) {
    yield `${title}:`;
    for (const { verb, example } of members)
      yield `  ${verb.padEnd(9)} ${example === verb ? "" : example}`.trimEnd();
  }
  yield 'Targets: sign, sign.3, sign.0-7, all, or a list. Levels: 40%, 128/255, on, off. "help VERB" tells more.';
}

const help = command({
  usage: ["help [VERB]"],
  summary: "Lists the verbs, or explains one.",
  example: "help effect",
  words: [0, 1],
  completions: ["verb"],
  readOnly: true,
  live: ({ words }, { effects }) => {
    if (words.length === 0) return overview;
    const { usage, summary, details, example } = commandNamed(words[0]);
    return function* () {
      yield* usage;
      yield `  ${summary}`;
      if (details) yield* details(effects);
      yield `  Example: ${example}`;
    };
  },
});

export const sections: readonly { title: string; commands: readonly Command[] }[] = Object.freeze([
  { title: "The rig", commands: rigCommands },
  { title: "Looks", commands: lookCommands },
  { title: "Playing", commands: playingCommands },
  { title: "Rules", commands: [whenCommand(actionOf), followCommand] },
  { title: "Time of day", commands: [...timeCommands, atCommand(actionOf)] },
  { title: "Queries", commands: [help, ...queryCommands, identifyCommand, simCommand] },
  { title: "Storage and console", commands: storageCommands },
]);

export const commands: readonly Command[] = Object.freeze(sections.flatMap((section) => section.commands));

const byVerb: Readonly<Record<string, Command>> = Object.freeze(
  Object.fromEntries(commands.map((entry) => [entry.verb, entry])),
);

export const verbs: readonly string[] = Object.freeze(Object.keys(byVerb));

/** The verbs that an error may suggest for a mistyped one. Following a suggestion must never erase anything. */
const offeredVerbs = Object.freeze(verbs.filter((verb) => !byVerb[verb].erases));

export function commandNamed(verb: string): Command {
  if (!Object.hasOwn(byVerb, verb))
    throw new UnknownWord("verb", verb, offeredVerbs, '"help" lists them all');
  return byVerb[verb];
}
