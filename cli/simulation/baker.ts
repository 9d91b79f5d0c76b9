/** Reads what a playing show asks of its LEDs, as the values of a sequence. */
import {
  FULL,
  MAY_GO_OUT,
  RGBW_RED,
  RGBW_WHITE,
  ROLE_MASK,
  ROLE_SHIFT,
  RUN_BALANCES,
  RUN_SIZE,
  RUN_WIDTH,
  WHOLE,
} from "../../runner/kernel/formats.js";
import type { EffectCue } from "../../runner/looks/cue.js";
import { channelOf } from "../../runner/rig/target.js";
import type { ShowState } from "../../runner/show-state.js";

const roleOf = (slot: number): number => (slot >> ROLE_SHIFT) & ROLE_MASK;

/** Paints a frame in which the effects that the chips' engines run are drawn in software. */
function paintWithoutEngines(showState: ShowState, nowMs: number): void {
  const handovers = new Map<EffectCue, EffectCue["handover"]>();
  showState.update(nowMs);
  showState.visitCoverage({
    cue: (cue) => void (cue.effect !== undefined && cue.handover && handovers.set(cue, cue.handover)),
    snapshot: () => undefined,
    blend: () => undefined,
  });
  for (const cue of handovers.keys()) cue.handover = undefined;
  showState.paint(nowMs);
  for (const [cue, handover] of handovers) cue.handover = handover;
}

/** Each channel's share under the master. The white balance and the limit belong to the rig that plays the sequence. */
function sharesOf({ canvas, master }: ShowState, nowMs: number): Int32Array {
  const runs = canvas.runs.slice();
  for (let row = 0; row < runs.length; row += RUN_SIZE)
    runs.fill(FULL, row + RUN_BALANCES, row + RUN_BALANCES + runs[row + RUN_WIDTH]);
  const shares = new Int32Array(canvas.levels.length);
  canvas.kernel.applyCurve(
    shares,
    canvas.levels,
    runs,
    canvas.shares,
    master.at(nowMs),
    new Int32Array(0),
    0,
  );
  return shares;
}

/** A channel that must stay lit never rounds to 0, because its least light can be several steps. */
function toValue(share: number): number {
  const value = Math.round(((share & ~MAY_GO_OUT) * 255) / WHOLE);
  return share !== 0 && !(share & MAY_GO_OUT) ? Math.max(1, value) : value;
}

export class Baker {
  /** The values in a frame, which are those of a stream to `all`. */
  readonly channels: number;
  /** Whether an RGBW LED has shown something that three values cannot say. */
  hasLostWhite = false;
  readonly #slots: Uint16Array;

  constructor({ rig }: ShowState) {
    this.#slots = rig.resolve("all").slots;
    this.channels = this.#slots.filter((slot) => roleOf(slot) !== RGBW_WHITE).length;
  }

  frameAt(showState: ShowState, nowMs: number): Uint8Array {
    paintWithoutEngines(showState, nowMs);
    const shares = sharesOf(showState, nowMs);
    const bySlot = Array.from(this.#slots, (slot) => toValue(shares[channelOf(slot)] ?? 0));
    this.#slots.forEach((slot, at) => roleOf(slot) === RGBW_RED && this.#addWhite(bySlot, at));
    return Uint8Array.from(bySlot.filter((_, at) => roleOf(this.#slots[at]) !== RGBW_WHITE));
  }

  /** An RGBW LED takes three values, and shows their grey part on its white channel. */
  #addWhite(values: number[], at: number): void {
    const [red, green, blue, white] = values.slice(at, at + 4);
    this.hasLostWhite ||= Math.min(red, green, blue) > 1 || Math.max(red, green, blue) + white > 256;
    for (let color = at; color < at + 3; color++) values[color] = Math.min(255, values[color] + white);
  }
}
