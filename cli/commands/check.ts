/** `glowbus check`: a file's errors, or its worst-case current and the boards that it fits. */
import { describeClip } from "../../console/reports/clips.js";
import { memoryErrors } from "../memory/boards.js";
import { compatibleBoards, type CompatibleBoard } from "../compatible-boards.js";
import { BOARDS, type BoardName } from "../boards/list.js";
import { pinouts } from "../boards/pinouts.js";
import { clipRoomError, flashBytesOf, kilobytes } from "../clips/room.js";
import { printable, report, warn } from "../messages.js";
import { errorsIn, isCommand, readShow, readShowForBoard, type ShowFile } from "../show-file.js";

export async function main(paths: string[], { board }: { board?: BoardName }): Promise<void> {
  for (const path of paths) {
    try {
      const show = await (board ? readShowForBoard(path, pinouts[board]) : readShow(path));
      if (!show.lines.some(isCommand)) warn(show.name, "there are no commands in this file");
      for (const clip of show.clips)
        console.log(printable(`${show.name}:${clip.line}: clip ${clip.name}: ${describeClip(clip)}`));
      const fits = withEnoughMemory(
        show,
        board ? [{ board, warnings: [] }] : compatibleBoards(show.lines),
        board,
      );
      warnUnlessOneFits(show, fits);
      console.log(
        printable(`${show.name}: ok; ${describeCurrent(show)}; ${describeClips(show)}${describeFits(fits)}`),
      );
    } catch (error) {
      report(error);
      process.exitCode = 1;
    }
  }
}

/** Leaves out the boards whose memory, or flash for clips, is too small. If that is the board that was asked for, it is an error. */
function withEnoughMemory(
  show: ShowFile,
  fits: readonly CompatibleBoard[],
  asked: BoardName | undefined,
): CompatibleBoard[] {
  const errors = memoryErrors(
    show.lines,
    fits.map(({ board }) => board),
  );
  for (const { board } of fits) {
    const roomError = clipRoomError(show.clips, BOARDS[board]);
    if (roomError && !errors.has(board)) errors.set(board, roomError);
  }
  const error = asked && errors.get(asked);
  if (error) throw errorsIn(show, [error]);
  return fits.filter(({ board }) => !errors.has(board));
}

function describeCurrent({ worstCaseMicroamps, limitMicroamps }: ShowFile): string {
  const milliamps = (microamps: number): string => `${Math.ceil(microamps / 100) / 10}mA`;
  const limited =
    limitMicroamps < worstCaseMicroamps ? `, which limit holds to ${milliamps(limitMicroamps)}` : "";
  return `worst-case current ${milliamps(worstCaseMicroamps)}${limited}`;
}

function describeClips({ clips }: ShowFile): string {
  return clips.length > 0 ? `clips take ${kilobytes(flashBytesOf(clips))} of flash; ` : "";
}

/** While one board gives all that the show asks for, the reasons of the others would only be noise. */
function warnUnlessOneFits({ name }: ShowFile, fits: readonly CompatibleBoard[]): void {
  if (fits.some(({ warnings }) => warnings.length === 0)) return;
  const warnings = fits.flatMap((fit) => fit.warnings);
  const distinct = new Map(warnings.map((warning) => [`${warning.line} ${warning.message}`, warning]));
  for (const { line, message } of distinct.values()) warn(`${name}:${line}`, message);
}

function describeFits(fits: readonly CompatibleBoard[]): string {
  if (fits.length === 0) return "fits no board (--board says why)";
  const fully = fits.filter(({ warnings }) => warnings.length === 0);
  const partly = fits.filter(({ warnings }) => warnings.length > 0);
  const parts = [];
  if (fully.length > 0) parts.push(`fits ${namesOf(fully)}`);
  if (partly.length > 0) parts.push(`loads on ${namesOf(partly)} with a warning (--board says why)`);
  return parts.join("; ");
}

function namesOf(fits: readonly CompatibleBoard[]): string {
  return fits
    .map(({ board }) => board)
    .join(", ")
    .replace(/, (\w+)$/, " and $1");
}
