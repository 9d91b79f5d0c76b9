/** What a new fade starts from. */
import { PaintTimeout, type Picture, Snapshot } from "./pictures.js";
import type { PlayContext } from "./play-context.js";

function trySnapshot(picture: Picture, context: PlayContext, nowMs: number): Snapshot | undefined {
  const { canvas, memory, paintLimit } = context;
  if (!memory.hasRoomToPlay(Snapshot.bytesFor(canvas))) return undefined;
  try {
    return Snapshot.of(picture, canvas, nowMs, paintLimit);
  } catch (error) {
    if (error instanceof PaintTimeout) return undefined;
    throw error;
  }
}

/** A snapshot of a fade that another interrupts. If the board cannot afford one, the user is told. */
export function interruptFade(picture: Picture, context: PlayContext, nowMs: number): Snapshot | undefined {
  const snapshot = trySnapshot(picture, context, nowMs);
  if (!snapshot)
    context.reportOverload("a fade jumps to its end, as the board cannot afford to fade on from its middle");
  return snapshot;
}
