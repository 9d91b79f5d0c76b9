import { load, skipFirstFade } from "../boards.js";
import type { Measure } from "../measure.js";
import { deepWall, WALL_STEP_MS } from "../rigs.js";

export default {
  title: "the wall with dimming=deep, at fps 1000",
  async run() {
    const probe = skipFirstFade(await load(deepWall));
    probe.command("fps 1000");
    return probe.timeFrames(() => probe.pico.run(WALL_STEP_MS));
  },
} satisfies Measure;
