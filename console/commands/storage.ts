/** The commands that keep, replace and remove what is defined, and those that steer the console itself. */
import {
  checkChoice,
  checkTime,
  clipsOf,
  removableKinds,
  type ShowControls,
  UnknownWord,
} from "../../runner/index.js";
import { type Command, command } from "../language/command.js";
import type { CommandContext } from "../language/context.js";
import { chainGapsIn } from "../language/chain-gaps.js";
import { checkDumpable } from "../language/words.js";
import { dump, leftOut } from "../reports/dump.js";
import { storeClipsFromFiles } from "../store/clip-uses.js";
import { parseTimeOfDay } from "../time-values.js";
import { parseSwitch, parseTime } from "../values.js";
import { VERSION } from "../version.js";
import { clipsCommand } from "./clips.js";

/**
 * The dump. It throws if a line could not be read back, or if an app changes the definitions meanwhile. It is no
 * generator, because a save already nests as many of those as a Pico's C stack bears.
 */
function linesToSave({ runner }: CommandContext): Iterable<string> {
  const { showState } = runner;
  const { editCount } = showState;
  const lines = dump(showState)[Symbol.iterator]();
  const next = (): IteratorResult<string> => {
    if (runner.showState !== showState || showState.editCount !== editCount)
      throw new RangeError("the show changed while it was being saved; what was saved before is kept");
    const result = lines.next();
    if (!result.done) checkDumpable(result.value);
    return result;
  };
  return { [Symbol.iterator]: () => ({ next }) };
}

/** Saves in slices. Its one line of output, if any, says what the dump leaves out. */
export function* save(context: CommandContext): Generator<string | undefined> {
  const { showState } = context.runner;
  const [gap] = chainGapsIn(showState);
  if (gap) throw new RangeError(`this show could not start, so it is not saved: ${gap.message}`);
  const [firstClip] = clipsOf(showState);
  if (firstClip) yield* storeClipsFromFiles(showState, context.store, context.clips());
  yield* context.store.saveInSlices(linesToSave(context));
  context.runner.storeState();
  context.notice = undefined;
  const missing = leftOut(showState);
  if (missing.length > 0) yield `not saved: ${missing.join(", ")}`;
}

export function forget(context: CommandContext): undefined {
  context.store.erase();
  context.runner.forgetState();
  context.notice = undefined;
}

function dumpAside({ store }: CommandContext): Iterable<string> {
  const lines = store.loadAside();
  if (!lines) throw new RangeError("no show has been set aside");
  return lines;
}

/** A user's own thing that is called "rtc" or "location" goes first. */
function removeNamed(name: string, controls: ShowControls): void {
  try {
    controls.remove(name);
  } catch (error) {
    if (!(error instanceof UnknownWord) || (name !== "rtc" && name !== "location")) throw error;
    if (name === "rtc") controls.removeClockChip();
    else controls.removeLocation();
  }
}

const withoutArguments = (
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
    completions: [["aside"]],
    readOnly: true,
    live: ({ words }) =>
      words.length > 0 && checkChoice("word", words[0], ["aside"])
        ? dumpAside
        : (context) => dump(context.runner.showState),
  }),
  command({
    ...withoutArguments("save", "Stores the dump. The board then starts that way."),
    live: () => save,
  }),
  command({
    usage: ["remember on|off"],
    summary:
      "Has the board come back from a power cut with what plays, the master, the blackout and the speed.",
    example: "remember on",
    words: [1, 1],
    completions: [["on", "off"]],
    define: ({ words }, controls) => controls.remember(parseSwitch(words[0])),
  }),
  command({
    ...withoutArguments(
      "forget",
      "Erases the saved show, any set aside, and the remembered state. The board then starts with its built-in show.",
    ),
    erases: true,
    live: () => forget,
  }),
  clipsCommand,
  command({
    usage: [
      "remove [KIND] NAME",
      "remove when INPUT",
      "remove at TIME",
      "remove rtc|location",
      "remove unused CHANNELS",
    ],
    summary:
      "Removes a definition that nothing uses, the rules of an input or a time, or the mark on unused channels.",
    example: "remove spare",
    erases: true,
    words: [1, 2],
    completions: ["name", "name"],
    define: ({ words: [first, second] }, controls) => {
      if (second === undefined) return removeNamed(first, controls);
      const kind = checkChoice("kind", first, [...removableKinds, "when", "at", "unused"]);
      if (kind === "when") controls.removeRules(second);
      else if (kind === "at") controls.removeTimeRules(parseTimeOfDay(second));
      else if (kind === "unused") controls.markUnused(second, false);
      else controls.remove(second, kind);
    },
  }),
  command({
    ...withoutArguments(
      "clear",
      "Darkens the LEDs and drops every definition and setting. The saved show stays.",
    ),
    erases: true,
    define: (_args, controls) => controls.clear(),
  }),
  command({
    ...withoutArguments("begin", "Starts a new show aside, while the old one plays on."),
    structural: true,
  }),
  command({
    ...withoutArguments("commit", "Replaces everything with the lines since begin, unless one failed."),
    structural: true,
  }),
  command({
    ...withoutArguments("abort", "Drops the lines since begin, or an unfinished block."),
    erases: true,
    structural: true,
  }),
  command({
    usage: ["wait TIME"],
    summary: "Holds back the lines that follow, not the show.",
    example: "wait 500ms",
    words: [1, 2],
    readOnly: true,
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
    completions: [["plain", "human"]],
    readOnly: true,
    live: ({ words }) => {
      const human = checkChoice("console mode", words[0], ["plain", "human"]) === "human";
      return (context) => void context.setHuman(human);
    },
  }),
  command({
    ...withoutArguments("reboot", "Restarts the board."),
    erases: true,
    live: () => (context) => void context.reboot(),
  }),
  command({
    ...withoutArguments("version", "Prints the release and the host."),
    readOnly: true,
    live: () => (context) => [`glowbus ${VERSION} on ${context.system.name}`],
  }),
]);
