import { load, skipFirstFade } from "../boards.js";
import type { Measure } from "../measure.js";
import type { Probe } from "../probe.js";
import { overloadedWall, WALL_STEP_MS } from "../rigs.js";

function progressOf(probe: Probe): { atMs: number; dropped: number; showMs: number; frames: number } {
  const { droppedFrames, layers, uptimeMs, frames } = probe.status();
  const [{ cycle, step, stepMs }] = layers;
  return {
    atMs: uptimeMs,
    dropped: droppedFrames,
    showMs: WALL_STEP_MS * (2 * cycle + step) + stepMs,
    frames,
  };
}

export default {
  title: "the wall with its I2C bus at 100 kHz: what status says, beside what the wires show",
  async run() {
    const probe = skipFirstFade(await load(overloadedWall));
    const { pico, analyser } = probe;
    const before = progressOf(probe);
    pico.run(WALL_STEP_MS);
    const wireMs = analyser.wireMs("wires");
    const { fps } = probe.timeFrames(() => pico.run(1000));
    const busLoad = (analyser.wireMs("wires") - wireMs) / 1000;
    const askedMs = pico.nowMs;
    const { fps: statusFps, buses } = probe.status();
    const replyMs = pico.nowMs - askedMs;
    const after = progressOf(probe);
    return {
      fps,
      statusFps,
      busLoad,
      statusBusLoad: buses[0].load,
      missedBeats: Math.round((after.atMs - before.atMs) / 10) - (after.frames - before.frames),
      statusDropped: after.dropped - before.dropped,
      driftMs: after.showMs - before.showMs - (after.atMs - before.atMs),
      replyMs,
    };
  },
} satisfies Measure;
