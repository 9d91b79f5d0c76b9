import { bootWall } from "../boards.js";
import type { Measure } from "../measure.js";
import { WALL_STEP_MS } from "../rigs.js";

export default {
  title: "the wall with a chip unplugged and an LED open on each bus",
  async run() {
    const probe = await bootWall();
    const { simulator } = probe.pico.board;
    simulator.chip("a5", "unplug");
    simulator.led("a9", 1, "open");
    simulator.led("b9", 1, "open");
    return probe.timeFrames(() => probe.pico.run(WALL_STEP_MS));
  },
} satisfies Measure;
