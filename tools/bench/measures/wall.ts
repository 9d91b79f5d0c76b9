import { bootWall } from "../boards.js";
import type { Measure } from "../measure.js";
import { WALL_STEP_MS } from "../rigs.js";

export default {
  title: "640 channels at 100 frames a second",
  async run() {
    const probe = await bootWall();
    return probe.timeFrames(() => probe.pico.run(WALL_STEP_MS));
  },
} satisfies Measure;
