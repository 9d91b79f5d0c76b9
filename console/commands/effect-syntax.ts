/** The text of `effect` and `set` lines: their usage, parsing, help, completion and dump, all from the options' entries. */
import {
  allEffectOptions,
  commonOptions,
  type Cue,
  DIRECTIONS,
  type EffectLibrary,
  type EffectOption,
  type EffectSpec,
  type OptionTypeName,
  type OptionValue,
  setOptions,
  type SetSpec,
  specOf,
} from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { formatPercent, formatTime, formatValue } from "../reports/format.js";
import { parseLevel, parseNumber, parseSwitch, parseTime, parseValue, parseWhole } from "../values.js";

/** How the values of one type are read and written. */
interface OptionSyntax {
  readonly parse: (word: string) => OptionValue;
  readonly format: (value: never) => string;
  /** What the usage shows in place of the default. Completion offers the words that it stands for. */
  readonly placeholder?: string;
}

const wholeNumber = Object.freeze<OptionSyntax>({ parse: parseWhole, format: String, placeholder: "N" });
const percentage = Object.freeze<OptionSyntax>({ parse: parseLevel, format: formatPercent });

const syntaxes = Object.freeze<Record<OptionTypeName, OptionSyntax>>({
  time: Object.freeze({ parse: parseTime, format: formatTime }),
  value: Object.freeze({ parse: parseValue, format: formatValue, placeholder: "VALUE" }),
  valueOrNone: Object.freeze({ parse: parseValue, format: formatValue, placeholder: "VALUE|none" }),
  fraction: percentage,
  level: percentage,
  uint16: wholeNumber,
  seed: wholeNumber,
  length: wholeNumber,
  count: wholeNumber,
  waves: Object.freeze({ parse: parseNumber, format: String }),
  switch: Object.freeze({
    parse: parseSwitch,
    format: (on: boolean) => (on ? "on" : "off"),
    placeholder: "on",
  }),
  direction: Object.freeze({ parse: String, format: String, placeholder: DIRECTIONS.join("|") }),
  palette: Object.freeze({ parse: String, format: String, placeholder: "PALETTE" }),
});

/** Without a value it shows the placeholder. */
function optionText({ key, type }: EffectOption, value: OptionValue | undefined): string {
  const { format, placeholder } = syntaxes[type];
  return `${key}=${value === undefined ? placeholder : format(value as never)}`;
}

const optionsUsage = (options: readonly EffectOption[]): string =>
  options
    .map(
      (option) => `[${optionText(option, syntaxes[option.type].placeholder ? undefined : option.default)}]`,
    )
    .join(" ");

export const effectUsage = `effect TARGET KIND ${optionsUsage(allEffectOptions)} [engine=chip] [fade=0s] [mix=level|light] [for=TIME]`;
export const setOptionsUsage = optionsUsage(setOptions);

function readOptions(args: Arguments, known: readonly EffectOption[]): Record<string, OptionValue> {
  const options: Record<string, OptionValue> = {};
  for (let i = 0; i < known.length; i++) {
    const { key, field, type } = known[i];
    if (args.text(key) !== undefined) options[field] = args.option(key, syntaxes[type].parse) as OptionValue;
  }
  return options;
}

/** Reads every option that some effect takes. The runner refuses those that this one does not. */
export function effectSpec(args: Arguments): EffectSpec {
  const [target, effect] = args.words;
  return { target, effect, ...readOptions(args, allEffectOptions), engine: args.choice("engine", ["chip"]) };
}

export function setSpec(args: Arguments): SetSpec {
  const { words } = args;
  const spec = { target: words[0], value: parseValue(words[1]) };
  // The usual `set` has no option, and must be quick.
  if (args.all.length === words.length) return spec;
  return { ...spec, ...readOptions(args, setOptions), engine: args.choice("engine", ["chip"]) };
}

/** The line that makes the cue. */
export function cueLine(cue: Cue): string {
  const spec = specOf(cue);
  const isEffect = "effect" in spec;
  let text = isEffect
    ? `effect ${spec.target} ${spec.effect}`
    : `set ${spec.target} ${formatValue(spec.value)}`;
  for (const option of isEffect ? allEffectOptions : setOptions) {
    const value = (spec as EffectSpec)[option.field];
    if (value !== undefined) text += ` ${optionText(option, value)}`;
  }
  return spec.engine ? `${text} engine=${spec.engine}` : text;
}

const optionHelp = (option: EffectOption): string =>
  `    ${optionText(option, option.default)}: ${option.summary}`;

/** The lines of `help effect` on each kind, and on its options with their defaults. */
export function* effectHelp(effects: EffectLibrary): Iterable<string> {
  yield "  Every kind takes:";
  for (const option of commonOptions) yield optionHelp(option);
  for (const name of effects.names) {
    const { summary, options, drawWithEngine } = effects.get(name);
    yield `  ${name}: ${summary}`;
    for (const option of options) if (!commonOptions.includes(option)) yield optionHelp(option);
    if (drawWithEngine) yield "    engine=chip: runs it in a chip that has an engine for it";
  }
}

/** For completion: whether a line whose words after the verb are `words` may have this option. */
export function effectTakesOption(key: string, words: readonly string[], effects: EffectLibrary): boolean {
  if (!effects.names.includes(words[1])) return true;
  const { options, drawWithEngine } = effects.get(words[1]);
  if (key === "engine") return drawWithEngine !== undefined;
  const hasKey = (option: EffectOption): boolean => option.key === key;
  return options.some(hasKey) || !allEffectOptions.some(hasKey);
}
