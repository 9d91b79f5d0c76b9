/** Places strips in an area of pixels, like words on a page: short ones share a line, long ones wrap, and arranged ones keep their shape. */
import type { Arrangement } from "./arrangement.js";
import type { Led } from "./leds.js";
import type { Strip } from "./rig-view.js";

/** An LED in the middle of a square whose side is `pitch`. */
export interface PlacedLed {
  readonly led: Led;
  readonly x: number;
  readonly y: number;
  readonly pitch: number;
}

export interface StripLabel {
  readonly text: string;
  readonly note?: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export interface LedLayout {
  readonly placedLeds: PlacedLed[];
  readonly labels: StripLabel[];
  readonly bottom: number;
}

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  /** LEDs shrink to fit it. A layout that still does not fit is taller. */
  readonly height: number;
}

/** Every pitch that an LED can have, the largest first. */
export const PITCHES = Object.freeze([96, 80, 64, 48, 40, 32, 28, 24, 20, 16, 12, 10]);
/** A lens's diameter, as a share of its pitch. */
export const LENS_SHARE = 0.6;

const LABEL_HEIGHT = 20;
/** An estimate on the wide side, because the font is not known here. */
const CHARACTER_WIDTH = 8;
const GAP = 12;

/** Plain LEDs get the largest pitch, up to `maxPitch`, at which the strips fit. */
export function arrange(strips: readonly Strip[], area: Area, maxPitch: number): LedLayout {
  const pitches = PITCHES.filter((pitch) => pitch <= maxPitch);
  let layout = flow(strips, area, pitches[0] ?? PITCHES[PITCHES.length - 1]);
  for (let i = 1; i < pitches.length && layout.bottom > area.y + area.height; i++)
    layout = flow(strips, area, pitches[i]);
  return layout;
}

/** A few colour LEDs are drawn larger, as far as they fit one line. */
function pitchOf({ leds }: Strip, width: number, plainPitch: number): number {
  const room = leds[0]?.channels.length > 1 ? Math.min(4 * plainPitch, width / leds.length) : 0;
  return Math.max(plainPitch, PITCHES.find((pitch) => pitch <= room) ?? 0);
}

/** A strip's LEDs, from 0,0 at its top left corner. */
interface Block {
  readonly placedLeds: readonly PlacedLed[];
  readonly width: number;
}

function rowBlock(strip: Strip, area: Area, plainPitch: number): Block {
  const { leds } = strip;
  const pitch = pitchOf(strip, area.width, plainPitch);
  const maxColumns = Math.max(1, Math.floor(area.width / pitch));
  // Lines of a multiple of 8 are easy to count along.
  const columns =
    leds.length <= maxColumns ? leds.length : maxColumns - (maxColumns > 8 ? maxColumns % 8 : 0);
  const placedLeds = leds.map((led, i) => ({
    led,
    x: ((i % columns) + 0.5) * pitch,
    y: (Math.floor(i / columns) + 0.5) * pitch,
    pitch,
  }));
  return { placedLeds, width: columns * pitch };
}

/** Its LEDs are up to twice as large as plain ones. Where even the smallest do not fit the area, they overlap. */
function arrangedBlock(
  leds: readonly Led[],
  arrangement: Arrangement,
  area: Area,
  plainPitch: number,
): Block {
  const { positions, width, height } = arrangement;
  const areaHeight = Math.max(area.height - LABEL_HEIGHT, 2 * plainPitch);
  const room = Math.min(2 * plainPitch, area.width / (width + 1), areaHeight / (height + 1));
  const pitch = PITCHES.find((pitch) => pitch <= room) ?? PITCHES[PITCHES.length - 1];
  const spacing = Math.min(pitch, (area.width - pitch) / width, (areaHeight - pitch) / height);
  const placedLeds = positions.map(({ x, y }, i) => ({
    led: leds[i],
    x: Math.round(x * spacing) + pitch / 2,
    y: Math.round(y * spacing) + pitch / 2,
    pitch,
  }));
  return { placedLeds, width: Math.round(width * spacing) + pitch };
}

function flow(strips: readonly Strip[], area: Area, plainPitch: number): LedLayout {
  const placedLeds: PlacedLed[] = [];
  const labels: StripLabel[] = [];
  let left = 0;
  let top = area.y;
  let bottom = top;
  for (const strip of strips) {
    const { name, note, leds, arrangement } = strip;
    const block = arrangement
      ? arrangedBlock(leds, arrangement, area, plainPitch)
      : rowBlock(strip, area, plainPitch);
    const textWidth = (name.length + (note ? note.length + 1 : 0)) * CHARACTER_WIDTH + GAP;
    const width = Math.min(area.width, Math.max(block.width, textWidth));
    if (left + width > area.width) {
      left = 0;
      top = bottom + GAP;
    }
    const x = area.x + left;
    labels.push({ text: name, note, x: x + 4, y: top, width: width - 4 });
    for (const placed of block.placedLeds) {
      const y = top + LABEL_HEIGHT + placed.y;
      placedLeds.push({ ...placed, x: x + placed.x, y });
      bottom = Math.max(bottom, y + placed.pitch / 2);
    }
    left += (Math.ceil(width / plainPitch) + 1) * plainPitch;
  }
  return { placedLeds, labels, bottom };
}
