import { encodeClip } from "../../../cli/clips/encode.js";
import { uploadLines } from "../../../cli/clips/transfer.js";
import { StoredClip } from "../../../runner/clips/stored-clip.js";
import { load } from "../boards.js";
import type { Measure } from "../measure.js";
import { wall } from "../rigs.js";

const CHANNELS = 640;
const STEP_MS = 25;
/** The frames that are watched, which all lie within the fade. */
const WATCHED = 80;
/** The last chip's channels tell the frames apart: each frame lights another. */
const MARKS = 16;

/** Every other channel changes in every frame, and by little, so that each frame builds on earlier ones. */
function film(): StoredClip {
  const valueAt = (frame: number, at: number): number =>
    at < CHANNELS - MARKS
      ? Math.round(140 + 100 * Math.sin(frame / 40 + at * at))
      : 255 * Number(at % MARKS === frame % MARKS);
  const frames = Array.from({ length: 120 }, (_, frame) => ({
    startMs: frame * STEP_MS,
    values: Uint8Array.from({ length: CHANNELS }, (_, at) => valueAt(frame, at)),
  }));
  return new StoredClip(encodeClip({ channels: CHANNELS, lengthMs: frames.length * STEP_MS, frames }));
}

const SHOW = `${wall.slice(0, wall.indexOf("\nscene "))}
fps ${1000 / STEP_MS}
scene spin
  effect pixels rainbow period=1s
  effect dots.0-239 wave period=700ms low=30%
end
play spin`;

export default {
  title: "a 640-channel clip at 40 frames a second, crossfading with an effect",
  async run() {
    const probe = await load(SHOW);
    const { pico } = probe;
    const clip = film();
    const sendStartMs = pico.nowMs;
    let error: string | undefined;
    const whileSending = probe.timeFrames(() => {
      for (const line of uploadLines(clip)) error ??= probe.sendAll([line]);
    });
    const sendSeconds = (pico.nowMs - sendStartMs) / 1000;
    error ??= probe.sendAll([`clip film file=${clip.name}`, "status", "play film fade=3s"]);
    if (error) throw new Error(`the board refused the clip: ${error}`);
    probe.runFrames(20);

    const marks = pico.board.chip("b15");
    const shown: number[] = [];
    probe.analyser.onWrite = () => {
      const lit = Array.from({ length: MARKS }, (_, channel) => marks.currentMicroamps(channel) > 0);
      const mark = lit.indexOf(true);
      if (mark >= 0 && mark === lit.lastIndexOf(true) && mark !== shown.at(-1)) shown.push(mark);
    };
    const [{ collections }, { heapBytes }] = [probe, probe.debugger];
    const figures = probe.timeFrames(() => pico.run(WATCHED * STEP_MS));
    if (probe.collections > collections) throw new Error("a collection hid the count");
    if (shown.length < WATCHED / 2) throw new Error(`only ${shown.length} of the clip's frames were seen`);
    const skips = shown.slice(1).map((mark, index) => (mark - shown[index] + MARKS - 1) % MARKS);
    return {
      ...figures,
      dropped: skips.reduce((sum, count) => sum + count),
      steadyFrameBytes: (probe.debugger.heapBytes - heapBytes) / WATCHED,
      sentKBPerSecond: clip.size / 1024 / sendSeconds,
      longestGapWhileSendingMs: whileSending.longestGapMs,
    };
  },
} satisfies Measure;
