/** The buffers that a frame is painted on. */
import type { Kernel } from "../kernel/kernel.js";
import type { DrawContext } from "../looks/cue.js";
import { cie, type Curve } from "../output/curve.js";

export class Canvas implements DrawContext {
  readonly kernel: Kernel;
  /** The level of each channel. */
  levels = new Uint16Array(0);
  /** Spare buffers of levels, one for each depth of crossfade, and at least two. They are free between frames. */
  scratch = [this.levels, this.levels];
  curve: Curve = cie;
  /** The curve's shares, copied to RAM: a table in flash may be misaligned, which costs the C kernel a copy a call. */
  readonly shares = new Int32Array(cie.shares);
  /** Told when a user's effect throws. */
  onEffectError: ((name: string, error: unknown) => void) | undefined;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  useCurve(curve: Curve): void {
    this.curve = curve;
    this.shares.set(curve.shares);
  }

  /** Grows the buffers to hold that many channels. */
  growTo(channelCount: number): void {
    if (this.levels.length >= channelCount) return;
    this.levels = new Uint16Array(channelCount);
    this.scratch = this.scratch.map(() => new Uint16Array(channelCount));
  }
}
