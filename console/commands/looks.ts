/** The commands that make scenes and shows. */
import { builtInEffects, type OverrideOptions, type ShowOptions, type StepSpec } from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { type Command, command } from "../language/command.js";
import { parseLevel, parseRepeat, parseTimeOrForever, parseWhole } from "../values.js";
import { clipCommand } from "./clips.js";
import {
  effectHelp,
  effectSpec,
  effectTakesOption,
  effectUsage,
  setOptionsUsage,
  setSpec,
} from "./effect-syntax.js";
import { fadeOptions, onOption, parseSpeed } from "./look-options.js";
import { paletteCommand } from "./palettes.js";

export function stepSpec(args: Arguments): StepSpec {
  return {
    scene: args.words[0],
    ...fadeOptions(args),
    holdMs: args.option("hold", parseTimeOrForever),
    ease: args.text("ease"),
    on: onOption(args),
    level: args.option("level", parseLevel),
    speed: args.option("speed", parseSpeed),
  };
}

export function showOptions(args: Arguments): ShowOptions {
  return {
    repeat: args.option("repeat", parseRepeat),
    order: args.choice("order", ["forward", "bounce", "shuffle"]),
    seed: args.option("seed", parseWhole),
    then: args.text("then"),
  };
}

function overrideOptions(args: Arguments): OverrideOptions {
  return { ...fadeOptions(args), forMs: args.option("for", parseTimeOrForever) };
}

export const lookCommands: readonly Command[] = Object.freeze([
  paletteCommand,
  command({
    usage: ["scene NAME"],
    summary: "Opens a scene: set and effect lines, up to end.",
    example: "scene dawn",
    words: [1, 1],
    completions: ["scene"],
    structural: true,
  }),
  command({
    usage: [
      `set TARGET VALUE|PALETTE ${setOptionsUsage} [fade=0s] [mix=level|light] [for=TIME] [engine=chip]`,
    ],
    summary:
      "Gives a level or colour, or lays out a palette. Outside a scene it lies above everything, until release or the end of for.",
    example: "set lamps #ff6010",
    words: [2, 2],
    completions: ["target", "valueOrPalette"],
    play: (args) => {
      const spec = setSpec(args);
      const { target, value } = spec;
      const options = args.all.length > 2 ? { ...spec, ...overrideOptions(args) } : undefined;
      return (player) => player.set(target, value, options);
    },
  }),
  command({
    usage: [effectUsage],
    summary: `Runs an effect, in a scene or above everything: ${Object.keys(builtInEffects).join(", ")}.`,
    example: "effect bar chase period=1.6s low=10%",
    words: [2, 2],
    completions: ["target", "effect"],
    details: effectHelp,
    takesOption: effectTakesOption,
    play: (args) => {
      const options = { ...effectSpec(args), ...overrideOptions(args) };
      return (player) => player.effect(options.target, options.effect, options);
    },
  }),
  command({
    usage: ["show NAME [repeat=N|forever] [order=forward|bounce|shuffle] [seed=N] [then=stay|stop|NAME]"],
    summary: "Opens a show: step lines, up to end.",
    example: "show cycle repeat=forever",
    words: [1, 1],
    completions: ["look"],
    structural: true,
  }),
  command({
    usage: [
      "step SCENE|SHOW|CLIP [fade=0s] [mix=level|light] [hold=0s|forever] [ease=linear|in|out|in-out] [on=TARGET] [level=100%] [speed=1]",
    ],
    summary: "Adds a step to a show. It lasts fade plus hold; a show with no hold lasts its own length.",
    example: "step dawn fade=1s hold=3s",
    words: [1, 1],
    completions: ["look"],
    structural: true,
  }),
  command({
    usage: ["end"],
    summary: "Closes a scene or show. After an error in it, the old definition stays.",
    example: "end",
    words: [0, 0],
    structural: true,
  }),
  clipCommand,
]);
