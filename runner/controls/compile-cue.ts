/** Turns what a user asks for into cues, and back. */
import { checkChoice, quote, UnknownWord } from "../checks.js";
import { engineTiming } from "../engines/patterns.js";
import { CLEAR, COLOR, FULL } from "../kernel/formats.js";
import type { Rig } from "../rig/rig.js";
import { type Target, targetText } from "../rig/target.js";
import { aimCue } from "../looks/aim.js";
import type {
  Cue,
  CueOptions,
  CueSpec,
  Draw,
  EffectCue,
  EffectOptions,
  EffectSpec,
  SetSpec,
} from "../looks/cue.js";
import { drawCounted, drawSet } from "../looks/draw.js";
import { allEffectOptions, type EffectLibrary, optionsOfCue } from "../looks/effect-library.js";
import { type EffectOption, optionTypes, setOptions } from "../looks/effect-options.js";
import type { Effect } from "../looks/effects.js";
import type { Palettes, PaletteScope } from "../looks/palettes.js";
import type { ShowMemory } from "../memory.js";
import { unpackValue, packValue, type Value } from "../colors.js";

function checkColorFits(packed: number, text: string, target: Target): void {
  if (packed >= COLOR && !target.colored)
    throw new RangeError(
      `${quote(text)} has no colour LEDs; give a level such as 50%, or use a light with color=rgb`,
    );
}

/** A cue while it is being put together. */
type Fields = Record<string, unknown>;

/** What a cue is compiled for. */
export interface CueScope extends PaletteScope {
  readonly rig: Rig;
  readonly memory: ShowMemory;
}

function addOptions(
  cue: Fields,
  spec: EffectOptions,
  options: readonly EffectOption[],
  target: Target,
  scope: CueScope,
): void {
  for (let i = 0; i < options.length; i++) {
    const option = options[i];
    const given = spec[option.field] ?? option.default;
    if (given === option.default && !option.isAlwaysKept) continue;
    const type = optionTypes[option.type];
    const kept = type.pack(given as never, option.key, scope);
    if (type.mayBeColor) checkColorFits(kept as number, cue.target as string, target);
    cue[option.field] = kept;
  }
}

/** A word that is no colour may be a slip for a palette. */
function packSetValue(value: Value, palettes: Palettes): number {
  try {
    return packValue(value);
  } catch (error) {
    if (!(error instanceof UnknownWord) || error.meant !== undefined) throw error;
    const asPalette = new UnknownWord("level, colour or palette", error.word, palettes.names());
    throw asPalette.meant === undefined ? error : asPalette;
  }
}

function compileSet(spec: SetSpec, text: string, target: Target, scope: CueScope): Cue {
  const { slots, ledCount } = target;
  const { value } = spec;
  const isWord = typeof value === "string" && value[0] !== "#";
  const palette = isWord ? scope.looks.palettes.find(value.toLowerCase(), scope.memory) : undefined;
  const high = palette ? FULL : isWord ? packSetValue(value, scope.looks.palettes) : packValue(value);
  const cue: Fields = { target: text, slots, ledCount, draw: drawSet, high };
  checkColorFits(high, text, target);
  if (palette) cue.palette = palette;
  if (hasCueOptions(spec)) {
    addOptions(cue, spec, setOptions, target, scope);
    aimCue(cue as unknown as Cue, target, scope);
  }
  if (spec.engine) cue.engine = spec.engine;
  return cue as unknown as Cue;
}

export const hasCueOptions = ({ along, reverse, level, fill }: CueOptions): boolean =>
  (along ?? reverse ?? level ?? fill) !== undefined;

function refuseOtherOptions(spec: EffectSpec, name: string, { options }: Effect): void {
  for (let i = 0; i < allEffectOptions.length; i++) {
    const { key, field } = allEffectOptions[i];
    if (spec[field] !== undefined && !options.some((option) => option.key === key))
      throw new RangeError(`${name} takes no ${key}=`);
  }
}

/** A palette that was given leaves no place for some values. One that an effect has by default gives way to them. */
function settlePalette(cue: Fields, spec: EffectSpec, { keepsLow }: Effect): void {
  const hasLow = !keepsLow && cue.low !== 0 && cue.low !== CLEAR;
  if (cue.high === FULL && !hasLow) return;
  if (spec.palette === undefined) return void delete cue.palette;
  throw new RangeError(
    `in ${cue.effect as string} a palette takes the place of ${hasLow ? "low=" : "high="}; leave that out, and dim it with level=`,
  );
}

function compileEffect(
  spec: EffectSpec,
  text: string,
  target: Target,
  scope: CueScope,
  effects: EffectLibrary,
): EffectCue {
  const name = String(spec.effect).toLowerCase();
  const effect = effects.get(name);
  refuseOtherOptions(spec, name, effect);
  const { slots, ledCount } = target;
  const draw = (spec.bounce ? effect.drawBouncing : undefined) ?? effect.draw;
  const fields: Fields = { target: text, slots, ledCount, draw, effect: name };
  addOptions(fields, spec, effect.options, target, scope);
  if (fields.palette) settlePalette(fields, spec, effect);
  if (fields.count) Object.assign(fields, { draw: drawCounted, drawEachPeriod: draw });
  if (effect.coversPlane) fields.coversPlane = true;
  if (effects.isOwn(name)) fields.results = new Int32Array(0);
  const cue = fields as unknown as EffectCue;
  aimCue(cue, target, scope);
  effects.onCue?.(cue, effect);
  return cue;
}

/** An engine treats all of its channels alike, and never ends by itself. */
function refuseOnEngine(cue: Cue): void {
  const key = (["palette", "along", "fill", "count"] as const).find((field) => field in cue);
  if (key)
    throw new RangeError(
      `a chip's engine cannot run ${key === "palette" ? "a palette" : `${key}=`}; leave out engine=chip`,
    );
}

/** The cue as a chip's engine would run it. Throws if one of its chips cannot. */
function onEngine(cue: Cue, rig: Rig, effects: EffectLibrary): Cue {
  if (cue.effect !== undefined && effects.isOwn(cue.effect))
    throw new RangeError(
      `${cue.effect} is your own effect, and a chip's engine runs only built-in ones; leave out engine=chip`,
    );
  const actual = engineTiming(cue, rig);
  refuseOnEngine(cue);
  rig.enginesAsked = true;
  if (cue.effect === undefined) return cue;
  const draw = (effects.get(cue.effect).drawWithEngine ?? cue.draw) as Draw<Cue>;
  return { ...cue, ...actual, draw, engine: "chip", wish: { periodMs: cue.periodMs, duty: cue.duty } };
}

export function compileCue(spec: CueSpec, scope: CueScope, effects: EffectLibrary): Cue {
  const { rig } = scope;
  const text = targetText(spec.target);
  const target = rig.resolve(text, "all");
  const cue =
    "effect" in spec
      ? compileEffect(spec, text, target, scope, effects)
      : compileSet(spec, text, target, scope);
  if (spec.engine === undefined) return cue;
  checkChoice("engine", spec.engine, ["chip"]);
  return onEngine(cue, rig, effects);
}

/** What would compile to the same cue. Options are left out where they have their defaults. */
export function specOf(cue: Cue): CueSpec {
  const { target, engine } = cue;
  const asked = (cue.effect !== undefined && cue.wish ? { ...cue, ...cue.wish } : cue) as unknown as Fields;
  const options: Fields = {};
  for (const { field, type, default: usual } of cue.effect === undefined ? setOptions : optionsOfCue(cue)) {
    const { unpack } = optionTypes[type];
    const value = unpack && asked[field] !== undefined ? unpack(asked[field] as never) : asked[field];
    if (value !== undefined && value !== usual) options[field] = value;
  }
  if (cue.effect !== undefined) return { target, effect: cue.effect, ...options, engine };
  return { target, value: cue.palette?.name ?? unpackValue(cue.high), ...options, engine };
}
