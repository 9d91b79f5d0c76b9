/** Turns what a user asks for into cues, and back. */
import { checkChoice, checkName, checkNumber, checkTime, checkWhole, quote } from "../checks.js";
import { fitEngine } from "../engines/fit.js";
import { CLEAR, COLOR } from "../kernel/formats.js";
import { type Rig, targetText } from "../rig/rig.js";
import type { Target } from "../rig/target.js";
import type { Cue, CueSpec, Draw, EffectCue, EffectSpec, SetSpec } from "./cue.js";
import { builtInEffects, drawSet, drawWithEngine, type Effect } from "./effects.js";
import { fromInk, toInk, type Value } from "./ink.js";
import { type EffectFunction, ownEffect } from "./own-effect.js";

/** The built-in effects and the user's own, by name. */
export class EffectLibrary {
  readonly #own = new Map<string, Effect>();

  get names(): string[] {
    return [...Object.keys(builtInEffects), ...this.#own.keys()];
  }

  add(given: string, effect: EffectFunction): void {
    const name = checkName("user's effect", given);
    if (typeof effect !== "function") throw new TypeError(`effect ${name} must be a function`);
    if (this.names.includes(name)) throw new RangeError(`there is already an effect called ${name}`);
    this.#own.set(name, ownEffect(effect));
  }

  get(name: string): Effect {
    return this.#own.get(name) ?? builtInEffects[checkChoice("effect", name, this.names)];
  }
}

function inkFor(value: Value, text: string, target: Target): number {
  const ink = toInk(value);
  if (ink >= COLOR && !target.colored)
    throw new RangeError(
      `${quote(text)} has no colour LEDs; give a level such as 50%, or use a light with color=rgb`,
    );
  return ink;
}

function compileSet(spec: SetSpec, text: string, target: Target): Cue {
  const { slots, ledCount } = target;
  const cue = { target: text, slots, ledCount, draw: drawSet, high: inkFor(spec.value, text, target) };
  return spec.engine ? { ...cue, engine: spec.engine } : cue;
}

function compileEffect(spec: EffectSpec, text: string, target: Target, effects: EffectLibrary): EffectCue {
  const name = String(spec.effect).toLowerCase();
  const { draw, takes } = effects.get(name);
  for (const option of ["duty", "seed"] as const)
    if (spec[option] !== undefined && !takes.includes(option))
      throw new RangeError(`${name} takes no ${option}=`);
  return {
    target: text,
    slots: target.slots,
    ledCount: target.ledCount,
    draw: draw as Draw<Cue>,
    effect: name,
    high: inkFor(spec.high ?? 1, text, target),
    low: spec.low === "none" ? CLEAR : inkFor(spec.low ?? 0, text, target),
    periodMs: checkTime("period", spec.periodMs ?? 1000, 1),
    duty: checkNumber("duty", spec.duty ?? 0.5, 0, 1),
    seed: checkWhole("seed", spec.seed ?? 0, 0, 0xffff),
  };
}

export function compileCue(spec: CueSpec, rig: Rig, effects: EffectLibrary): Cue {
  const text = targetText(spec.target);
  const target = rig.resolve(text);
  const cue = "effect" in spec ? compileEffect(spec, text, target, effects) : compileSet(spec, text, target);
  if (spec.engine === undefined) return cue;

  checkChoice("engine", spec.engine, ["chip"]);
  const real = fitEngine(cue, rig);
  rig.enginesAsked = true;
  if (cue.effect === undefined) return cue;
  const draw = drawWithEngine as Draw<Cue>;
  return { ...cue, ...real, draw, engine: "chip", wish: { periodMs: cue.periodMs, duty: cue.duty } };
}

/** What would compile to the same cue. */
export function specOf(cue: Cue): CueSpec {
  const { target, engine } = cue;
  if (cue.effect === undefined) return { target, value: fromInk(cue.high), engine };
  const { periodMs, duty } = cue.wish ?? cue;
  const low = cue.low === CLEAR ? "none" : fromInk(cue.low);
  return { target, effect: cue.effect, periodMs, duty, high: fromInk(cue.high), low, seed: cue.seed, engine };
}
