/** Targets: ordered runs of LEDs, as slots for the kernel. */
import { quote } from "../checks.js";
import { CHANNEL_MASK, PLAIN, ROLE_SHIFT, STARTS_LED } from "../kernel/formats.js";
import { limits } from "../limits.js";

export interface Target {
  /** Each LED's channels, in the order red, green, blue, white, whatever the wiring. */
  readonly slots: Uint16Array;
  readonly ledCount: number;
  /** Whether a colour makes sense on it. */
  readonly colored: boolean;
}

/** A target has no channels, or not the right number. */
export class ChannelCountError extends RangeError {}

/** A target as it is kept: in lower case, with no spaces. */
export function targetText(text: string): string {
  if (typeof text !== "string") throw new TypeError('a target is a string, such as "sign.0-7"');
  return text.toLowerCase().replaceAll(" ", "");
}

/** The parts of a comma list, one at a time. An array of a long list's parts would take kilobytes. */
export function* listParts(list: string): Iterable<string> {
  for (let from = 0, to = 0; to >= 0; from = to + 1) {
    to = list.indexOf(",", from);
    yield to < 0 ? list.slice(from) : list.slice(from, to);
  }
}

/** The `sign` of `sign.0-7`. */
export function nameIn(part: string): string {
  const dot = part.indexOf(".");
  return dot < 0 ? part : part.slice(0, dot);
}

/** Whether a target names that chip, light or group, whole or in part. */
export function mentions(target: string, name: string): boolean {
  const list = `,${target},`;
  return list.includes(`,${name},`) || list.includes(`,${name}.`);
}

export const haveSameSlots = (a: Target, b: Target): boolean =>
  a.slots.length === b.slots.length && a.slots.every((slot, i) => slot === b.slots[i]);

export const channelOf = (slot: number): number => slot & CHANNEL_MASK;
const plainSlot = (channel: number): number => channel | STARTS_LED | (PLAIN << ROLE_SHIFT);

/** Every channel as a plain LED. It is preloaded into flash, so a range of it is one native copy. */
export const PLAIN_SLOTS = Uint16Array.from({ length: limits.channels }, (_, channel) => plainSlot(channel));

/** The indexes from `from` to `to`, which may run backwards. */
export interface IndexRange {
  readonly from: number;
  readonly to: number;
}

function isDigits(text: string): boolean {
  for (let i = 0, character; (character = text[i]); i++) if (character < "0" || character > "9") return false;
  return text !== "";
}

/** Reads the `3`, `0-7` or `7-0` after `name.`, of which there are `count`. A grid's `axis` may stand between. */
export function indexRange(name: string, text: string, count: number, unit: string, axis = ""): IndexRange {
  const ends = text.split("-");
  if (ends.length > 2 || !isDigits(ends[0]) || (ends.length > 1 && !isDigits(ends[1])))
    throw new RangeError(
      `${quote(`${name}.${axis}${text}`)} is not a target; write it like ${name}.${axis}0 or ${name}.${axis}0-${count - 1}`,
    );
  const from = Number(ends[0]);
  const to = Number(ends[1] ?? from);
  if (from >= count || to >= count)
    throw new RangeError(
      `${name}.${axis}${text} is out of range: ${name} has ${unit} 0 to ${count - 1}, so the last is ${name}.${axis}${count - 1}`,
    );
  return { from, to };
}

/** Plain LEDs on a range of channels, counted from `first`. */
export function channelTarget(first: number, { from, to }: IndexRange): Target {
  const slots = PLAIN_SLOTS.slice(first + Math.min(from, to), first + Math.max(from, to) + 1);
  if (to < from) slots.reverse();
  return { slots, ledCount: slots.length, colored: false };
}

/** Some LEDs of a target whose LEDs are all alike. */
export function sliceTarget(target: Target, { from, to }: IndexRange): Target {
  const width = target.slots.length / target.ledCount;
  const ledCount = Math.abs(to - from) + 1;
  const slots = target.slots.slice(Math.min(from, to) * width, (Math.max(from, to) + 1) * width);
  if (to < from)
    for (let i = 0; i < ledCount; i++)
      slots.set(target.slots.subarray((from - i) * width, (from - i + 1) * width), i * width);
  return { slots, ledCount, colored: target.colored };
}
