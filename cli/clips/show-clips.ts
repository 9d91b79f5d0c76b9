/** Prepares the clips of a show file, each for what it plays on. */
import { dirname } from "node:path";
import type { ShowError } from "../../console/check.js";
import { clipCommand, clipOptions } from "../../console/commands/clips.js";
import { Arguments } from "../../console/language/arguments.js";
import { FileReader } from "../../console/language/file-reader.js";
import { toWords } from "../../console/language/words.js";
import { checkClipSpec, type ClipSpec } from "../../runner/clips/clip-spec.js";
import { StoredClip } from "../../runner/clips/stored-clip.js";
import { ShowControls } from "../../runner/index.js";
import { anyBoard } from "../boards/pinouts.js";
import { reasonOf } from "../messages.js";
import { ownEffects } from "../options/effects.js";
import { destinationOf } from "./destination.js";
import { ClipFileError } from "./frames.js";
import { prepareClip } from "./prepare.js";
import type { ShowClip } from "./room.js";

/** A sentence on why a clip's file cannot be used. */
export function clipFailure({ file }: ClipSpec, error: unknown): string {
  return error instanceof ClipFileError ? `${file} ${error.message}` : `${file}: ${reasonOf(error)}`;
}

/** The words of each line. One that cannot be split has its error from the check of the file. */
function wordsOfLines(lines: readonly string[]): string[][] {
  return lines.map((line) => {
    try {
      return toWords(line);
    } catch {
      return [];
    }
  });
}

/** `path` is the show file's. Lines with errors of their own, which are in `faults`, are passed over. */
export function prepareShowClips(
  path: string,
  lines: readonly string[],
  faults: readonly ShowError[],
): { clips: ShowClip[]; errors: ShowError[] } {
  const controls = ShowControls.withoutHardware(anyBoard);
  for (const [name, effect] of Object.entries(ownEffects)) controls.addEffect(name, effect);
  new FileReader(controls).read(lines);
  const allWords = wordsOfLines(lines);
  const clips: ShowClip[] = [];
  const errors: ShowError[] = [];
  for (const [index, [verb, ...words]] of allWords.entries()) {
    const line = index + 1;
    if (verb !== "clip" || faults.some((fault) => fault.line === line)) continue;
    let spec: ClipSpec | undefined;
    try {
      const args = new Arguments(clipCommand, words);
      const [name] = args.words;
      spec = checkClipSpec(name.toLowerCase(), clipOptions(args));
      const bytes = prepareClip(dirname(path), spec, destinationOf(spec.name, controls.showState, allWords));
      clips.push({ line, name, spec, stored: new StoredClip(bytes) });
    } catch (error) {
      // A line that is wrong itself, and is not among the faults, comes after the check has given up.
      if (spec) errors.push({ line, message: clipFailure(spec, error) });
    }
  }
  return { clips, errors };
}
