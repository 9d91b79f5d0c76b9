import { load } from "../boards.js";
import type { Measure } from "../measure.js";
import { pinball } from "../rigs.js";

/** The longest cycle among the attract shows. */
const CYCLE_MS = 3600;

export default {
  title: "the pinball table's twelve attract shows",
  async run() {
    const probe = await load(pinball);
    const [fromMs, fromBusyMs] = [probe.pico.nowMs, probe.pico.busyMs];
    return {
      ...probe.timeComputedFrames(() => probe.measured(() => probe.pico.run(CYCLE_MS))),
      processorPercent: (100 * (probe.pico.busyMs - fromBusyMs)) / (probe.pico.nowMs - fromMs),
      heapKB: probe.liveBytes() / 1024,
    };
  },
} satisfies Measure;
