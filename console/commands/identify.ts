import { type Command, command } from "../language/command.js";
import { parseTimeOrForever } from "../values.js";

export const identifyCommand: Command = command({
  usage: ["identify [TARGET|off] [hold=1s|forever]"],
  summary:
    "Lights each channel in turn and alone, at a low level, and names it in an event. release ends it.",
  example: "identify sign hold=2s",
  words: [0, 1],
  completions: ["target"],
  live: (args, { showState }) => {
    const [target = "all"] = args.words;
    const holdMs = args.option("hold", parseTimeOrForever);
    if (target !== "off") showState.rig.resolve(target, "all");
    return ({ runner }) => void runner.identify(target, { holdMs });
  },
});
