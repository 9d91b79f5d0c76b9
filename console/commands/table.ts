/** The table of all commands. `when` and `help` are defined here, because they need to know the others. */
import { type Edge, UnknownWord } from "../../runner/index.js";
import { Arguments } from "../language/arguments.js";
import { type Command, command } from "../language/command.js";
import { storageCommands } from "./storage.js";
import { queryCommands } from "./queries.js";
import { lookCommands } from "./looks.js";
import { playingCommands } from "./playing.js";
import { rigCommands } from "./rig.js";
import { simCommand } from "./sim.js";

const when = command({
  usage: ["when INPUT high|low|rises|falls COMMAND"],
  summary:
    "Runs a playing command when an input changes. high and low also fire for the level found at the start.",
  example: "when button falls play night",
  words: [3, Infinity],
  completions: ["input", ["high", "low", "rises", "falls"]],
  define: ({ all: [input, edge, ...words] }, controls) => {
    const nested = commandNamed(words[0]);
    if (!("play" in nested)) {
      const allowed = commands.filter((other) => "play" in other).map(({ verb }) => verb);
      throw new RangeError(`a rule cannot ${nested.verb}; it can ${allowed.join(", ")}`);
    }
    controls.when(input, edge as Edge, nested.play(new Arguments(nested, words.slice(1))), words.join(" "));
  },
});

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
  { title: "Playing", commands: [...playingCommands, when] },
  { title: "Queries", commands: [help, ...queryCommands, simCommand] },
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
