/** How an LED looks in a picture. Each shape is drawn about the origin, in a square whose side is `pitch`. */
import type { SKRSContext2D } from "@napi-rs/canvas";
import { LENS_SHARE } from "../shared/layout.js";

export type LedShape = (context: SKRSContext2D, color: number, pitch: number, opacity?: number) => void;

/** A halo's diameter, as a share of the pitch. */
export const HALO_SHARE = 2;

/** 0xRRGGBB as CSS and SVG write it. */
export const toCssColor = (color: number): string => `#${color.toString(16).padStart(6, "0")}`;

/** 0xRRGGBB as [red, green, blue]. */
export const toRgb = (color: number): number[] => [color >> 16, (color >> 8) & 0xff, color & 0xff];

/** A disc that fades out along `stops`, which are opacities at equal steps from its middle. */
function glow(diameterShare: number, stops: readonly number[]): LedShape {
  return (context, color, pitch, opacity = 1) => {
    const radius = (pitch * diameterShare) / 2;
    const gradient = context.createRadialGradient(0, 0, 0, 0, 0, radius);
    const parts = toRgb(color).join();
    stops.forEach((stop, i) =>
      gradient.addColorStop(i / (stops.length - 1), `rgba(${parts},${(stop * opacity).toFixed(3)})`),
    );
    context.fillStyle = gradient;
    context.fillRect(-radius, -radius, 2 * radius, 2 * radius);
  };
}

/** A ring with lines through its middle. Each line is given by one of its ends, on the unit circle. */
function ring(...strokes: (readonly [number, number])[]): LedShape {
  return (context, color, pitch) => {
    const radius = pitch * 0.38;
    context.strokeStyle = toCssColor(color);
    context.lineWidth = Math.max(1.25, pitch / 16);
    context.beginPath();
    context.arc(0, 0, radius, 0, 2 * Math.PI);
    for (const [x, y] of strokes) {
      context.moveTo(x * radius, y * radius);
      context.lineTo(-x * radius, -y * radius);
    }
    context.stroke();
  };
}

/** An open LED is crossed out, and a shorted one bridged. Any other mark is a plain ring. */
export const LED_SHAPES = {
  halo: glow(HALO_SHARE, [0.8, 0.7, 0.36, 0.14, 0.04, 0, 0]),
  lens(context, color, pitch): void {
    context.fillStyle = toCssColor(color);
    context.beginPath();
    context.arc(0, 0, (pitch * LENS_SHARE) / 2, 0, 2 * Math.PI);
    context.fill();
  },
  /** The white heat in the middle of a bright LED. */
  core: glow(LENS_SHARE, [0.6, 0.42, 0.15, 0]),
  open: ring([0.7, 0.7], [0.7, -0.7]),
  short: ring([1, 0]),
  ring: ring(),
} satisfies Record<string, LedShape>;
