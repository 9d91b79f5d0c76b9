import { bootWall } from "../boards.js";
import type { Measure } from "../measure.js";

/** Two rounds of health checks. */
const MS = 2000;

export default {
  title: "the wall's chips in a look that stands still",
  async run() {
    const probe = await bootWall();
    const { pico } = probe;
    for (const line of ["stop", "set all 20%"]) probe.command(line);
    pico.run(100);
    const { busyMs } = pico;
    probe.measured(() => pico.run(MS));
    return { processorPercent: (100 * (pico.busyMs - busyMs)) / MS };
  },
} satisfies Measure;
