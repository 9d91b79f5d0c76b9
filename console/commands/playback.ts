/** The commands that start, stop and steer looks. */
import { type CopyOptions, type PlayOptions, UnknownWord, withoutUndefined } from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { type Command, command } from "../language/command.js";
import { parseLevel, parseRepeat, parseSwitch, parseTimeOrForever, parseWhole } from "../values.js";
import { fadeOptions, onOption, parseSpeed } from "./look-options.js";

const PLAY_OPTIONS =
  "[layer=0] [fade=0s] [mix=level|light] [on=TARGET] [level=100%] [speed=1] [repeat=N|forever] [for=TIME] [step=1] [restart=on|off]";

/** Runs a command on a look. People write `stop all`, so where no look has that name the error says what to write. */
function withLookName(name: string | undefined, act: () => void): void {
  try {
    act();
  } catch (error) {
    if (name !== "all" || !(error instanceof UnknownWord) || error.word !== name) throw error;
    throw new RangeError('no scene or show is called "all"; leave the name out to mean all of them', {
      cause: error,
    });
  }
}

function copyOptions(args: Arguments): CopyOptions {
  return { on: onOption(args), layer: args.option("layer", parseWhole) };
}

function playOptions(args: Arguments): PlayOptions {
  return {
    ...fadeOptions(args),
    ...copyOptions(args),
    level: args.option("level", parseLevel),
    speed: args.option("speed", parseSpeed),
    repeat: args.option("repeat", parseRepeat),
    forMs: args.option("for", parseTimeOrForever),
    step: args.option("step", parseWhole),
    restart: args.option("restart", parseSwitch),
  };
}

function playCommand(verb: "play" | "start", summary: string, example: string): Command {
  return command({
    usage: [`${verb} SCENE|SHOW|CLIP ${PLAY_OPTIONS}`],
    summary,
    example,
    words: [1, 1],
    completions: ["look"],
    play: (args) => {
      // A rule keeps its options, and each property takes memory.
      const options = withoutUndefined(playOptions(args));
      const name = args.words[0];
      return (player) => player[verb](name, options);
    },
  });
}

function steeringCommand(verb: "pause" | "resume" | "next", summary: string): Command {
  return command({
    usage: [`${verb} [NAME] [on=TARGET] [layer=N]`],
    summary,
    example: `${verb} cycle`,
    words: [0, 1],
    completions: ["look"],
    play: (args) => {
      const options = copyOptions(args);
      const name = args.words[0];
      return (player) => withLookName(name, () => player[verb](name, options));
    },
  });
}

export const playbackCommands: readonly Command[] = Object.freeze([
  playCommand(
    "play",
    "Plays from the start, in place of what is on that layer, 0 to 7. on= is what @ stands for.",
    "play cycle layer=1 fade=2s",
  ),
  playCommand(
    "start",
    "Plays over what is on that layer, and leaves when it ends. It replaces the same look on the same target.",
    "start cycle on=lamps layer=1 repeat=2",
  ),
  command({
    usage: ["stop [NAME] [fade=0s] [mix=level|light] [at=now|step|cycle] [on=TARGET] [layer=N]"],
    summary: "Stops every copy of a show or scene, or all of them. on= and layer= pick some.",
    example: "stop cycle fade=1s at=step",
    words: [0, 1],
    completions: ["look"],
    play: (args) => {
      const at = args.choice("at", ["now", "step", "cycle"]);
      const options = withoutUndefined({ ...fadeOptions(args), ...copyOptions(args), at });
      const name = args.words[0];
      return (player) => withLookName(name, () => player.stop(name, options));
    },
  }),
  steeringCommand(
    "pause",
    "Halts what play started: one show or scene, or all. What set and effect laid above runs on.",
  ),
  steeringCommand("resume", "Lets a paused show run on."),
  steeringCommand("next", "Ends the present step of a show, or of all."),
  command({
    usage: ["speed FACTOR [NAME] [on=TARGET] [layer=N]"],
    summary: "Runs a show, or all, faster or slower: 0.01 to 100.",
    example: "speed 0.5",
    words: [1, 2],
    completions: [undefined, "look"],
    play: (args) => {
      const factor = parseSpeed(args.words[0]);
      const name: string | undefined = args.words[1];
      const options = copyOptions(args);
      return (player) => withLookName(name, () => player.speed(factor, name, options));
    },
  }),
]);
