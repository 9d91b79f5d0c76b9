/** The commands that shape the output, after those that play looks. */
import {
  checkChoice,
  defaultStream,
  quote,
  type StreamOptions,
  withoutUndefined,
} from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { type Action, type Command, command } from "../language/command.js";
import { checkDumpable } from "../language/words.js";
import { streamLine } from "../reports/dump.js";
import {
  parseCurrent,
  parseLevel,
  parseNumber,
  parseSwitch,
  parseTime,
  parseTimeOrForever,
  parseValue,
  parseWhole,
} from "../values.js";
import { fadeOptions } from "./look-options.js";
import { playbackCommands } from "./playback.js";

/** A comma between digits is a decimal one, so only the other commas separate the levels of a list. */
function levelList(words: readonly string[]): string[] {
  const text = words.join(" ").replaceAll("%,", "% ").replaceAll("on,", "on ").replaceAll("off,", "off ");
  const levels = text.replaceAll("/255,", "/255 ").split(" ").filter(Boolean);
  const unclear = levels.length > words.length && levels.find((level) => level.startsWith("0,"));
  if (unclear) throw new RangeError(`${quote(unclear)} is ambiguous in a list; part the levels with spaces`);
  return levels;
}

function master(args: Arguments): Action {
  const options = fadeOptions(args);
  const words = levelList(args.words);
  const sign = words[0][0];
  if (words.length === 1 && (sign === "+" || sign === "-")) {
    const change = parseLevel(words[0].slice(1)) * (sign === "-" ? -1 : 1);
    const nudge = {
      ...options,
      min: args.option("min", parseLevel),
      bounce: args.option("bounce", parseSwitch),
    };
    return (player) => player.nudgeMaster(change, nudge);
  }
  args.refuse(["min", "bounce"], "goes with a change, as in master -10% min=20%");
  const levels = words.map(parseLevel);
  return (player) => player.master(levels.length > 1 ? levels : levels[0], options);
}

function flash(args: Arguments): Action {
  const { words } = args;
  const target = words[0];
  const value = words.length > 1 ? parseValue(words[1]) : undefined;
  const options =
    args.all.length > words.length
      ? {
          ...fadeOptions(args),
          riseMs: args.option("rise", parseTime),
          holdMs: args.option("hold", parseTime),
        }
      : undefined;
  return (player) => player.flash(target, value, options);
}

function curve({ words: [name, exponent] }: Arguments): Action {
  const kind = checkChoice("curve", name, ["cie", "linear", "gamma"]);
  if (kind !== "gamma" && exponent !== undefined)
    throw new RangeError(`curve ${kind} takes no ${quote(exponent)}`);
  if (kind === "gamma" && exponent === undefined)
    throw new RangeError("gamma needs its exponent, as in curve gamma 2.2");
  const chosen = kind === "gamma" ? parseNumber(exponent) : kind;
  return (player) => player.curve(chosen);
}

export const playingCommands: readonly Command[] = Object.freeze([
  ...playbackCommands,
  command({
    usage: ["flash TARGET [VALUE] [rise=0s] [hold=0s] [fade=300ms] [mix=level|light]"],
    summary: "Rises to a level or colour, holds it, and fades back to what is below. It lies above set.",
    example: "flash lamps.0 white fade=200ms",
    words: [1, 2],
    completions: ["target", "value"],
    play: flash,
  }),
  command({
    usage: ["release [TARGET] [fade=0s] [mix=level|light]"],
    summary: "Ends what set and effect laid above the layers.",
    example: "release lamps",
    words: [0, 1],
    completions: ["target"],
    play: (args) => {
      const target: string | undefined = args.words[0];
      const options = fadeOptions(args);
      return (player) => player.release(target, options);
    },
  }),
  command({
    usage: [
      "master LEVEL... [fade=0s] [mix=level|light]",
      "master +N%|-N% [fade=0s] [mix=level|light] [min=0%] [bounce=on]",
    ],
    summary:
      "Dims everything. It steps through a list, one entry a call. In a rule, bounce turns a change round at each new gesture.",
    example: "master 60% fade=1s",
    words: [1, 32],
    play: master,
  }),
  command({
    usage: ["blackout [on|off] [fade=0s] [mix=level|light]"],
    summary: "Darkens everything while the clocks run on. Alone, it flips.",
    example: "blackout on",
    words: [0, 1],
    completions: [["on", "off"]],
    play: (args) => {
      const on = args.words.length > 0 ? parseSwitch(args.words[0]) : undefined;
      const options = fadeOptions(args);
      return (player) => player.blackout(on, options);
    },
  }),
  command({
    usage: ["curve cie|linear|gamma N"],
    summary: "Chooses how a level becomes a share of the current. The default is cie.",
    example: "curve gamma 2.2",
    words: [1, 2],
    completions: [["cie", "linear", "gamma"]],
    play: curve,
  }),
  command({
    usage: ["fps N"],
    summary: "Sets the frame rate, 1 to 1000. The default is 100.",
    example: "fps 60",
    words: [1, 1],
    play: ({ words }) => {
      const rate = parseNumber(words[0]);
      return (player) => player.fps(rate);
    },
  }),
  command({
    usage: ["limit CURRENT|off [before=master]"],
    summary:
      "Scales all constant-current outputs to keep their sum under a budget. before=master keeps every step of the master visible.",
    example: "limit 1.5A",
    words: [1, 2],
    completions: [["off"]],
    play: (args) => {
      const { joined } = args;
      if (joined === "off") args.refuse(["before"], "goes with a current, as in limit 1A before=master");
      const options = { before: args.choice("before", ["master"]) };
      const microamps = joined === "off" ? Infinity : parseCurrent(joined);
      return (player) => player.limit(microamps, options);
    },
  }),
  command({
    usage: [
      "stream TARGET|off [start=1] [timeout=2s] [fade=0s] [mix=level|light] [curve=linear|show] [greeting=off|on]",
    ],
    summary: "Maps Adalight, TPM2 and DMX frames to a target. The default is all.",
    example: "stream lamps timeout=5s fade=1s",
    words: [1, 1],
    completions: ["target"],
    play: (args) => {
      const options = {
        ...fadeOptions(args),
        start: args.option("start", parseWhole),
        timeoutMs: args.option("timeout", parseTimeOrForever),
        curve: args.choice("curve", ["linear", "show"]),
        greeting: args.option("greeting", parseSwitch),
      };
      const [target] = args.words;
      checkDumpable(streamLine({ ...defaultStream, ...withoutUndefined<StreamOptions>(options), target }));
      return (player) => player.stream(target, options);
    },
  }),
]);
