/** Lights: named runs of LEDs. */
import { quote } from "../checks.js";
import { COLOR, RGBW_WHITE, ROLE_SHIFT } from "../kernel/formats.js";
import { primaryLevel } from "../kernel/channel-levels.js";
import { packValue } from "../colors.js";
import { channelOf, colorTarget, plainSlot, type Target } from "./target.js";

export interface LightOptions {
  /** The order in which each LED's channels are wired: "rgb", "grb", "rgbw" and so on. */
  readonly color?: string;
  /** White balance: the colour that makes these LEDs look white. */
  readonly white?: string;
}

export interface Light extends LightOptions, Target {
  readonly kind: "light";
  readonly name: string;
  /** Its channels, as they were written. */
  readonly text: string;
}

function checkOrder(order: string): void {
  const letters = Array.from(order).sort().join("");
  if (letters !== "bgr" && letters !== "bgrw")
    throw new RangeError(
      `${quote(order)} is not a colour order; use r, g, b and perhaps w once each, as in rgb, grb or rgbw`,
    );
}

/** Arranges the channels of `source` as a light's LEDs. */
export function lightTarget(
  source: Target,
  { color, white }: LightOptions,
  label: (channel: number) => string,
): Target {
  const seen = new Uint8Array(0x1000 >> 3);
  for (let i = 0, slots = source.slots, count = slots.length; i < count; i++) {
    const channel = channelOf(slots[i]);
    const bits = seen[channel >> 3];
    if (bits & (1 << (channel & 7))) throw new RangeError(`${label(channel)} is in the light twice`);
    seen[channel >> 3] = bits | (1 << (channel & 7));
  }
  if (white !== undefined) {
    if (color === undefined)
      throw new RangeError("white= balances a colour light; add color=, as in color=rgb");
    if (packValue(white) < COLOR) throw new RangeError("white= takes a colour, such as #ffe0c0");
  }
  if (color !== undefined) {
    checkOrder(color);
    return colorTarget(source.slots, color);
  }
  const slots = source.colored ? source.slots.map((slot) => plainSlot(channelOf(slot))) : source.slots;
  return { slots, ledCount: slots.length, colored: false };
}

/** Writes the light's white balance into `gains`, by channel. */
export function writeWhiteBalance(light: Light, gains: Uint16Array): void {
  if (light.white === undefined) return;
  const packed = packValue(light.white);
  for (const slot of light.slots) {
    const role = (slot >> ROLE_SHIFT) & 7;
    if (role !== RGBW_WHITE) gains[channelOf(slot)] = primaryLevel(packed, (role - 1) % 3);
  }
}
