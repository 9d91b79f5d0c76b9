/** The effects that a show may name. */
import { checkChoice, checkName } from "../checks.js";
import type { EffectCue } from "./cue.js";
import type { EffectOption } from "./effect-options.js";
import { builtInEffects, type Effect } from "./effects.js";
import { type EffectFunction, ownEffect, ownEffectOptions } from "./own-effect.js";

/** Each option of any effect, once. A key has the same field and syntax in every effect that takes it. */
export const allEffectOptions: readonly EffectOption[] = Object.freeze(
  [...Object.values(builtInEffects).flatMap(({ options }) => options), ...ownEffectOptions].filter(
    (option, index, all) => all.findIndex(({ key }) => key === option.key) === index,
  ),
);

/** The options of the effect that the cue was compiled from. Its name cannot tell, as a user may have taken it. */
export function optionsOfCue({ effect, results }: EffectCue): readonly EffectOption[] {
  return results ? ownEffectOptions : builtInEffects[effect].options;
}

/** The built-in effects and the user's own, by name. A user's effect hides a built-in one of the same name. */
export class EffectLibrary {
  readonly #own = new Map<string, Effect>();
  /** For `check`: hears of each cue that is made of a built-in effect, wherever its line stands. */
  declare onCue: ((cue: EffectCue, effect: Effect) => void) | undefined;

  get names(): string[] {
    return [...new Set([...Object.keys(builtInEffects), ...this.#own.keys()])];
  }

  add(given: string, effect: EffectFunction): void {
    const name = checkName("user's effect", given);
    if (typeof effect !== "function") throw new TypeError(`effect ${name} must be a function`);
    if (this.#own.has(name)) throw new RangeError(`there is already an effect called ${name}`);
    this.#own.set(name, ownEffect(effect));
  }

  isOwn(name: string): boolean {
    return this.#own.has(name);
  }

  get(name: string): Effect {
    // The list of names is only made for the error.
    if (!this.#own.has(name) && !Object.hasOwn(builtInEffects, name)) checkChoice("effect", name, this.names);
    return this.#own.get(name) ?? builtInEffects[name];
  }
}
