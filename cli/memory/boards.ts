/** Holds a show file against the memory of the boards. */
import type { ShowError } from "../../console/check.js";
import { BOARDS, type BoardName } from "../boards/list.js";
import { anyBoard } from "../boards/pinouts.js";
import { ownEffects } from "../options/effects.js";
import { findMemoryEnds, type HeapCapacity } from "./capacity.js";

/** The estimate is held to within this share of what a board really takes. */
export const ESTIMATE_TOLERANCE = 0.1;

function enlarged({ objectBytes, bufferBytes, sharedBytes }: HeapCapacity, margin: number): HeapCapacity {
  const scale = 1 + margin;
  return {
    objectBytes: objectBytes * scale,
    bufferBytes: bufferBytes * scale,
    sharedBytes: sharedBytes && sharedBytes * scale,
  };
}

/** For each of these boards that the show is too large for, the line at which its memory ends. */
export function memoryErrors(
  lines: readonly string[],
  boards: readonly BoardName[],
  margin = 0,
): Map<BoardName, ShowError> {
  const capacities = boards.map((board) => enlarged(BOARDS[board].heap, margin));
  const ends = findMemoryEnds(lines, capacities, anyBoard, ownEffects);
  const errors = new Map<BoardName, ShowError>();
  boards.forEach((board, index) => {
    const line = ends.get(capacities[index]);
    if (line !== undefined)
      errors.set(board, { line, message: `the ${BOARDS[board].title}'s memory ends at about this line` });
  });
  return errors;
}
