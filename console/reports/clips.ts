/** Clips, as `dump` and `list` give them. */
import { checksumInName, type ClipSpec, type FileClip } from "../../runner/index.js";
import { commandLine, countOf, formatTime } from "./format.js";

const QUOTE_PAIRS = Object.freeze(['""', "''", "“”"]);

/** A stored copy's name needs no quotes. Any other path gets a pair that it does not hold itself. */
function quotedPath(path: string): string {
  const pair = QUOTE_PAIRS.find((marks) => !path.includes(marks[1]));
  return pair && checksumInName(path) === undefined ? pair[0] + path + pair[1] : path;
}

export function clipLine({ file, first, channels, fromMs, forMs, curve }: ClipSpec, name: string): string {
  return commandLine(`clip ${name} file=${quotedPath(file)}`, {
    first,
    channels,
    from: fromMs && formatTime(fromMs),
    for: forMs && formatTime(forMs),
    curve,
  });
}

export function describeClip({ spec, stored }: Pick<FileClip, "spec" | "stored">): string {
  if (!stored) return `${spec.file} is missing`;
  const { width, height, channels, lengthMs, size } = stored;
  const shape = width > 0 ? `${width}x${height} pixels` : countOf(channels, "channel");
  return `${shape}, ${formatTime(lengthMs)}, ${countOf(size, "byte")}`;
}

export function clipJson({ spec, stored, lengthMs }: FileClip, name: string): object {
  return {
    name,
    file: spec.file,
    lengthMs,
    missing: !stored,
    storedCopy: stored?.name,
    bytes: stored?.size,
    channels: stored?.channels,
    width: stored?.width || undefined,
    height: stored?.height || undefined,
  };
}
