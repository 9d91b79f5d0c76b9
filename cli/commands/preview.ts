/** `glowbus preview`: a picture of what the LEDs do. */
import { basename, extname } from "node:path";
import { LONGEST_MS } from "../../runner/limits.js";
import { parseAtOption } from "../options/clock.js";
import { parseDuration } from "../options/duration.js";
import { abortOnSignals } from "../process/signals.js";
import { clearProgress, note, printable, showProgress } from "../messages.js";
import { readShow } from "../show-file.js";
import { animate } from "../../views/pictures/animation.js";
import { replaceFile } from "../files/replace.js";
import { ShowSampler } from "../simulation/sampler.js";
import { PngSurface, SvgSurface } from "../../views/pictures/surfaces.js";
import { drawTimeline } from "../../views/pictures/timeline.js";

const FORMATS: Record<string, (sampler: ShowSampler, title: string) => AsyncIterable<Uint8Array>> = {
  ".gif": animate,
  ".png": (sampler, title) => drawTimeline(sampler, title, PngSurface),
  ".svg": (sampler, title) => drawTimeline(sampler, title, SvgSurface),
};

const PROGRESS_MS = 200;
/** A log, which cannot redraw a line, gets one this often. */
const LOGGED_PROGRESS_MS = 10_000;

export async function main(
  path: string,
  options: { for: string; from: string; out: string; at?: string },
): Promise<void> {
  const draw = FORMATS[extname(options.out).toLowerCase()];
  if (!draw)
    throw new Error(
      `--out ${options.out}: end the name in .gif for an animation, or .png or .svg for a timeline`,
    );
  const lengthMs = parseDuration(options.for);
  const startMs = parseDuration(options.from, "--from");
  if (lengthMs < 1) throw new Error("--for: give a time of 1ms or more");
  if (startMs + lengthMs > LONGEST_MS) throw new Error("a preview reaches no further than 24 days");
  const time = parseAtOption(options.at);
  const show = await readShow(path);

  const { signal } = abortOnSignals();
  const sampler = new ShowSampler(show, { startMs, lengthMs, time, signal, onProgress: progressMeter() });
  try {
    await replaceFile(options.out, draw(sampler, basename(show.name)));
  } finally {
    clearProgress();
    sampler.close();
  }
  console.log(printable(options.out));
}

function progressMeter(): (share: number) => void {
  const { isTTY } = process.stderr;
  let shownMs = performance.now();
  return (share) => {
    if (performance.now() - shownMs < (isTTY ? PROGRESS_MS : LOGGED_PROGRESS_MS)) return;
    shownMs = performance.now();
    const percent = Math.floor(share * 100);
    if (isTTY) showProgress("Drawing", percent, 100);
    else note(`Drawing: ${percent}%`);
  };
}
