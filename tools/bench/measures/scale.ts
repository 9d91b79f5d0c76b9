import { load, skipFirstFade } from "../boards.js";
import type { Figures, Measure } from "../measure.js";
import { partOfWall } from "../rigs.js";

/** How many PCA9956B and PCA9745B. */
const RIGS = [
  [2, 1],
  [4, 4],
  [8, 8],
  [16, 16],
];

export default {
  title: "the share of the processor at 100 frames a second, by the number of channels",
  async run() {
    const shares: Figures = {};
    for (const [onWires, onChain] of RIGS) {
      const probe = skipFirstFade(await load(partOfWall(onWires, onChain)));
      shares[`processorPercent${24 * onWires + 16 * onChain}`] = probe.timeFrames(() =>
        probe.pico.run(1000),
      ).processorPercent;
    }
    return shares;
  },
} satisfies Measure;
