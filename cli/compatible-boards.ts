/** Finds the boards that can be wired as a show says. */
import { checkShow, type ShowError } from "../console/check.js";
import { verbOf } from "./show-file.js";
import { BOARD_NAMES, type BoardName } from "./boards/list.js";
import { anyBoard, pinouts } from "./boards/pinouts.js";

export interface CompatibleBoard {
  readonly board: BoardName;
  /** What the board loads, but cannot truly give. */
  readonly warnings: readonly ShowError[];
}

/** The verbs that take a pin or free one. */
const WIRING_VERBS = ["bus", "chip", "input", "remove", "clear", "begin"];

/** The boards that load a show, which must have no errors of its own. */
export function compatibleBoards(lines: readonly string[]): CompatibleBoard[] {
  // Reading the whole show again for each board would take most of the command's time.
  const lineNumbers = [...lines.keys()]
    .filter((index) => WIRING_VERBS.includes(verbOf(lines[index])))
    .map((index) => index + 1);
  const wiring = lineNumbers.map((line) => lines[line - 1]);
  // A line can fail for want of one that was left out, as when `remove` names a scene. That is so on any board.
  let commonErrors: ShowError[] | undefined;
  const isCommon = ({ line }: ShowError): boolean =>
    (commonErrors ??= checkShow(wiring, anyBoard).faults).some((error) => error.line === line);

  return BOARD_NAMES.flatMap((board) => {
    const { faults, boardWarnings } = checkShow(wiring, pinouts[board]);
    if (!faults.every(isCommon)) return [];
    const warnings = boardWarnings.map(({ line, message }) => ({ line: lineNumbers[line - 1], message }));
    return [{ board, warnings }];
  });
}
