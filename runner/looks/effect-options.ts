/** The options that effects take. Parsing, checking, `help`, completion and `dump` all read these entries. */
import { checkNumber, checkTime, checkWhole } from "../checks.js";
import { CLEAR } from "../kernel/formats.js";
import type { EffectOptions } from "./cue.js";
import { unpackValue, packValue, type Value } from "../colors.js";

export type OptionTypeName = "time" | "value" | "valueOrNone" | "fraction" | "uint16";

export interface EffectOption {
  /** The word before "=" in a line. */
  readonly key: string;
  /** Its name in `runner.effect`'s options, and in the cue. */
  readonly field: Exclude<keyof EffectOptions, "engine">;
  readonly type: OptionTypeName;
  readonly default: Value;
  /** For `help`. */
  readonly summary: string;
}

/** How the values of one type are checked and kept. console/commands/effect-syntax.ts reads and writes them. */
interface OptionType {
  /** Gives the number that the cue keeps, or throws a RangeError that names the option. */
  readonly pack: (given: Value, key: string) => number;
  readonly unpack: (kept: number) => Value;
  /** Whether the number is a packed value, and so may be a colour. */
  readonly mayBeColor?: true;
}

const unchanged = (kept: number): number => kept;

export const optionTypes = Object.freeze<Record<OptionTypeName, OptionType>>({
  time: Object.freeze<OptionType>({
    pack: (given, key) => checkTime(key, given as number, 1),
    unpack: unchanged,
  }),
  value: Object.freeze<OptionType>({ pack: packValue, unpack: unpackValue, mayBeColor: true }),
  valueOrNone: Object.freeze<OptionType>({
    pack: (given) => (given === "none" ? CLEAR : packValue(given)),
    unpack: (kept) => (kept === CLEAR ? "none" : unpackValue(kept)),
    mayBeColor: true,
  }),
  fraction: Object.freeze<OptionType>({
    pack: (given, key) => checkNumber(key, given as number, 0, 1),
    unpack: unchanged,
  }),
  uint16: Object.freeze<OptionType>({
    pack: (given, key) => checkWhole(key, given as number, 0, 0xffff),
    unpack: unchanged,
  }),
});

const option = (entry: EffectOption): EffectOption => Object.freeze(entry);

/** Every effect takes these. */
export const commonOptions: readonly EffectOption[] = Object.freeze([
  option({ key: "period", field: "periodMs", type: "time", default: 1000, summary: "the time of one cycle" }),
  option({
    key: "high",
    field: "high",
    type: "value",
    default: 1,
    summary: "the level or colour at its peak",
  }),
  option({
    key: "low",
    field: "low",
    type: "valueOrNone",
    default: 0,
    summary: "the level or colour at rest; none shows what lies below",
  }),
]);

export const dutyOption = (summary: string): EffectOption =>
  option({ key: "duty", field: "duty", type: "fraction", default: 0.5, summary });

export const seedOption = option({
  key: "seed",
  field: "seed",
  type: "uint16",
  default: 0,
  summary: "chooses the random pattern, from 0 to 65535",
});
