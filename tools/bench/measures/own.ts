import { load } from "../boards.js";
import { OWN_EFFECTS } from "../image.js";
import type { Figures, Measure } from "../measure.js";
import { gridOf } from "../rigs.js";

/** One period of each effect. */
const RUN_MS = 1000;

export default {
  title: "frames a second with a user's own effect on an 8 by 8 RGB grid",
  async run() {
    const probe = await load(gridOf(8, 8), OWN_EFFECTS);
    const figures: Figures = {};
    for (const name of ["trail", "bands", "flag"]) {
      probe.command(`effect pixels ${name} high=#ff8000`);
      figures[`${name}Fps`] = probe.timeFrames(() => probe.pico.run(RUN_MS)).fps;
    }
    return figures;
  },
} satisfies Measure;
