/** `glowbus bake`: what a show does, as an xLights sequence. */
import { extname } from "node:path";
import { LONGEST_CLIP_MS } from "../../runner/limits.js";
import type { ShowState } from "../../runner/show-state.js";
import { fseqHeaderBytes } from "../clips/fseq-writer.js";
import { replaceFile } from "../files/replace.js";
import { clearProgress, note, printable, showProgress, warn } from "../messages.js";
import { parseDuration } from "../options/duration.js";
import { version } from "../package.js";
import { abortOnSignals } from "../process/signals.js";
import { readShow } from "../show-file.js";
import { Baker } from "../simulation/baker.js";
import { ShowSampler } from "../simulation/sampler.js";

interface BakeOptions {
  readonly for: string;
  readonly out: string;
  readonly fps?: number;
}

/** A sequence gives the length of its frames in one byte. */
const LONGEST_STEP_MS = 255;

export async function main(path: string, options: BakeOptions): Promise<void> {
  if (extname(options.out).toLowerCase() !== ".fseq")
    throw new Error(`--out ${options.out}: end the name in .fseq`);
  const lengthMs = parseDuration(options.for);
  if (lengthMs < 1 || lengthMs > LONGEST_CLIP_MS)
    throw new Error(`--for: give a time from 1ms to ${LONGEST_CLIP_MS / 3_600_000}h`);
  const show = await readShow(path);

  const sampler = new ShowSampler(show, { startMs: 0, lengthMs, signal: abortOnSignals().signal });
  const showState = (): ShowState => sampler.runner.showState as ShowState;
  try {
    await sampler.playUntil(0);
    if (showState().rig.channelCount === 0)
      throw new Error(`${show.name} has no LEDs to bake; define a chip`);
    const baker = new Baker(showState());
    const stepMs = Math.min(
      LONGEST_STEP_MS,
      Math.max(1, Math.round(1000 / (options.fps ?? showState().fps))),
    );
    const frameCount = Math.ceil(lengthMs / stepMs);
    async function* content(): AsyncIterable<Uint8Array> {
      yield fseqHeaderBytes({ frameBytes: baker.channels, frameCount, stepMs }, `Glowbus ${version}`);
      for (let frame = 0; frame < frameCount; frame++) {
        // What the inputs' rules start at power-up has started by the first millisecond.
        const nowMs = Math.max(1, frame * stepMs);
        await sampler.playUntil(nowMs);
        if (frame % 100 === 0) showProgress("Baking", frame, frameCount);
        yield baker.frameAt(showState(), Math.max(0, nowMs - showState().epochMs));
      }
    }
    await replaceFile(options.out, content()).finally(clearProgress);
    if (baker.hasLostWhite)
      warn(
        show.name,
        "an RGBW LED mixes white with a pale or bright colour, which its three values cannot hold exactly",
      );
    note(`Baked ${frameCount} frames of ${stepMs} ms, with ${baker.channels} channels.`);
  } finally {
    sampler.close();
  }
  console.log(printable(options.out));
}
