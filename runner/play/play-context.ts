/** What the tracks and the overrides of one show share. */
import type { Looks } from "../looks/looks.js";
import type { ShowMemory } from "../memory.js";
import type { RigLookup } from "../rig/definitions.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";

export interface RandomSource {
  /** 31 random bits. */
  entropy?(): number;
}

export interface PlayContext {
  readonly random: RandomSource | undefined;
  readonly rig: RigLookup;
  readonly looks: Looks;
  readonly canvas: Canvas;
  readonly memory: ShowMemory;
  /** Catching up on steps and fades stops when this is over, and goes on in the next update. */
  readonly catchUp: TimeSlice;
  /** Painting is given up when this is over, long before the watchdog would fire. */
  readonly paintLimit: TimeSlice;
  /** Tells the user that the board does less than it was asked. */
  reportOverload(reason: string): void;
}
