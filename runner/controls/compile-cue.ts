/** Turns what a user asks for into cues, and back. */
import { checkChoice, quote } from "../checks.js";
import { engineTiming } from "../engines/patterns.js";
import { COLOR } from "../kernel/formats.js";
import type { Rig } from "../rig/rig.js";
import { type Target, targetText } from "../rig/target.js";
import type { Cue, CueSpec, Draw, EffectCue, EffectSpec, SetSpec } from "../looks/cue.js";
import { drawSet } from "../looks/draw.js";
import { allEffectOptions, type EffectLibrary, optionsOfCue } from "../looks/effect-library.js";
import { optionTypes } from "../looks/effect-options.js";
import type { Effect } from "../looks/effects.js";
import { unpackValue, packValue, type Value } from "../colors.js";

function checkColorFits(packed: number, text: string, target: Target): void {
  if (packed >= COLOR && !target.colored)
    throw new RangeError(
      `${quote(text)} has no colour LEDs; give a level such as 50%, or use a light with color=rgb`,
    );
}

function compileSet(spec: SetSpec, text: string, target: Target): Cue {
  const { slots, ledCount } = target;
  const cue = { target: text, slots, ledCount, draw: drawSet, high: packValue(spec.value) };
  checkColorFits(cue.high, text, target);
  return spec.engine ? { ...cue, engine: spec.engine } : cue;
}

function refuseOtherOptions(spec: EffectSpec, name: string, { options }: Effect): void {
  for (const { key, field } of allEffectOptions)
    if (spec[field] !== undefined && !options.some((option) => option.key === key))
      throw new RangeError(`${name} takes no ${key}=`);
}

function compileEffect(spec: EffectSpec, text: string, target: Target, effects: EffectLibrary): EffectCue {
  const name = String(spec.effect).toLowerCase();
  const effect = effects.get(name);
  refuseOtherOptions(spec, name, effect);
  const { slots, ledCount } = target;
  const cue: Record<string, unknown> = { target: text, slots, ledCount, draw: effect.draw, effect: name };
  for (const option of effect.options) {
    const type = optionTypes[option.type];
    const kept = type.pack(spec[option.field] ?? option.default, option.key);
    if (type.mayBeColor) checkColorFits(kept, text, target);
    cue[option.field] = kept;
  }
  return cue as unknown as EffectCue;
}

/** The cue as a chip's engine would run it. Throws if one of its chips cannot. */
function onEngine(cue: Cue, rig: Rig, effects: EffectLibrary): Cue {
  if (cue.effect !== undefined && effects.isOwn(cue.effect))
    throw new RangeError(
      `${cue.effect} is your own effect, and a chip's engine runs only built-in ones; leave out engine=chip`,
    );
  const actual = engineTiming(cue, rig);
  rig.enginesAsked = true;
  if (cue.effect === undefined) return cue;
  const draw = (effects.get(cue.effect).drawWithEngine ?? cue.draw) as Draw<Cue>;
  return { ...cue, ...actual, draw, engine: "chip", wish: { periodMs: cue.periodMs, duty: cue.duty } };
}

export function compileCue(spec: CueSpec, rig: Rig, effects: EffectLibrary): Cue {
  const text = targetText(spec.target);
  const target = rig.resolve(text, "all");
  const cue = "effect" in spec ? compileEffect(spec, text, target, effects) : compileSet(spec, text, target);
  if (spec.engine === undefined) return cue;
  checkChoice("engine", spec.engine, ["chip"]);
  return onEngine(cue, rig, effects);
}

/** What would compile to the same cue. An effect's options are left out where they have their defaults. */
export function specOf(cue: Cue): CueSpec {
  const { target, engine } = cue;
  if (cue.effect === undefined) return { target, value: unpackValue(cue.high), engine };
  const asked = { ...cue, ...cue.wish };
  const options: Record<string, Value> = {};
  for (const option of optionsOfCue(cue)) {
    const value = optionTypes[option.type].unpack(asked[option.field]);
    if (value !== option.default) options[option.field] = value;
  }
  return { target, effect: cue.effect, ...options, engine };
}
