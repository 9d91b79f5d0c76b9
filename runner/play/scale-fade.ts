import { FULL, ONE } from "../kernel/formats.js";
import { levelOfShare, partOfShare, shareAt } from "../kernel/led-shares.js";
import { Fade } from "./fade.js";
import { ShowClock } from "./show-clock.js";

/** The fade of a scale over all levels, such as the master. */
export class ScaleFade extends Fade {
  readonly #curve: Int32Array | undefined;

  /** With a curve it mixes light: the current of a channel at full level then moves in a straight line. */
  constructor(nowMs: number, lengthMs: number, curve: Int32Array | undefined) {
    super(new ShowClock(nowMs), 0, lengthMs);
    this.#curve = curve;
  }

  /** The scale on the way from one to another. All three run from 0 to ONE. */
  between(from: number, to: number, nowMs: number): number {
    const amount = this.amount(nowMs);
    const curve = this.#curve;
    if (!curve || amount === 0 || amount === ONE) return from + (((to - from) * amount) >> 15);
    const fromShare = shareAt(curve, (from * FULL) >> 15);
    const change = shareAt(curve, (to * FULL) >> 15) - fromShare;
    return (levelOfShare(curve, fromShare + partOfShare(change, amount << 5)) + 1) >> 1;
  }
}
