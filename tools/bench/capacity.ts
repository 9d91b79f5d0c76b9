/** Shows that are too large for any board, each made of one kind of thing. */
import { tour, wall } from "./rigs.js";

export interface Oversized {
  /** The lines before the repeated ones. */
  readonly start: string;
  /** The lines of thing number `n`. */
  readonly thing: (n: number) => string;
  readonly count: number;
}

const definitionsOf = (show: string): string => show.slice(0, show.indexOf("\nscene "));
const tourRig = definitionsOf(tour);
const sets = Array.from({ length: 64 }, (_, n) => `set ${n < 32 ? "bar" : "stars"}.${n % 32} ${n}%`).join(
  "\n",
);
const steps = Array.from({ length: 100 }, (_, n) => `step s fade=${n}ms hold=1s`).join("\n");
const placedLights = Array.from({ length: 16 }, (_, n) => `light l${n} b${n}\nplace l${n} ${n},1`).join("\n");

export const oversized: Readonly<Record<string, Oversized>> = {
  smallScenes: {
    start: tourRig,
    thing: (n) => `scene s${n}\neffect bar.0-14 wave\nset stars 4%\nend`,
    count: 512,
  },
  largeScenes: { start: tourRig, thing: (n) => `scene s${n}\n${sets}\nend`, count: 200 },
  hundredSteps: { start: `${tourRig}\nscene s\nend`, thing: (n) => `show w${n}\n${steps}\nend`, count: 60 },
  laidOutScenes: {
    start: `${definitionsOf(wall)}\nlight m a0,a1,a2,a3,a4,a5,a6,a7 color=rgb grid=8x8\n${placedLights}`,
    thing: (n) =>
      `palette p${n % 64} red #${100 + n} blue\nscene s${n}\neffect m fire\nset m.y0-6 p${n % 64} along=radius\nend`,
    count: 512,
  },
  wallScenes: {
    start: definitionsOf(wall),
    thing: (n) => `scene s${n}\neffect all wave\nset a0,a1,a2,a3,a4,a5,a6,a7,b0,b1,b2,b3 5%\nend`,
    count: 512,
  },
};

export function linesOf({ start, thing, count }: Oversized): string[] {
  return [start, ...Array.from({ length: count }, (_, n) => thing(n))].join("\n").split("\n");
}

/** How many whole things come before that line, counted from 1. */
export function thingsBefore({ start, thing }: Oversized, line: number): number {
  return Math.floor((line - 1 - start.split("\n").length) / thing(0).split("\n").length);
}
