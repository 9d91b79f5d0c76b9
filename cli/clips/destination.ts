/** Works out how much of a clip's file a show can use. */
import { pictureGridOf } from "../../runner/clips/picture-grid.js";
import { type ReadonlyShow, typescriptKernel } from "../../runner/index.js";
import { limits } from "../../runner/limits.js";
import { hasLayout } from "../../runner/rig/layout.js";
import type { GridSize } from "./frames.js";
import type { ClipDestination } from "./prepare.js";

/** The names of a clip, and of the shows that have it as a step, however deep. */
function namesAround(name: string, { looks }: ReadonlyShow): Set<string> {
  const names = new Set([name]);
  for (const inner of names)
    for (const show of looks.each("show"))
      if (show.steps.some(({ look }) => look.name === inner)) names.add(show.name);
  return names;
}

/** The targets on which the lines play one of those looks. A step with no `on=` leaves that to its show. */
function* targetsOf(names: ReadonlySet<string>, lines: readonly string[][]): Iterable<string> {
  for (const words of lines)
    for (const [at, verb] of words.entries()) {
      if (!["play", "start", "step"].includes(verb)) continue;
      const end = words.indexOf(";", at);
      const rest = words.slice(at + 1, end < 0 ? undefined : end);
      if (!rest.some((word) => names.has(word))) continue;
      const on = rest.find((word) => word.startsWith("on="))?.slice("on=".length);
      if (on !== undefined || verb !== "step") yield on ?? "all";
    }
}

/** Undefined for a target that means nothing by itself, as one with `@` may. */
function gridOf(target: string, { rig }: ReadonlyShow): GridSize | undefined {
  try {
    const { cells } = pictureGridOf(rig.resolve(target), rig, typescriptKernel);
    const [width, height] = cells;
    const ledCount = cells.length / 2 - 1;
    // LEDs in a ring, or at free positions, lie on a very fine grid and can show little of it.
    const most = width * height > 4 * ledCount ? Math.ceil(2 * Math.sqrt(ledCount)) : Infinity;
    return { width: Math.min(width, most), height: Math.min(height, most) };
  } catch {
    return undefined;
  }
}

/**
 * A sequence keeps as many channels as the rig has. A picture is scaled for the largest grid that the `lines`, given as
 * words, play it on. If none does, it may be played from the console, on any light.
 */
export function destinationOf(
  name: string,
  show: ReadonlyShow,
  lines: readonly string[][] = [],
): ClipDestination {
  const gridsOf = (targets: Iterable<string>): GridSize[] =>
    [...new Set(targets)].flatMap((target) => gridOf(target, show) ?? []);
  return {
    channels: show.rig.channelCount || limits["channels in a clip"],
    get grid(): GridSize {
      const lights = [...show.rig.named.values()].filter(
        (entry) => entry.kind === "light" && hasLayout(entry),
      );
      const played = gridsOf(targetsOf(namesAround(name, show), lines));
      const grids = played.length > 0 ? played : gridsOf(["all", ...lights.map((light) => light.name)]);
      const largest = (side: keyof GridSize): number => Math.max(1, ...grids.map((grid) => grid[side]));
      return { width: largest("width"), height: largest("height") };
    },
  };
}
