/** Tab completion, from the command table and the names that are defined. */
import { colors, type ShowControls } from "../runner/index.js";
import { commands, verbs } from "./commands/table.js";
import { type Command, type Offer, optionForms } from "./language/command.js";

function namesOf(offer: Offer, { showState: { rig, looks }, effects }: ShowControls): readonly string[] {
  const lists: Record<Offer, () => Iterable<string>> = {
    verb: () => verbs,
    target: () => ["all", ...rig.named.keys()],
    look: () => looks.named.keys(),
    scene: () => looks.all("scene").map(({ name }) => name),
    chip: () => rig.wiring.chips.map(({ name }) => name),
    bus: () => rig.wiring.buses.keys(),
    input: () => rig.inputs.keys(),
    effect: () => effects.names,
    value: () => ["on", "off", ...Object.keys(colors)],
    name: () =>
      new Set([...rig.wiring.buses.keys(), ...rig.named.keys(), ...rig.inputs.keys(), ...looks.named.keys()]),
  };
  return [...lists[offer]()];
}

/** The fixed words in an option's usage, and the names that it takes. */
function optionValues(command: Command, key: string, controls: ShowControls): string[] {
  const form = optionForms(command.usage).find((candidate) => candidate.startsWith(`${key}=`)) ?? "";
  const choices = form.slice(key.length + 1).split("|");
  const offers: Record<string, Offer | undefined> = {
    BUS: "bus",
    NAME: "look",
    VALUE: "value",
    COLOUR: "value",
  };
  return choices.flatMap((choice) => {
    const offer = offers[choice];
    return offer ? namesOf(offer, controls) : choice[0] >= "a" && !choice.includes("=") ? [choice] : [];
  });
}

function candidates(before: string[], last: string, controls: ShowControls): readonly string[] {
  if (before.length === 0) return verbs;
  if (before[0] === "when" && before.length > 2) return candidates(before.slice(3), last, controls);
  const command = commands.find(({ verb }) => verb === before[0]);
  if (!command) return [];
  const key = last.slice(0, Math.max(0, last.indexOf("=")));
  if (key) return optionValues(command, key, controls).map((value) => `${key}=${value}`);

  const given = before.slice(1).filter((word) => !word.includes("="));
  const place = given.length;
  const offer = command.offers?.[place] ?? [];
  const head = last.slice(0, last.lastIndexOf(",") + 1);
  const words = typeof offer === "string" ? namesOf(offer, controls).map((name) => head + name) : offer;
  const unused = command.options
    .filter((option) => command.takesOption?.(option, given, controls.effects) ?? true)
    .map((option) => `${option}=`)
    .filter((option) => !before.some((word) => word.startsWith(option)));
  return place < command.words[0] ? words : [...words, ...unused];
}

/** The whole words that could replace the last word of `start`. */
export function complete(start: string, controls: ShowControls): string[] {
  const pieces = start.toLowerCase().split(" ");
  const last = pieces.pop() ?? "";
  return candidates(pieces.filter(Boolean), last, controls).filter((word) => word.startsWith(last));
}
