/** Tab completion, from the command table and the names that are defined. */
import { type NameSpace, type ShowControls, valueNames, WEEKDAYS } from "../runner/index.js";
import { commands, verbs } from "./commands/table.js";
import { type Grammar, optionForms, type WordKind } from "./language/grammar.js";
import { commandStart } from "./language/rule-head.js";
import { splitAtSpaces } from "./language/words.js";

/** A board with more matches than this could not hold them all. */
const MOST_MATCHES = 128;

/** The kind of word that each placeholder in an option's usage stands for. */
const PLACEHOLDERS: Readonly<Record<string, WordKind | undefined>> = Object.freeze({
  BUS: "bus",
  NAME: "look",
  TARGET: "target",
  VALUE: "value",
  COLOUR: "value",
  PALETTE: "palette",
});

function* wordsOf(kind: WordKind, controls: ShowControls): Iterable<string> {
  const { rig, looks, spellings } = controls.showState;
  function* spelt(space: NameSpace, entries: Iterable<{ name: string }>): Iterable<string> {
    for (const { name } of entries) yield spellings.of(space, name);
  }
  if (kind === "verb") yield* verbs;
  if (kind === "effect") yield* controls.effects.names;
  if (kind === "palette" || kind === "valueOrPalette")
    for (const name of looks.palettes.names()) yield spellings.of("palette", name);
  if (kind === "name") yield* spelt("palette", looks.palettes.own());
  if (kind === "value" || kind === "valueOrPalette") yield* valueNames();
  if (kind === "scene") yield* spelt("look", looks.each("scene"));
  if (kind === "chip") yield* spelt("target", rig.wiring.chips);
  if (kind === "bus" || kind === "name") yield* spelt("bus", rig.wiring.buses.values());
  if (kind === "target") yield "all";
  if (kind === "target" || kind === "name") yield* spelt("target", rig.named.values());
  if (kind === "input" || kind === "name") yield* spelt("input", rig.inputs.values());
  if (kind === "look" || kind === "name") yield* spelt("look", looks.named.values());
}

/** The fixed words in an option's usage, and the names that it takes. */
function* optionValues({ usage }: Grammar, key: string, controls: ShowControls): Iterable<string> {
  const forms = optionForms(usage).filter((candidate) => candidate.startsWith(`${key}=`));
  for (const choice of forms.flatMap((form) => form.slice(key.length + 1).split("|"))) {
    const kind = PLACEHOLDERS[choice];
    if (kind) yield* wordsOf(kind, controls);
    else if (choice[0] >= "a" && !choice.includes("=")) yield choice;
  }
}

/** What may stand at the cursor, or after the last `=` or comma of the word there. */
function* candidates(before: string[], last: string, controls: ShowControls): Iterable<string> {
  if (before.length === 0) return yield* verbs;
  const command = commands.find(({ verb }) => verb === before[0]);
  if (!command) return;
  if (last.includes("=")) return yield* optionValues(command, last.slice(0, last.indexOf("=")), controls);

  const given = before.slice(1).filter((word) => !word.includes("="));
  const choices = command.completions?.[given.length] ?? [];
  if (typeof choices === "string") yield* wordsOf(choices, controls);
  else if (!last.includes(",")) yield* choices;
  if (given.length < command.words[0] || last.includes(",")) return;
  for (const option of command.options) {
    const taken = command.takesOption?.(option, given, controls.effects) ?? true;
    if (taken && !before.some((word) => word.startsWith(`${option}=`))) yield `${option}=`;
  }
}

/** After its head, a rule holds a command of its own. The head's option stands just before that. */
function* candidatesInLine(words: string[], last: string, controls: ShowControls): Iterable<string> {
  const start = commandStart(words);
  if (words.length < start) return yield* candidates(words, last, controls);
  if (words.length === start && words[0] === "at" && start === 2) yield "days=";
  if (words.length === start && words[start - 1] === "holding") yield "every=";
  if (words.length === start && last.startsWith("days=")) return yield* WEEKDAYS;
  yield* candidates(words.slice(start), last, controls);
}

/** The whole words that could replace the last word of `start`. */
export function complete(start: string, controls: ShowControls): string[] {
  const commandAt = start.lastIndexOf(";") + 1;
  const lastAt = Math.max(commandAt, start.lastIndexOf(" ") + 1);
  const last = start.slice(lastAt).toLowerCase();
  const words = splitAtSpaces(start.slice(commandAt, lastAt).toLowerCase());
  const stemAt = (last.includes("=") ? last.indexOf("=") : last.lastIndexOf(",")) + 1;
  const [head, stem] = [start.slice(lastAt, lastAt + stemAt), last.slice(stemAt)];
  // Each match repeats the start of a list, so a long list leaves room for fewer.
  const most = Math.ceil(MOST_MATCHES / (1 + (head.length >> 5)));
  const matches: string[] = [];
  for (const word of candidatesInLine(words, last, controls)) {
    if (!word.toLowerCase().startsWith(stem) || matches.includes(head + word)) continue;
    // The last entry stands for the rest. Without it, Tab would add a prefix that only the first matches share.
    if (matches.length === most) return [...matches, `${head}${stem}...`];
    matches.push(head + word);
  }
  return matches;
}
