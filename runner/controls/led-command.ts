/** A `set` or `flash` of one name or one LED that the console has taken apart already, and its cue. */
import { namedColor } from "../color-names.js";
import type { Value } from "../colors.js";
import { CHANNEL_MASK, COLOR, FULL } from "../kernel/formats.js";
import type { Cue } from "../looks/cue.js";
import { drawSet } from "../looks/draw.js";
import type { FlashOptions } from "../play/flashes.js";
import type { Rig } from "../rig/rig.js";
import { PLAIN_SLOTS } from "../rig/target.js";

/** In place of an index. */
export const WHOLE_TARGET = -1;

export interface LedCommand {
  readonly isFlash: boolean;
  /** The target as it was typed, and its two parts. */
  readonly target: string;
  readonly name: string;
  readonly index: number;
  /** A level from 0 to 1, a packed colour, or a word that may be a colour's name. */
  readonly value: number | string;
  /** The times that a `flash` was given. */
  readonly options?: FlashOptions;
}

function packedColorOf(word: string): number | undefined {
  const color = namedColor(word);
  return color === undefined ? color : COLOR | color;
}

type LedCue = { -readonly [Key in "target" | "slots" | "ledCount" | "draw" | "high"]: Cue[Key] };

export class LedCues {
  /** The first channel of the last cue. */
  firstChannel = 0;
  /** Nothing keeps the cue of a flash, so one serves for all. */
  #flashCue: LedCue | undefined;
  /** For each width of an LED, the slots of the last one. Making a typed array is the dearest step of such a line. */
  readonly #slotsByWidth: Uint16Array[] = [];

  /**
   * The cue that `compileCue` would make, good until the next call. It is undefined in any case that needs a closer
   * look, or an error.
   */
  cueFor({ isFlash, target, name, index, value }: LedCommand, rig: Rig): Cue | undefined {
    const entry = rig.named.get(name);
    const high =
      typeof value === "string" ? packedColorOf(value) : value < COLOR ? (value * FULL + 0.5) | 0 : value;
    if (entry === undefined || high === undefined) return undefined;
    let slots: Uint16Array;
    let ledCount = 1;
    if (index === WHOLE_TARGET) {
      const whole = entry.kind === "light" ? entry : rig.resolve(name);
      if (whole.ledCount === 0 || (high >= COLOR && !whole.colored)) return undefined;
      ({ slots, ledCount } = whole);
    } else if (entry.kind === "light") {
      if (index >= entry.ledCount || (high >= COLOR && !entry.colored)) return undefined;
      const width = (entry.slots.length / entry.ledCount) | 0;
      slots = this.copyLed(entry.slots, index * width, width);
    } else {
      if (entry.kind !== "chip" || index >= entry.partTable.channels || high >= COLOR) return undefined;
      slots = this.copyLed(PLAIN_SLOTS, entry.first + index, 1);
    }
    if (rig.skipped[(this.firstChannel = slots[0] & CHANNEL_MASK)]) return undefined;
    const cue = isFlash ? this.#flashCue : undefined;
    if (!cue) {
      const fresh = { target, slots, ledCount, draw: drawSet, high };
      return isFlash ? (this.#flashCue = fresh) : fresh;
    }
    cue.slots = slots;
    cue.ledCount = ledCount;
    cue.high = high;
    return cue;
  }

  /** The same for the arguments of a `flash`. */
  flashCueFor(target: string, value: Value, rig: Rig): Cue | undefined {
    if (typeof value === "number" ? !(value >= 0 && value <= 1) : typeof value !== "string") return undefined;
    const dot = target.indexOf(".");
    const name = dot < 0 ? target : target.slice(0, dot);
    const index = dot < 0 ? WHOLE_TARGET : parseInt(target.slice(dot + 1));
    if (dot >= 0 && !(index >= 0 && target === `${name}.${index}`)) return undefined;
    return this.cueFor({ isFlash: true, target, name, index, value: value as number | string }, rig);
  }

  private copyLed(source: Uint16Array, from: number, width: number): Uint16Array {
    const slots = (this.#slotsByWidth[width] ??= new Uint16Array(width));
    for (let i = 0; i < width; i++) slots[i] = source[from + i];
    return slots;
  }
}
