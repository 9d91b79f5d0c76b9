/** Packs what a planner has queued into batches for a background sender. common/sender.ts describes a batch. */
import { TRANSFER_HEADER } from "../common/sender.js";
import { END, LONGEST_BURST, NEXT, NO_OPERATION, ROW_SIZE } from "./layout.js";
import { type Planner, typeScriptPlanner } from "./planner.js";

export const LONGEST_TRANSFER = TRANSFER_HEADER + LONGEST_BURST;

/** Like the planner's own functions, these throw a RangeError at a buffer that is too short. */
export interface BatchPlanner extends Planner {
  /**
   * Takes bursts as `nextBurst` does, chip by chip from chip `first` and round to the one before it, for as long
   * as the longest transfer would still fit. Returns `transfers << 16 | length`.
   */
  packBursts(
    wanted: Uint8Array,
    held: Uint8Array,
    table: Uint8Array,
    addresses: Uint8Array,
    batch: Uint8Array,
    first: number,
  ): number;
  /** Takes `count` frames as `nextFrame` does, each padded with no-ops to `frameLength`. Returns the length. */
  packFrames(
    held: Uint8Array,
    table: Uint8Array,
    batch: Uint8Array,
    frameLength: number,
    count: number,
  ): number;
}

function throwBadBatch(): never {
  throw new RangeError("a batch or an argument does not fit");
}

const packBursts: BatchPlanner["packBursts"] = (wanted, held, table, addresses, batch, first) => {
  const chips = table.length / ROW_SIZE;
  if (chips !== addresses.length || first < 0 || first > chips) throwBadBatch();
  if (batch.length < LONGEST_TRANSFER || batch.length > 0xffff) throwBadBatch();
  let transfers = 0;
  let length = 0;
  for (let turn = 0; turn < chips; turn++) {
    const chip = (first + turn) % chips;
    const row = chip * ROW_SIZE;
    while (table[row + NEXT] < table[row + END] && length + LONGEST_TRANSFER <= batch.length) {
      const out = batch.subarray(length + TRANSFER_HEADER, length + LONGEST_TRANSFER);
      const count = typeScriptPlanner.nextBurst(wanted, held, table, out, chip) & 0xff;
      batch[length] = addresses[chip];
      batch[length + 1] = count;
      length += TRANSFER_HEADER + count;
      transfers++;
    }
  }
  return (transfers << 16) | length;
};

const packFrames: BatchPlanner["packFrames"] = (held, table, batch, frameLength, count) => {
  const size = TRANSFER_HEADER + frameLength;
  if (frameLength < 0 || frameLength > 0xff || count < 0 || count > batch.length / size) throwBadBatch();
  for (let at = 0; at < count * size; at += size) {
    batch[at] = 0;
    batch[at + 1] = frameLength;
    const frame = batch.subarray(at + TRANSFER_HEADER, at + size).fill(NO_OPERATION);
    typeScriptPlanner.nextFrame(held, table, frame);
  }
  return count * size;
};

export const typeScriptBatchPlanner: BatchPlanner = Object.freeze({
  ...typeScriptPlanner,
  packBursts,
  packFrames,
});

/** A planner that cannot pack batches gets the TypeScript's way of doing so. */
export function asBatchPlanner(planner: Planner = typeScriptBatchPlanner): BatchPlanner {
  if ("packBursts" in planner) return planner as BatchPlanner;
  const { planBursts, nextBurst, planFrames, nextFrame } = planner;
  return { planBursts, nextBurst, planFrames, nextFrame, packBursts, packFrames };
}
