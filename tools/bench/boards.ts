/** Boards that are playing a show, ready to be measured. */
import { imageOf } from "./image.js";
import { Probe } from "./probe.js";
import { wall } from "./rigs.js";

/** Past the chips' set-up. */
const WARM_UP_FRAMES = 20;

/** Boots an image that starts with the show. */
export async function boot(show: string, kernel?: "typescript"): Promise<Probe> {
  const probe = new Probe(await imageOf(show, kernel), show);
  probe.runFrames(kernel ? 5 : WARM_UP_FRAMES);
  return probe;
}

/** Pushes the show to an empty board, which spares a build. */
export async function load(show: string, effects?: string): Promise<Probe> {
  const probe = new Probe(await imageOf("", "c", effects), show);
  const error = probe.push(show);
  if (error) throw new Error(`the board refused a show: ${error}`);
  probe.pico.run(200);
  return probe;
}

/** The wall's first fade comes from the dark, and paints one scene where every later one paints two. */
export function skipFirstFade(probe: Probe): Probe {
  probe.command("speed 20");
  probe.pico.run(110);
  probe.command("speed 1");
  probe.pico.run(30);
  return probe;
}

/** The wall, in a fade between its scenes. */
export const bootWall = async (): Promise<Probe> => skipFirstFade(await boot(wall));
