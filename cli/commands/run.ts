/** `glowbus run`: plays a show on virtual chips, in real time. */
import envPaths from "env-paths";
import { parseDuration } from "../duration.js";
import { abortAfter, endOnSignals, whenAborted } from "../signals.js";
import { watchEdits } from "../files/watch.js";
import { openFront, type FrontOptions } from "../fronts.js";
import { Playback } from "../playback.js";
import { readShow } from "../show-file.js";

interface Options extends FrontOptions {
  readonly watch?: boolean;
  readonly for?: string;
  readonly store?: string;
}

export async function main(path: string | undefined, options: Options): Promise<void> {
  if (options.watch && path === undefined) throw new Error("--watch needs a file to watch");
  const durationMs = options.for === undefined ? undefined : parseDuration(options.for);
  const ending = new AbortController();
  const edits = options.watch && path !== undefined ? watchEdits(path, ending.signal) : undefined;
  const show = path === undefined ? undefined : await readShow(path);

  endOnSignals(ending);
  const front = await openFront(options);
  let playback: Playback | undefined;
  try {
    playback = new Playback(front.port, options.store ?? envPaths("glowbus", { suffix: "" }).data, show);
    const ended = whenAborted(ending.signal);
    const outlastsInput = edits !== undefined || durationMs !== undefined;
    if (durationMs !== undefined) abortAfter(ending, durationMs);
    await Promise.race([
      front.serve(playback).then((why) => (why === "input ended" && outlastsInput ? ended : undefined)),
      edits ? playback.follow(edits) : ended,
      ended,
    ]);
  } finally {
    ending.abort();
    playback?.close();
    front.close();
  }
}
