/** The commands that keep, replace and remove what is defined, and those that steer the console itself. */
import { checkChoice, checkTime, removableKinds } from "../../runner/index.js";
import { type Command, command } from "../language/command.js";
import type { CommandContext } from "../language/context.js";
import { gapsIn } from "../language/gaps.js";
import { checkDumpable } from "../language/words.js";
import { dump, leftOut } from "../reports/dump.js";
import { parseTime } from "../values.js";
import { VERSION } from "../version.js";

/** An app can define what no line can hold. */
function* readable(lines: Iterable<string>): Iterable<string> {
  for (const line of lines) yield checkDumpable(line);
}

/** Returns a line on what the dump leaves out, if anything. */
export function save(context: CommandContext): string[] {
  const { showState } = context.runner;
  const [gap] = gapsIn(showState);
  if (gap) throw new RangeError(`this show could not start, so it is not saved: ${gap.message}`);
  context.store.save(readable(dump(showState)));
  context.notice = undefined;
  const missing = leftOut(showState);
  return missing.length > 0 ? [`not saved: ${missing.join(", ")}`] : [];
}

export function forget(context: CommandContext): undefined {
  context.store.erase();
  context.notice = undefined;
}

function dumpAside({ store }: CommandContext): Iterable<string> {
  const lines = store.loadAside();
  if (!lines) throw new RangeError("no show has been set aside");
  return lines;
}

const bare = (
  verb: string,
  summary: string,
): { usage: string[]; summary: string; example: string; words: [0, 0] } => ({
  usage: [verb],
  summary,
  example: verb,
  words: [0, 0],
});

export const storageCommands: readonly Command[] = Object.freeze([
  command({
    usage: ["dump [aside]"],
    summary: "Prints lines that rebuild the show. With aside, prints a saved show that could not start.",
    example: "dump",
    words: [0, 1],
    offers: [["aside"]],
    looks: true,
    live: ({ words }) =>
      words.length > 0 && checkChoice("word", words[0], ["aside"])
        ? dumpAside
        : (context) => dump(context.runner.showState),
  }),
  command({ ...bare("save", "Stores the dump. The board then starts that way."), live: () => save }),
  command({
    ...bare(
      "forget",
      "Erases the saved show and any set aside. The board then starts with its built-in show.",
    ),
    live: () => forget,
  }),
  command({
    usage: ["remove [KIND] NAME", "remove when INPUT", "remove unused CHANNELS"],
    summary: "Removes a definition that nothing uses, an input's rules, or the mark on unused channels.",
    example: "remove spare",
    words: [1, 2],
    offers: ["name", "name"],
    define: ({ words: [first, second] }, controls) => {
      if (second === undefined) return controls.remove(first);
      const kind = checkChoice("kind", first, [...removableKinds, "when", "unused"]);
      if (kind === "when") controls.removeRules(second);
      else if (kind === "unused") controls.markUnused(second, false);
      else controls.remove(second, kind);
    },
  }),
  command({
    ...bare("clear", "Darkens the LEDs and drops every definition and setting. The saved show stays."),
    define: (_args, controls) => controls.clear(),
  }),
  command({ ...bare("begin", "Starts a new show aside, while the old one plays on."), structure: true }),
  command({
    ...bare("commit", "Replaces everything with the lines since begin, unless one failed."),
    structure: true,
  }),
  command({ ...bare("abort", "Drops the lines since begin, or an unfinished block."), structure: true }),
  command({
    usage: ["wait TIME"],
    summary: "Holds back the lines that follow, not the show.",
    example: "wait 500ms",
    words: [1, 2],
    looks: true,
    live: ({ joined }) => {
      const waitMs = checkTime("wait", parseTime(joined));
      return () => ({ waitMs });
    },
  }),
  command({
    usage: ["console plain|human"],
    summary: "Turns echo and editing off, for programs, and on.",
    example: "console plain",
    words: [1, 1],
    offers: [["plain", "human"]],
    looks: true,
    live: ({ words }) => {
      const human = checkChoice("console mode", words[0], ["plain", "human"]) === "human";
      return (context) => void context.setHuman(human);
    },
  }),
  command({ ...bare("reboot", "Restarts the board."), live: () => (context) => void context.reboot() }),
  command({
    ...bare("version", "Prints the release and the host."),
    looks: true,
    live: () => (context) => [`glowbus ${VERSION} on ${context.system.name}`],
  }),
]);
