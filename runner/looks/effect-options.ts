/** The options of `effect` and `set`. Parsing, checking, `help`, completion and `dump` all read these entries. */
import { checkChoice, checkNumber, checkTime, checkWhole } from "../checks.js";
import { CLEAR, ONE } from "../kernel/formats.js";
import { limits } from "../limits.js";
import { DIRECTIONS } from "../rig/places.js";
import { type EffectOptions, SEED_OF_TARGET } from "./cue.js";
import { unpackValue, packValue, type Value } from "../colors.js";
import type { Palette, PaletteScope } from "./palettes.js";

export type OptionTypeName =
  | "time"
  | "value"
  | "valueOrNone"
  | "fraction"
  | "level"
  | "uint16"
  | "seed"
  | "waves"
  | "length"
  | "count"
  | "switch"
  | "direction"
  | "palette";

/** An option's value as users give it. */
export type OptionValue = Value | boolean;

export interface EffectOption {
  /** The word before "=" in a line. */
  readonly key: string;
  /** Its name in `runner.effect`'s options, and in the cue. */
  readonly field: Exclude<keyof EffectOptions, "engine">;
  readonly type: OptionTypeName;
  /** An option may have none, and then `summary` says what leaving it out means. */
  readonly default?: OptionValue;
  /** Whether a cue has its field even at the default. Most do without, as each property costs memory. */
  readonly isAlwaysKept?: true;
  /** For `help`. */
  readonly summary: string;
}

/** How the values of one type are checked and kept. console/commands/effect-syntax.ts reads and writes them. */
interface OptionType {
  /** Gives what the cue keeps, or throws a RangeError that names the option. */
  readonly pack: (given: never, key: string, scope: PaletteScope) => number | string | Palette;
  /** Without it, what is kept is what was given. */
  readonly unpack?: (kept: never) => OptionValue | undefined;
  /** Whether it is kept as a packed value, and so may be a colour. */
  readonly mayBeColor?: true;
}

const type = (entry: OptionType): OptionType => Object.freeze(entry);
const checkFraction = (given: number, key: string): number => checkNumber(key, given, 0, 1);

export const optionTypes = Object.freeze<Record<OptionTypeName, OptionType>>({
  time: type({ pack: (given: number, key) => checkTime(key, given, 1) }),
  value: type({ pack: packValue, unpack: unpackValue, mayBeColor: true }),
  valueOrNone: type({
    pack: (given: Value) => (given === "none" ? CLEAR : packValue(given)),
    unpack: (kept: number) => (kept === CLEAR ? "none" : unpackValue(kept)),
    mayBeColor: true,
  }),
  fraction: type({ pack: checkFraction }),
  // Anything above 0 stays above 0 in the kernel.
  level: type({ pack: (given: number, key) => checkFraction(given, key) && Math.max(given, 1 / ONE) }),
  uint16: type({ pack: (given: number, key) => checkWhole(key, given, 0, 0xffff) }),
  seed: type({
    pack: (given: number | undefined, key) =>
      given === undefined ? SEED_OF_TARGET : checkWhole(key, given, 0, 0xffff),
    unpack: (kept: number) => (kept < SEED_OF_TARGET ? kept : undefined),
  }),
  waves: type({ pack: (given: number, key) => Math.round(checkNumber(key, given, 0, 100) * 1000) / 1000 }),
  length: type({
    pack: (given: number, key) =>
      checkWhole(key, given, key === "tail" ? 0 : 1, limits["channels in a target"]),
  }),
  count: type({ pack: (given: number, key) => checkWhole(key, given, 1, 1_000_000) }),
  switch: type({ pack: (given: boolean) => (given ? 1 : 0), unpack: (kept: number) => kept === 1 }),
  direction: type({ pack: (given: string, key) => checkChoice(`${key}= value`, given, DIRECTIONS) }),
  palette: type({
    pack: (given: string, _key, { looks, memory }) => looks.palettes.get(given, memory),
    unpack: (kept: Palette) => kept.name,
  }),
});

/** An option whose field has the name of its key, unless `more` says otherwise. */
function option(
  key: string,
  typeName: OptionTypeName,
  usual: OptionValue | undefined,
  summary: string,
  more: Partial<EffectOption> = {},
): EffectOption {
  return Object.freeze({
    key,
    field: key as EffectOption["field"],
    type: typeName,
    default: usual,
    summary,
    ...more,
  });
}

const ALWAYS_KEPT = Object.freeze({ isAlwaysKept: true } as const);

/** `set` takes these, and so does every effect. */
export const setOptions: readonly EffectOption[] = Object.freeze([
  option("along", "direction", "index", "what it travels along; LEDs at an equal place act as one"),
  option("reverse", "switch", false, "turns that direction round"),
  option("level", "level", 1, "dims it, as master does"),
  option("fill", "fraction", 1, "lights only this much of the target, as a bar graph"),
]);

/** Every effect takes these. */
export const commonOptions: readonly EffectOption[] = Object.freeze([
  option("period", "time", 1000, "the time of one cycle", { field: "periodMs", ...ALWAYS_KEPT }),
  option("high", "value", 1, "the level or colour at its peak", ALWAYS_KEPT),
  option("low", "valueOrNone", 0, "the level or colour at rest; none shows what lies below", ALWAYS_KEPT),
  option("palette", "palette", undefined, "takes its colours from a palette"),
  ...setOptions,
  option("count", "count", undefined, "ends it after this many periods"),
]);

export const dutyOption = (summary: string): EffectOption =>
  option("duty", "fraction", 0.5, summary, ALWAYS_KEPT);
export const spreadOption = (summary: string): EffectOption => option("spread", "waves", 1, summary);
export const bounceOption = option("bounce", "switch", false, "goes there and back in each period");
export const widthOption = option("width", "length", 1, "the number of LEDs that are high");
export const tailOption = option(
  "tail",
  "length",
  undefined,
  "its length in LEDs, or else a third of the target",
);
export const seedOption = option(
  "seed",
  "seed",
  undefined,
  "chooses the random pattern, from 0 to 65535; without it each target has its own",
  ALWAYS_KEPT,
);
export const ownSeedOption = option("seed", "uint16", 0, "passed to your function", ALWAYS_KEPT);
/** These take the place of the common option of their key. */
export const planeAlongOption = option(
  "along",
  "direction",
  undefined,
  "makes it run along a line, and not cover a plane",
);
export const firePaletteOption = option(
  "palette",
  "palette",
  "fire",
  "unless high or low is given",
  ALWAYS_KEPT,
);
