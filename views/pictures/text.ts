/** Lettering for pictures, in the fonts of this computer. */
import { createCanvas, GlobalFonts } from "@napi-rs/canvas";

export const PREFERRED_FONTS = [
  "Inter",
  "Segoe UI",
  "Helvetica Neue",
  "Open Sans",
  "Noto Sans",
  "DejaVu Sans",
];

/** The canvas falls back only to the font families that are listed, so every installed one is. */
const families = [...PREFERRED_FONTS, ...GlobalFonts.families.map(({ family }) => family)]
  .map((family) => JSON.stringify(family))
  .join();

export const fontOf = (size: number): string => `${size}px ${families}`;

const measuringContext = createCanvas(1, 1).getContext("2d");

export function textWidth(text: string, size: number): number {
  measuringContext.font = fontOf(size);
  return measuringContext.measureText(text).width;
}

/** The text, cut short if it is wider than `maxWidth`. */
export function shortened(text: string, size: number, maxWidth: number): string {
  if (textWidth(text, size) <= maxWidth) return text;
  const characters = [...text].slice(0, Math.max(0, maxWidth >> 2));
  while (characters.length > 0 && textWidth(`${characters.join("")}…`, size) > maxWidth) characters.pop();
  return characters.length > 0 ? `${characters.join("")}…` : "";
}

/** Such as "250 ms", "1.5 s", "2:30" or "1:00:00". */
export function timeText(ms: number): string {
  if (ms > 0 && ms < 1000) return `${Number(ms.toFixed(2))} ms`;
  if (ms < 60_000) return `${Number((ms / 1000).toFixed(3))} s`;
  const [hours, minutes, seconds] = [
    Math.floor(ms / 3_600_000),
    Math.floor(ms / 60_000) % 60,
    (ms % 60_000) / 1000,
  ];
  const padded = (value: number): string => `${value < 10 ? "0" : ""}${Number(value.toFixed(3))}`;
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(seconds)}`;
}
