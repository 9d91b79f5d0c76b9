/** Writes channels in the words of the language. */
import { quote } from "../checks.js";
import type { Chip } from "./chip.js";
import type { RigLookup } from "./definitions.js";
import { ChannelCountError, channelOf, listParts } from "./target.js";

/** A light's channels that are longer than this are kept as plain ranges, which `dump` can give in pieces. */
const LONG_TEXT = 900;

/** Takes channels or slots. */
function* rangesOf({ wiring }: RigLookup, channels: ArrayLike<number>): Iterable<string> {
  const count = channels.length;
  let chip: Chip | undefined;
  for (let start = 0, end = 0; start < count; start = ++end) {
    const from = channelOf(channels[start]);
    if (!chip || from < chip.first || from >= chip.first + chip.partTable.channels)
      chip = wiring.chipAt(from);
    if (!chip) continue;
    const step = start + 1 < count && channelOf(channels[start + 1]) < from ? -1 : 1;
    const last = step < 0 ? chip.first : chip.first + chip.partTable.channels - 1;
    let to = from;
    for (; to !== last && end + 1 < count && channelOf(channels[end + 1]) === to + step; end++) to += step;
    yield `${chip.name}.${from - chip.first}${end > start ? `-${to - chip.first}` : ""}`;
  }
}

/** Channels as ranges: `sign.0-3`, `sign.7`, `sign.7-4`. */
export function channelRanges(rig: RigLookup, channels: readonly number[]): string[] {
  return [...rangesOf(rig, channels)];
}

/** `checkRoom` is told of the text's size as it grows, since scattered channels make it very long. */
export function rangesText(rig: RigLookup, slots: Uint16Array, checkRoom: (bytes: number) => void): string {
  let text = "";
  let length = 0;
  for (const range of rangesOf(rig, slots)) {
    length += range.length + 1;
    if (length > LONG_TEXT) checkRoom(3 * length);
    text += text ? `,${range}` : range;
  }
  return text;
}

/** Whether a part of a list can come to mean other channels than it does now. */
function canChange(rig: RigLookup, part: string): boolean {
  const entry = rig.named.get(part);
  return (
    part === "all" || entry?.kind === "group" || (entry?.kind === "chip" && rig.skippedMask(entry) !== 0)
  );
}

/** A light keeps its channels for good, so the parts whose meaning can change are written as they stand now. */
export function fixedChannelsText(rig: RigLookup, text: string, checkRoom: (bytes: number) => void): string {
  let fixed = "";
  let separator = "";
  for (let part of listParts(text)) {
    if (canChange(rig, part)) {
      const { slots } = rig.resolve(part);
      if (slots.length === 0) throw new ChannelCountError(`${quote(part)} has no channel left to use`);
      part = rangesText(rig, slots, checkRoom);
    }
    fixed += separator + part;
    separator = ",";
    if (fixed.length > LONG_TEXT) return rangesText(rig, rig.resolve(text).slots, checkRoom);
  }
  return fixed;
}
