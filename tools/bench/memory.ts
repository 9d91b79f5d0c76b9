/** What the XS heap holds, and how that changes. */
import { imageOf } from "./image.js";
import { Probe } from "./probe.js";
import { manyChips, manyScenes, manySteps, wall } from "./rigs.js";
import { boot } from "./timing.js";

const KB = 1024;

export async function measureHeap(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  // Two rounds of health checks, and no change of step.
  const before = probe.debugger.heapBytes;
  const { length } = probe.nextFrames(80);
  const steadyFrameBytes = (probe.debugger.heapBytes - before) / length;
  if (probe.frames.slice(-length).some((frame) => frame.collected))
    throw new Error("a collection hid the count");
  return { wallKB: probe.liveBytes() / KB, steadyFrameBytes };
}

/** The wall at 20 times its speed, with commands, a stream, and chips that fail and come back. */
export async function measureSoak(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  const { pico } = probe;
  const { simulator } = pico.board;
  const lines = [
    "set a3 40% fade=100ms",
    "effect b2 twinkle for=200ms",
    "next wall",
    "play marker layer=1 fade=50ms",
  ];
  probe.command("speed 20");
  probe.command("stream all timeout=100ms");
  const liveBytes = Array.from({ length: 12 }, (_, round) => {
    for (const line of lines) probe.command(line);
    pico.usb.send(Uint8Array.of(0xc9, 0xda, 0, 3, round, 2, 3, 0x36));
    simulator.chip("a5", "unplug");
    simulator.chip("b9", "brownout");
    pico.run(600);
    simulator.chip("a5", "plug");
    pico.run(600);
    probe.command("release");
    return probe.liveBytes();
  });
  if (pico.endings.length > 0) throw new Error(`the board restarted: ${pico.endings}`);
  // The first rounds fill the history, and make the buffers that are kept.
  const growthBytes = Math.max(...liveBytes.slice(8)) - Math.max(...liveBytes.slice(4, 8));
  return { seconds: pico.nowMs / 1000, earlyKB: liveBytes[4] / KB, lateKB: liveBytes[11] / KB, growthBytes };
}

/** The heap with each show loaded and playing, or null where the board refuses it. */
export async function measureCapacity(): Promise<Record<string, number | null>> {
  const loaded = (probe: Probe, show: string): number | null => {
    if (probe.push(show)) return null;
    probe.pico.run(500);
    return probe.liveBytes() / KB;
  };
  const empty = async (show: string): Promise<Probe> => new Probe(await imageOf(""), show);
  return {
    chipsKB: loaded(await empty(manyChips), manyChips),
    scenesKB: loaded(await empty(manyScenes), manyScenes),
    stepsKB: loaded(await empty(manySteps), manySteps),
    wallOverWallKB: loaded(await boot(wall), wall),
  };
}
