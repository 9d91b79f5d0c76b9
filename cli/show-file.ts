/** Reads a show file and checks it, as every subcommand does before it uses one. */
import { checkShow, type CheckResult, type ShowError } from "../console/check.js";
import { verbs } from "../console/commands/table.js";
import type { Pinout } from "../runner/board.js";
import type { ShowClip } from "./clips/room.js";
import { ownEffects } from "./options/effects.js";
import { readText, type TextFile } from "./files/read.js";
import { FileError, warn } from "./messages.js";
import { anyBoard } from "./boards/pinouts.js";

export type ShowFile = TextFile & Omit<CheckResult, "faults"> & { readonly clips: readonly ShowClip[] };

/** Prints the file's warnings, through `aside`. Throws a FileError that lists its errors, if it has any. */
export async function readShow(
  path: string,
  pinout: Pinout = anyBoard,
  aside = (print: () => void): void => print(),
): Promise<ShowFile> {
  const show = await readAndCheck(path, pinout);
  for (const warning of show.warnings) aside(() => warn(show.name, warning));
  for (const { line, message } of show.boardWarnings) aside(() => warn(`${show.name}:${line}`, message));
  return show;
}

/** As `readShow`, but what the board would only warn of is an error too. */
export async function readShowForBoard(path: string, pinout: Pinout): Promise<ShowFile> {
  const show = await readAndCheck(path, pinout);
  if (show.boardWarnings.length > 0) throw errorsIn(show, show.boardWarnings);
  for (const warning of show.warnings) warn(show.name, warning);
  return show;
}

async function readAndCheck(path: string, pinout: Pinout): Promise<ShowFile> {
  const file = await readText(path);
  const { faults, ...result } = checkShow(file.lines, pinout, ownEffects);
  if (faults.length > 1 && !looksLikeShow(file.lines)) {
    throw errorsIn(file, [
      { line: faults[0].line, message: "this is not a show file: few of its lines are commands" },
    ]);
  }
  const { clips, errors } = await readClips(file, faults);
  const allErrors = [...faults, ...errors].sort((a, b) => a.line - b.line);
  if (allErrors.length > 0) throw errorsIn(file, allErrors);
  return { ...file, ...result, clips };
}

/** The code that reads clips is loaded only for a show that may have some. */
async function readClips(
  { name, lines }: TextFile,
  faults: readonly ShowError[],
): Promise<{ clips: ShowClip[]; errors: ShowError[] }> {
  if (!lines.some((line) => /^\W*clip\b/i.test(line) && isCommand(line))) return { clips: [], errors: [] };
  return (await import("./clips/show-clips.js")).prepareShowClips(name, lines, faults);
}

/** As `readShow`, for a show that a board is to keep. */
export async function readStorableShow(path: string, pinout?: Pinout): Promise<ShowFile> {
  const show = await readShow(path, pinout);
  const { firstLiveLine: line, lines } = show;
  if (line !== undefined) {
    const message = `${verbOf(lines[line - 1])} needs a live board, so a board cannot keep this file; remove the line, or pipe the file to glowbus console`;
    throw errorsIn(show, [{ line, message }]);
  }
  if (!lines.some(isCommand)) throw new FileError([`${show.name}: there are no commands in this file`]);
  return show;
}

/** The lines before the file turns into a script. */
export function definitionsOf({ lines, firstLiveLine }: ShowFile): readonly string[] {
  return firstLiveLine === undefined ? lines : lines.slice(0, firstLiveLine - 1);
}

export function errorsIn({ name }: TextFile, errors: readonly ShowError[]): FileError {
  return new FileError(errors.map(({ line, message }) => `${name}:${line}: ${message}`));
}

/** False for a blank line or a comment. */
export function isCommand(line: string): boolean {
  return /^\s*[^#\s]/.test(line);
}

export function verbOf(line: string): string {
  return line.trim().split(/\s/, 1)[0].toLowerCase();
}

/** JSON, a web page or a letter would otherwise get an error for each line. */
function looksLikeShow(lines: readonly string[]): boolean {
  const sample = lines.slice(0, 200).filter(isCommand).map(verbOf);
  if (sample.length === 0 || verbs.includes(sample[0])) return true;
  const onlyTypos = sample.length < 5 && /^\p{L}+$/u.test(sample[0]);
  return onlyTypos || sample.filter((word) => verbs.includes(word)).length >= sample.length / 3;
}
