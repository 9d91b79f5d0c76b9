/** An easing maps a fade's elapsed time to its progress. Both run from 0 to 1. */
import { checkChoice } from "../checks.js";

export type Easing = (part: number) => number;

function inAndOut(name: string, easeIn: Easing): Record<string, Easing> {
  return {
    [`in${name}`]: easeIn,
    [`out${name}`]: (part) => 1 - easeIn(1 - part),
    [`in-out${name}`]: (part) => (part < 0.5 ? easeIn(2 * part) / 2 : 1 - easeIn(2 - 2 * part) / 2),
  };
}

export const easings: Readonly<Record<string, Easing>> = Object.freeze({
  linear: (part: number) => part,
  ...inAndOut("", (part) => part * part),
  ...inAndOut("-cubic", (part) => part * part * part),
  ...inAndOut("-sine", (part) => 1 - Math.cos((part * Math.PI) / 2)),
  ...inAndOut("-expo", (part) => (2 ** (10 * part) - 1) / 1023),
});

/** The table's name for other common spellings, such as CSS's `ease-in-out`, or `inOutQuad`. */
export function easingName(spelling: string): string {
  const bare = (name: string): string => name.replaceAll("-", "").replaceAll("_", "");
  const wanted = bare(spelling.toLowerCase()).replace("ease", "").replace("quad", "") || "inout";
  return Object.keys(easings).find((name) => bare(name) === wanted) ?? spelling;
}

/** What a fade blends: levels, which is the default and looks even, or the light itself, whose sum then holds. */
export const MIXES = Object.freeze(["level", "light"] as const);
export type Mix = (typeof MIXES)[number];

/** Gives undefined for the default, which is not kept. */
export function checkMix(mix: Mix | undefined): "light" | undefined {
  return mix !== undefined && checkChoice("mix= value", mix, MIXES) === "light" ? "light" : undefined;
}
