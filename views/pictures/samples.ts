/** What a picture is drawn from: a playing show, read at the moments that the picture asks for. */
import type { RunnerStatus } from "../../runner/inspect/status.js";
import type { RigView } from "../shared/rig-view.js";

export interface SampleSource {
  /** Where the picture starts, counted from power-up. */
  readonly startMs: number;
  readonly lengthMs: number;
  /** Holds the LEDs as they were at the last sample. */
  readonly view: RigView;
  /** Takes the sample at the picture's start. Throws if there is nothing to draw. */
  begin(): Promise<void>;
  /** Plays on to `ms` after the picture's start, and has `view` read the chips. Time never goes back. */
  sampleAt(ms: number): Promise<RunnerStatus>;
}

/**
 * An offset from 0 to 1 for the sample of this index, in steps of the golden ratio. Evenly spaced samples could
 * all fall in the dark half of a blink.
 */
export function jitter(index: number): number {
  return (index * 0.6180339887) % 1;
}
