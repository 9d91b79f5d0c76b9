import { boot } from "../boards.js";
import type { Measure } from "../measure.js";
import { wall } from "../rigs.js";

export default {
  title: "the wall with the kernel in TypeScript",
  async run() {
    const probe = await boot(wall, "typescript");
    return probe.timeFrames(() => probe.runFrames(8));
  },
} satisfies Measure;
