/**
 * Loops that build and search the slots of targets. They run when a rig is defined and not in a frame, but on XS each
 * would hold up the frames of a large rig for a tenth of a second.
 */
import {
  CHANNEL_MASK,
  COLD_SLOT,
  TUNABLE_WHITE_WIDTH,
  WARM_SLOT,
  PLAIN,
  RGB_RED,
  RGBW_RED,
  ROLE_MASK,
  ROLE_SHIFT,
  STARTS_LED,
} from "./formats.js";
import { refuse } from "./refuse.js";

/** An RGBW LED has this many. */
const MOST_CHANNELS_IN_AN_LED = 4;
/** The size of a buffer with a bit for each channel that a slot can name. */
export const CHANNEL_BITS_BYTES = (CHANNEL_MASK + 1) >> 3;

/** The index of the first slot that has that channel, or the number of slots if none has. */
export function findChannel(slots: Uint16Array, channel: number): number {
  let i = 0;
  while (i < slots.length && (slots[i] & CHANNEL_MASK) !== channel) i++;
  return i;
}

/** The index of the first slot whose channel has its bit set in `seen`, or the number of slots. It sets the bits. */
export function findRepeatedChannel(seen: Uint8Array, slots: Uint16Array): number {
  if (seen.length < CHANNEL_BITS_BYTES) refuse();
  for (let i = 0; i < slots.length; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    if (seen[channel >> 3] & (1 << (channel & 7))) return i;
    seen[channel >> 3] |= 1 << (channel & 7);
  }
  return slots.length;
}

export function countLeds(slots: Uint16Array): number {
  let count = 0;
  for (let i = 0; i < slots.length; i++) if (slots[i] & STARTS_LED) count++;
  return count;
}

/** Gives that level to the channel of each slot that has that role. */
export function fillRole(levels: Uint16Array, slots: Uint16Array, role: number, level: number): void {
  for (let i = 0; i < slots.length; i++) {
    const channel = slots[i] & CHANNEL_MASK;
    if (((slots[i] >> ROLE_SHIFT) & ROLE_MASK) === role && channel < levels.length) levels[channel] = level;
  }
}

/**
 * Makes LEDs of the channels of `wired`. `wireOrder` has an entry for each channel of one LED, red or cold first, which gives
 * that colour's place among the LED's wires. For plain LEDs it is the one entry 0.
 */
export function groupIntoLeds(slots: Uint16Array, wired: Uint16Array, wireOrder: Uint8Array): void {
  const width = wireOrder.length;
  if (width < 1 || width > MOST_CHANNELS_IN_AN_LED || wired.length > slots.length) refuse();
  for (let color = 0; color < width; color++) if (wireOrder[color] >= width) refuse();
  const firstRole = width === 1 ? PLAIN : width === MOST_CHANNELS_IN_AN_LED ? RGBW_RED : RGB_RED;
  for (let start = 0; start + width <= wired.length; start += width)
    for (let color = 0; color < width; color++) {
      const channel = wired[start + wireOrder[color]] & CHANNEL_MASK;
      if (width === TUNABLE_WHITE_WIDTH)
        slots[start + color] = channel | (color === 0 ? COLD_SLOT : WARM_SLOT);
      else
        slots[start + color] = channel | ((firstRole + color) << ROLE_SHIFT) | (color === 0 ? STARTS_LED : 0);
    }
}

/**
 * Records which channels make an LED together. Each channel's entry in `links` becomes the slot of the next channel of
 * its LED, so that an LED is a ring. An LED that shares a channel with an earlier one is left out.
 */
export function linkLeds(links: Uint16Array, slots: Uint16Array, width: number): void {
  if (width < 1 || width > MOST_CHANNELS_IN_AN_LED) refuse();
  for (let start = 0; start + width <= slots.length; start += width) {
    let free = true;
    for (let i = start; i < start + width; i++) {
      const channel = slots[i] & CHANNEL_MASK;
      if (channel >= links.length || links[channel] !== 0) free = false;
    }
    for (let i = start; free && i < start + width; i++)
      links[slots[i] & CHANNEL_MASK] = slots[i + 1 < start + width ? i + 1 : start];
  }
}

/** The slot that starts the LED of a linked channel. */
function firstSlotOf(links: Uint16Array, channel: number): number {
  let slot = links[channel];
  for (let steps = 1; !(slot & STARTS_LED); steps++) {
    if (steps === MOST_CHANNELS_IN_AN_LED || (slot & CHANNEL_MASK) >= links.length) refuse();
    slot = links[slot & CHANNEL_MASK];
  }
  return slot;
}

/**
 * Writes the LEDs of channels `from` to `to - 1` into `slots`, starting at `at`, and returns where they end. A linked
 * channel brings its whole LED. A channel that is not 0 in `listed` is passed over, and each that is written is marked.
 */
export function listLeds(
  slots: Uint16Array,
  links: Uint16Array,
  listed: Uint8Array,
  at: number,
  from: number,
  to: number,
): number {
  if (at < 0 || from < 0 || to > links.length || listed.length < links.length) refuse();
  for (let channel = from; channel < to; channel++) {
    if (listed[channel] !== 0) continue;
    let slot = links[channel] === 0 ? channel | STARTS_LED : firstSlotOf(links, channel);
    do {
      const own = slot & CHANNEL_MASK;
      if (at >= slots.length || own >= links.length) refuse();
      slots[at++] = slot;
      listed[own] = 1;
      slot = links[own];
    } while (slot !== 0 && !(slot & STARTS_LED));
  }
  return at;
}

/**
 * Copies LEDs `from` to `to` of a target, which may run backwards, as far as they fit `into`. The LEDs may differ in
 * their number of channels. Returns how many slots they have.
 */
export function sliceLeds(into: Uint16Array, slots: Uint16Array, from: number, to: number): number {
  const first = Math.min(from, to);
  const last = Math.max(from, to);
  let start = 0;
  let end = 0;
  for (let led = -1; end < slots.length; end++) {
    if (slots[end] & STARTS_LED && ++led > last) break;
    if (led < first) start = end + 1;
  }
  for (let i = start, ledStart = start, ledEnd = start; i < end; i++) {
    if (i === ledEnd) for (ledStart = ledEnd++; ledEnd < end && !(slots[ledEnd] & STARTS_LED);) ledEnd++;
    const at = to < from ? end - ledEnd + i - ledStart : i - start;
    if (at < into.length) into[at] = slots[i];
  }
  return end - start;
}
