/** Channels in the words of the language. */
import { quote } from "../checks.js";
import type { RigLookup } from "./definitions.js";
import { channelOf, ChannelCountError } from "./target.js";

/** A light's channels that are longer than this are kept as plain ranges, which `dump` can give in pieces. */
const LONG_TEXT = 900;

/** Channels as ranges: `sign.0-3`, `sign.7`, `sign.7-4`. */
export function channelRanges({ wiring }: RigLookup, channels: readonly number[]): string[] {
  const ranges: string[] = [];
  for (let i = 0, end = 0; i < channels.length; i = ++end) {
    const chip = wiring.chipAt(channels[i]);
    if (!chip) continue;
    const step = channels[i + 1] < channels[i] ? -1 : 1;
    const last = step < 0 ? chip.first : chip.first + chip.partTable.channels - 1;
    while (channels[end] !== last && channels[end + 1] === channels[end] + step) end++;
    ranges.push(`${chip.name}.${channels[i] - chip.first}${end > i ? `-${channels[end] - chip.first}` : ""}`);
  }
  return ranges;
}

const rangesOf = (rig: RigLookup, slots: Uint16Array): string =>
  channelRanges(rig, Array.from(slots, channelOf)).join(",");

/** A light keeps its channels for good, so parts whose meaning can change are written as they stand now. */
export function spelledOut(rig: RigLookup, text: string): string {
  const parts = text.split(",").map((part) => {
    const entry = rig.named.get(part);
    const { slots } = rig.resolve(part);
    const shifting = part === "all" || entry?.kind === "group";
    if (!shifting && !(entry?.kind === "chip" && slots.length < entry.partTable.channels)) return part;
    if (slots.length === 0) throw new ChannelCountError(`${quote(part)} has no channel left to use`);
    return rangesOf(rig, slots);
  });
  const spelled = parts.join(",");
  return spelled.length > LONG_TEXT ? rangesOf(rig, rig.resolve(spelled).slots) : spelled;
}

/** A channel's name, and that of its LED in the first light that has it. */
export function channelLocation(rig: RigLookup, index: number): { channel: string; light?: string } {
  const channel = rig.wiring.label(index);
  for (const { name, slots, ledCount } of rig.lights) {
    const at = slots.findIndex((slot) => channelOf(slot) === index);
    if (at >= 0)
      return {
        channel,
        light: ledCount > 1 ? `${name}.${Math.floor((at * ledCount) / slots.length)}` : name,
      };
  }
  return { channel };
}
