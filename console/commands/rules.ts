/** The commands that make a show answer its inputs. */
import { CONDITIONS, type Condition, type Trigger } from "../../runner/index.js";
import { Arguments } from "../language/arguments.js";
import { type Action, type Command, command } from "../language/command.js";
import { commandStart } from "../language/rule-head.js";
import { checkDumpable } from "../language/words.js";
import { triggerText } from "../reports/dump-rules.js";
import { parseLevel, parseTime } from "../values.js";

/** Reads the command of a rule. The table of commands gives it, as only that knows them all. */
export type ActionReader = (words: readonly string[]) => Action;

/** Cuts a rule in two: the options of its head, and the words of its command. */
export function splitRule(entry: Command, words: readonly string[]): [Arguments, string[]] {
  const length = commandStart([entry.verb, ...words]) - 1;
  if (words.length <= length)
    throw new RangeError(`the command is missing; write ${entry.usage.join(", or ")}`);
  const head = { ...entry, holdsCommand: false, words: [0, length] as const };
  return [new Arguments(head, words.slice(0, length)), words.slice(length)];
}

/** The command of a rule, as a dump gives it. `all` are the rule's words after its verb. */
export function commandText(dumpedHead: string, words: readonly string[]): string {
  // A dump puts a space after each ";", which the line may have lacked.
  const text = words.join(" ").replaceAll(" ;", ";");
  checkDumpable(`${dumpedHead} ${text}`);
  return text;
}

function triggerOf(head: Arguments): Trigger {
  const [, condition, level] = head.words;
  return {
    condition: condition as Condition,
    level: level === undefined ? undefined : parseLevel(level),
    everyMs: head.option("every", parseTime),
  };
}

export function whenCommand(actionOf: ActionReader): Command {
  const entry: Command = command({
    usage: [
      "when INPUT high|low|rises|falls COMMAND",
      "when INPUT pressed|released|clicked|double|held COMMAND",
      "when INPUT holding [every=200ms] COMMAND",
      "when INPUT above|below LEVEL COMMAND",
    ],
    summary:
      "Runs a playing command when an input changes. high, low, above and below also fire for the level found at the start.",
    example: "when button falls play night",
    words: [3, Infinity],
    holdsCommand: true,
    completions: ["input", CONDITIONS],
    define: ({ all }, controls) => {
      const [head, words] = splitRule(entry, all);
      const trigger = triggerOf(head);
      controls.when(
        all[0],
        trigger,
        actionOf(words),
        commandText(`when ${all[0]} ${triggerText(trigger)}`, words),
      );
    },
  });
  return entry;
}

export const followCommand: Command = command({
  usage: ["follow INPUT [from=0%] [to=100%]"],
  summary: "Has an analog input scale the master: its 0% gives from, and its 100% gives to.",
  example: "follow knob from=10%",
  words: [1, 1],
  completions: ["input"],
  define: (args, controls) =>
    controls.follow(args.words[0], {
      from: args.option("from", parseLevel),
      to: args.option("to", parseLevel),
    }),
});
