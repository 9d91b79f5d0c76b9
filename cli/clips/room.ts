/** A show's clips in the form that a board takes, and the flash that they need there. */
import { clipLine } from "../../console/reports/clips.js";
import type { ShowError } from "../../console/check.js";
import type { ClipSpec } from "../../runner/clips/clip-spec.js";
import { sectorsFor, type StoredClip } from "../../runner/clips/stored-clip.js";
import { SECTOR_BYTES } from "../../runner/kernel/clip-format.js";
import type { BoardDescription } from "../boards/description.js";

/** A `clip` line of a show file, with what its file has given. */
export interface ShowClip {
  readonly line: number;
  /** As it was typed, where the spec has it in lower case. */
  readonly name: string;
  readonly spec: ClipSpec;
  readonly stored: StoredClip;
}

export const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1024)} KB`;

/** Each takes whole sectors. */
export const flashBytesFor = (sizes: readonly number[]): number =>
  sizes.reduce((sum, size) => sum + sectorsFor(size) * SECTOR_BYTES, 0);

/** Clips with the same frames share one copy. */
export function distinctCopies(clips: readonly ShowClip[]): StoredClip[] {
  return [...new Map(clips.map(({ stored }) => [stored.name, stored])).values()];
}

export const flashBytesOf = (clips: readonly ShowClip[]): number =>
  flashBytesFor(distinctCopies(clips).map(({ size }) => size));

/** The first clip for which an empty board has no room, if there is one. */
export function clipRoomError(
  clips: readonly ShowClip[],
  { title, clipBytes }: BoardDescription,
): ShowError | undefined {
  const last = clips.find((_, index) => flashBytesOf(clips.slice(0, index + 1)) > clipBytes);
  const message =
    `the clips take ${kilobytes(flashBytesOf(clips))}, and the ${title} has ${kilobytes(clipBytes)} for them; ` +
    "take less with channels= or for=";
  return last && { line: last.line, message };
}

/** The show's lines, with each clip naming its stored copy. */
export function linesForBoard({
  lines,
  clips,
}: {
  lines: readonly string[];
  clips: readonly ShowClip[];
}): string[] {
  const changed = [...lines];
  for (const { line, name, spec, stored } of clips)
    changed[line - 1] = clipLine({ name, file: stored.name, curve: spec.curve }, name);
  return changed;
}
