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
  title: "the processor's time for a frame, by the number of channels",
  async run() {
    const times: Figures = {};
    for (const [onWires, onChain] of RIGS) {
      const probe = skipFirstFade(await load(partOfWall(onWires, onChain)));
      times[`processorMs${24 * onWires + 16 * onChain}`] = probe.timeFrames(() =>
        probe.pico.run(1000),
      ).processorMsPerFrame;
    }
    return times;
  },
} satisfies Measure;
