/** Lines that try a built-in effect, made from its entry so that a new effect needs no change here. */
import { allEffectOptions } from "../../../runner/looks/effect-library.js";
import { builtInEffects } from "../../../runner/looks/effects.js";
import { ONE_CHIP } from "../../support/show.js";
import { SAMPLE_WORDS } from "./sample-values.js";

/** The group `mixed` has RGB, RGBW and single-colour LEDs. */
export const MIXED_LIGHTS = `${ONE_CHIP}light x a.0-8 color=grb ring=on
light y a.9-16 color=rgbw
group mixed x,y,a.17-23
`;

/** The effect with no option, with each option alone, and with all of them. */
export function effectLines(name: string): string[] {
  const options = allEffectOptions
    .filter(({ key }) => builtInEffects[name].options.some((own) => own.key === key))
    .map(({ key, type }) => ` ${key}=${SAMPLE_WORDS[type]}`);
  // A palette takes the place of high and low.
  const allBut = (keys: RegExp) => options.filter((text) => !keys.test(text)).join("");
  const texts = ["", " low=none", ...options, allBut(/palette=/), allBut(/high=|low=/)];
  return [...texts.map((text) => `effect mixed ${name}${text}`), `effect x ${name} palette=ocean`];
}
