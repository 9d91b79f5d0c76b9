import { bootWall } from "../boards.js";
import type { Measure } from "../measure.js";
import { WALL_STEP_MS } from "../rigs.js";

export default {
  title: "the wall at fps 1000",
  async run() {
    const probe = await bootWall();
    probe.command("fps 1000");
    return probe.timeFrames(() => probe.pico.run(WALL_STEP_MS));
  },
} satisfies Measure;
