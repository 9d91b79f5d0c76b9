/** The text of `effect` lines: their usage, parsing, help, completion and dump, all from the effects' entries. */
import {
  allEffectOptions,
  commonOptions,
  type EffectCue,
  type EffectLibrary,
  type EffectOption,
  type EffectSpec,
  type OptionTypeName,
  specOf,
  type Value,
} from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { formatPercent, formatTime, formatValue } from "../reports/format.js";
import { parseLevel, parseTime, parseValue, parseWhole } from "../values.js";

/** How the values of one type are read and written. */
interface OptionSyntax {
  readonly parse: (word: string) => Value;
  readonly format: (value: never) => string;
  /** What the usage shows in place of the default. Completion offers the words that it stands for. */
  readonly placeholder?: string;
}

const syntaxes = Object.freeze<Record<OptionTypeName, OptionSyntax>>({
  time: Object.freeze({ parse: parseTime, format: formatTime }),
  value: Object.freeze({ parse: parseValue, format: formatValue, placeholder: "VALUE" }),
  valueOrNone: Object.freeze({ parse: parseValue, format: formatValue, placeholder: "VALUE|none" }),
  fraction: Object.freeze({ parse: parseLevel, format: formatPercent }),
  uint16: Object.freeze({ parse: parseWhole, format: String }),
});

const optionText = ({ key, type }: EffectOption, value: Value): string =>
  `${key}=${syntaxes[type].format(value as never)}`;

function optionUsage(option: EffectOption): string {
  const { placeholder } = syntaxes[option.type];
  return `[${placeholder ? `${option.key}=${placeholder}` : optionText(option, option.default)}]`;
}

export const effectUsage = `effect TARGET KIND ${allEffectOptions.map(optionUsage).join(" ")} [engine=chip] [fade=0s] [for=TIME]`;

/** Reads every option that some effect takes. The runner refuses those that this one does not. */
export function effectSpec(args: Arguments): EffectSpec {
  const options: Record<string, Value> = {};
  for (const { key, field, type } of allEffectOptions) {
    const value = args.option(key, syntaxes[type].parse);
    if (value !== undefined) options[field] = value;
  }
  return {
    target: args.words[0],
    effect: args.words[1],
    ...options,
    engine: args.choice("engine", ["chip"]),
  };
}

/** The line that makes the cue. */
export function effectLine(cue: EffectCue): string {
  const spec = specOf(cue) as EffectSpec;
  let text = `effect ${spec.target} ${spec.effect}`;
  for (const option of allEffectOptions) {
    const value = spec[option.field];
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
