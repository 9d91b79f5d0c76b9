import { boot } from "../boards.js";
import type { Measure } from "../measure.js";
import { wall } from "../rigs.js";

/** A round of health checks, and no change of step. */
const FRAMES = 110;

export default {
  title: "the XS heap with the wall",
  async run() {
    const probe = await boot(wall);
    probe.runFrames(30);
    const [{ collections }, { heapBytes }] = [probe, probe.debugger];
    probe.runFrames(FRAMES);
    if (probe.collections > collections) throw new Error("a collection hid the count");
    const steadyFrameBytes = (probe.debugger.heapBytes - heapBytes) / FRAMES;
    return { wallKB: probe.liveBytes() / 1024, steadyFrameBytes };
  },
} satisfies Measure;
