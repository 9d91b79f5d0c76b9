/** What a timeline is drawn on: a PNG or an SVG. Colours are 0xRRGGBB. */
import { type Canvas, createCanvas } from "@napi-rs/canvas";
import { toCssColor } from "./led-shapes.js";
import { fontOf, PREFERRED_FONTS } from "./text.js";

export type Point = readonly [x: number, y: number];

export interface TextStyle {
  readonly size: number;
  readonly color: number;
  readonly align?: "start" | "end";
}

export interface Surface {
  box(x: number, y: number, width: number, height: number, color: number, opacity?: number): void;
  polygon(points: readonly Point[], color: number): void;
  /** `y` is the baseline. */
  text(text: string, x: number, y: number, style: TextStyle): void;
  /** Stretches a bitmap over the box, without smoothing. */
  bitmap(bitmap: Canvas, x: number, y: number, width: number, height: number): void;
  finish(): Uint8Array;
}

export class PngSurface implements Surface {
  readonly #context;

  constructor(width: number, height: number) {
    this.#context = createCanvas(width, height).getContext("2d");
    this.#context.imageSmoothingEnabled = false;
  }

  box(x: number, y: number, width: number, height: number, color: number, opacity = 1): void {
    Object.assign(this.#context, { fillStyle: toCssColor(color), globalAlpha: opacity }).fillRect(
      x,
      y,
      width,
      height,
    );
    this.#context.globalAlpha = 1;
  }

  polygon(points: readonly Point[], color: number): void {
    const context = Object.assign(this.#context, { fillStyle: toCssColor(color) });
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
    context.fill();
  }

  text(text: string, x: number, y: number, { size, color, align = "start" }: TextStyle): void {
    Object.assign(this.#context, {
      font: fontOf(size),
      fillStyle: toCssColor(color),
      textAlign: align,
    }).fillText(text, x, y);
  }

  bitmap(bitmap: Canvas, x: number, y: number, width: number, height: number): void {
    this.#context.drawImage(bitmap, x, y, width, height);
  }

  finish(): Uint8Array {
    return this.#context.canvas.toBuffer("image/png");
  }
}

export class SvgSurface implements Surface {
  readonly #elements: string[];

  constructor(width: number, height: number) {
    const fonts = [...PREFERRED_FONTS, "sans-serif"].join(", ");
    this.#elements = [
      `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${fonts}" stroke="none">`,
    ];
  }

  box(x: number, y: number, width: number, height: number, color: number, opacity = 1): void {
    const opacityAttribute = opacity < 1 ? ` opacity="${opacity}"` : "";
    this.#elements.push(
      `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${toCssColor(color)}"${opacityAttribute}/>`,
    );
  }

  polygon(points: readonly Point[], color: number): void {
    const rounded = points.map((point) => point.map((value) => Number(value.toFixed(1))));
    this.#elements.push(`<polygon points="${rounded.join(" ")}" fill="${toCssColor(color)}"/>`);
  }

  text(text: string, x: number, y: number, { size, color, align = "start" }: TextStyle): void {
    const style = `font-size="${size}" fill="${toCssColor(color)}" text-anchor="${align}"`;
    this.#elements.push(`<text x="${x}" y="${y}" ${style}>${escaped(text)}</text>`);
  }

  /** As shapes, a large rig's rows would be half a million rectangles. */
  bitmap(bitmap: Canvas, x: number, y: number, width: number, height: number): void {
    const style =
      'preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
    const place = `x="${x}" y="${y}" width="${width}" height="${height}"`;
    this.#elements.push(`<image ${place} ${style} xlink:href="${bitmap.toDataURL("image/png")}"/>`);
  }

  finish(): Uint8Array {
    return Buffer.from(`${this.#elements.join("\n")}\n</svg>\n`);
  }
}

/** XML cannot hold most control characters, even as references. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
