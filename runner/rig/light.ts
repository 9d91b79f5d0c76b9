/** Lights: named runs of LEDs. */
import { quote } from "../checks.js";
import { packValue } from "../colors.js";
import { ownWhiteLevel, primaryLevel } from "../kernel/channel-levels.js";
import { COLOR, RGB_RED, RGBW_RED, RGBW_WHITE } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import { CHANNEL_BITS_BYTES } from "../kernel/slots.js";
import type { LaidOutLight, LayoutOptions } from "./layout.js";
import { ChannelCountError, channelOf, type Target } from "./target.js";

export interface LightOptions extends LayoutOptions {
  /** The order in which each LED's channels are wired: "rgb", "grb", "rgbw" and so on, or "cw" or "wc" for cold and warm white. */
  readonly color?: string;
  /** White balance: the colour that makes these LEDs look white. */
  readonly white?: string;
  /** The colour temperatures of a tunable-white light's channels: 2700 and 6500 by default. */
  readonly warmKelvin?: number;
  readonly coldKelvin?: number;
}

export interface Light extends LightOptions, LaidOutLight {
  readonly kind: "light";
  readonly name: string;
  /** Its channels, as they were written. */
  readonly text: string;
}

/** Where red, green, blue and perhaps white, or cold and warm, are among an LED's wires. */
function wireOrderOf(order: string): Uint8Array {
  const letters = Array.from(order).sort().join("");
  if (letters !== "bgr" && letters !== "bgrw" && letters !== "cw")
    throw new RangeError(
      `${quote(order)} is not a colour order; use r, g, b and perhaps w once each, as in rgb, grb or rgbw, or cw or wc for cold and warm white`,
    );
  return Uint8Array.from(letters === "cw" ? letters : "rgbw".slice(0, order.length), (letter) =>
    order.indexOf(letter),
  );
}

function checkWhiteBalance({ color, white }: LightOptions): void {
  if (white === undefined) return;
  if (color === undefined)
    throw new RangeError("white= balances a colour light; add color=, as in color=rgb");
  if (packValue(white) < COLOR) throw new RangeError("white= takes a colour, such as #ffe0c0");
}

/** Arranges the channels of `source` as a light's LEDs. `label` names a channel in an error. */
export function lightTarget(
  source: Target,
  options: LightOptions,
  kernel: Kernel,
  label: (channel: number) => string,
): Target {
  const wired = source.slots;
  const repeated = kernel.findRepeatedChannel(new Uint8Array(CHANNEL_BITS_BYTES), wired);
  if (repeated < wired.length)
    throw new RangeError(`${label(channelOf(wired[repeated]))} is in the light twice`);
  checkWhiteBalance(options);
  const { color } = options;
  if (color === undefined && !source.colored) return { slots: wired, ledCount: wired.length, colored: false };

  const wireOrder = color === undefined ? Uint8Array.of(0) : wireOrderOf(color);
  const width = wireOrder.length;
  if (wired.length % width !== 0)
    throw new ChannelCountError(
      `color=${color} takes ${width} channels an LED, and ${wired.length} do not divide by ${width}`,
    );
  const slots = new Uint16Array(wired.length);
  kernel.groupIntoLeds(slots, wired, wireOrder);
  return { slots, ledCount: slots.length / width, colored: color !== undefined };
}

/** Writes the light's white balance into `gains`, by channel. A white channel has one only from `#rrggbbww`. */
export function writeWhiteBalance(
  { white, slots, ledCount }: Light,
  gains: Uint16Array,
  kernel: Kernel,
): void {
  if (white === undefined) return;
  const color = packValue(white);
  const redRole = slots.length === 3 * ledCount ? RGB_RED : RGBW_RED;
  for (let primary = 0; primary < 3; primary++)
    kernel.fillRole(gains, slots, redRole + primary, primaryLevel(color, primary));
  if (ownWhiteLevel(color) >= 0) kernel.fillRole(gains, slots, RGBW_WHITE, ownWhiteLevel(color));
}
