import { boot } from "../boards.js";
import { imageOf } from "../image.js";
import type { Measure } from "../measure.js";
import { Probe } from "../probe.js";
import { manyChips, manyScenes, manySteps, wall } from "../rigs.js";

function heapKB(probe: Probe, show: string): number | null {
  if (probe.push(show)) return null;
  probe.pico.run(500);
  return probe.liveBytes() / 1024;
}

const aloneKB = async (show: string): Promise<number | null> =>
  heapKB(new Probe(await imageOf(""), show), show);

export default {
  title: "the heap with the largest shows; null if one is refused",
  async run() {
    return {
      chipsKB: await aloneKB(manyChips),
      scenesKB: await aloneKB(manyScenes),
      stepsKB: await aloneKB(manySteps),
      wallOverWallKB: heapKB(await boot(wall), wall),
    };
  },
} satisfies Measure;
