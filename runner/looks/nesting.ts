/** Shows that are steps of other shows. */
import { checkLimit } from "../limits.js";
import type { Look, Show, Step } from "./look.js";

/** 1 for a show with no shows among its steps. */
export function depthOf(show: Show): number {
  if (!show.innerShows) return 1;
  return (show.knownDepth ??= 1 + show.innerShows.reduce((most, inner) => Math.max(most, depthOf(inner)), 0));
}

export function innerShowsOf(steps: readonly Step[]): Show[] | undefined {
  let found: Show[] | undefined;
  for (let i = 0; i < steps.length; i++) {
    const { look } = steps[i];
    if (look.kind === "show" && !found?.includes(look)) (found ??= []).push(look);
  }
  return found;
}

/** The shows that play `look` as a step, then those that play one of these, and so on: one list for each depth. */
export function showsAround(look: Look, looks: ReadonlyMap<string, Look>): Show[][] {
  const rings: Show[][] = [];
  for (let inner: readonly Look[] = [look]; ;) {
    const ring: Show[] = [];
    for (const outer of looks.values()) if (outer.kind === "show" && playsAny(outer, inner)) ring.push(outer);
    if (ring.length === 0) return rings;
    rings.push(ring);
    inner = ring;
  }
}

function playsAny({ innerShows, steps }: Show, looks: readonly Look[]): boolean {
  if (looks[0].kind !== "show") return steps.some(({ look }) => looks.includes(look));
  return innerShows?.some((show) => looks.includes(show)) ?? false;
}

/** Throws unless the show called `name`, which has those shows around it, can have `inner` as a step. */
export function checkNesting(name: string, around: readonly Show[][], inner: Show): void {
  if (inner.name === name) throw new RangeError(`show ${name} cannot be a step of itself`);
  if (around.some((ring) => ring.includes(inner)))
    throw new RangeError(`show ${inner.name} plays ${name}, so as a step of ${name} it would make a circle`);
  const outermost = around[around.length - 1]?.[0].name ?? name;
  checkLimit(
    "shows within each other",
    around.length + 1 + depthOf(inner),
    `, which ${outermost} would pass`,
  );
}
