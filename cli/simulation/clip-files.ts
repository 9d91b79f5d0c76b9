/** Gives simulated firmware the frames of its clips, straight from their files. */
import { dirname } from "node:path";
import type { ClipSpec } from "../../runner/clips/clip-spec.js";
import type { ReadonlyShow } from "../../runner/index.js";
import { destinationOf } from "../clips/destination.js";
import { prepareClip } from "../clips/prepare.js";
import { clipFailure } from "../clips/show-clips.js";
import { hasCode } from "../messages.js";
import type { ShowFile } from "../show-file.js";

/**
 * A line of the show `file` has had its clip prepared. One that is typed is read now, for the show that is `playing`.
 * Undefined if there is no such file, and an error if it cannot be used.
 */
export function clipFromFile(
  spec: ClipSpec,
  file: ShowFile | undefined,
  playing: ReadonlyShow | undefined,
): Uint8Array | undefined {
  const prepared = file?.clips.find((clip) => JSON.stringify(clip.spec) === JSON.stringify(spec));
  if (prepared || !playing) return prepared?.stored.bytes;
  try {
    return prepareClip(dirname(file?.name ?? ""), spec, destinationOf(spec.name, playing));
  } catch (error) {
    if (hasCode(error, "ENOENT")) return undefined;
    throw new RangeError(clipFailure(spec, error));
  }
}
