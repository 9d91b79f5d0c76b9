/** The buffers that a frame is painted on. */
import { ONE } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import type { DrawContext } from "../looks/cue.js";
import { cie, type Curve, linear } from "../output/curve.js";
import type { RigLookup } from "../rig/definitions.js";
import { ledRunsOf } from "../rig/led-runs.js";
import { withWhiteRanges } from "../rig/white-range.js";
import type { Master } from "./master.js";

export class Canvas implements DrawContext {
  readonly kernel: Kernel;
  /** The level of each channel. */
  levels = new Uint16Array(0);
  /** Spare buffers of levels, one for each depth of crossfade, and at least two. They are free between frames. */
  scratch = [this.levels, this.levels];
  /** Which channels make an LED, as a table of runs. */
  runs: Uint16Array = this.levels;
  curve: Curve = cie;
  /**
   * The curve's shares, copied to RAM: a table in flash may be misaligned, which costs the C kernel a copy a call. The
   * white ranges of tunable-white LEDs follow them.
   */
  shares: Int32Array = new Int32Array(cie.shares);
  /** Told when a user's effect throws. */
  onEffectError: ((name: string, error: unknown) => void) | undefined;

  readonly #master: Master | undefined;

  constructor(kernel: Kernel, master?: Master) {
    this.kernel = kernel;
    this.#master = master;
  }

  useCurve(curve: Curve): void {
    this.curve = curve;
    this.shares.set(curve.shares);
  }

  /** Call when the rig has changed. The buffers only ever grow. */
  fitRig(rig: RigLookup): void {
    const { channelCount } = rig;
    if (this.levels.length < channelCount) {
      this.levels = new Uint16Array(channelCount);
      this.scratch = this.scratch.map(() => new Uint16Array(channelCount));
    }
    this.runs = ledRunsOf(rig, this.scratch[0], this.scratch[1]);
    this.shares = withWhiteRanges(this.shares, rig);
  }

  /** The master under which `mix=light` holds a sum of currents. In the dark any will do. */
  masterAt(nowMs: number): number {
    return this.#master?.at(nowMs) || ONE;
  }

  /** Moves the currents that `levels` give towards those of `other`, by `amount` from 0 to ONE. */
  mixLight(levels: Uint16Array, other: Uint16Array, amount: number, nowMs: number): void {
    this.kernel.mixLight(levels, other, this.runs, this.shares, amount, this.masterAt(nowMs));
  }

  /** A copy of the levels, for what lies above the layers to paint its end of a `mixLight` on. */
  spareCopyOf(levels: Uint16Array): Uint16Array {
    // The first scratch buffer may hold the fade of a release, or marks.
    this.kernel.copy(this.scratch[1], levels);
    return this.scratch[1];
  }

  /**
   * Gives the slots the values `from` to `to - 1` of a stream's or a clip's frame, in `levels` and in `copy`, which may be
   * the same buffer. "linear" takes the values as shares of the current, and "show" as levels.
   */
  unpackValues(
    levels: Uint16Array,
    copy: Uint16Array,
    slots: Uint16Array,
    values: Uint8Array,
    from: number,
    to: number,
    curve: "linear" | "show",
  ): void {
    const { kernel, shares } = this;
    const table = (curve === "linear" ? this.curve : linear).levels;
    const rgbIsColor = curve === "linear" ? 0 : 1;
    const slotCount = kernel.unpackStream(levels, slots, values, from, to, table, shares, rgbIsColor);
    kernel.keepCurrents(levels, copy, slots, this.runs, shares, slotCount, rgbIsColor);
  }
}
