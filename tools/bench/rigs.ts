/** The shows that are measured. */
import { readFileSync } from "node:fs";

const read = (name: string): string =>
  readFileSync(new URL(`../../shows/${name}.show`, import.meta.url), "utf8");
const lines = (count: number, line: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => line(index));

export const tour = read("tour");
export const wall = read("wall");
/** Each of its steps is one fade, and the two take the same work. */
export const WALL_STEP_MS = 2000;
export const rainbow = read("rainbow");
export const pinball = read("pinball");
export const deepWall = wall.replaceAll("dimming=pwm", "dimming=deep");
/** At this clock, the I²C bus alone needs over three frames' time for one. */
export const overloadedWall = wall.replace("i2c hz=1MHz", "i2c hz=100kHz");

/** The wall with only so many PCA9956B of 24 channels, and PCA9745B of 16, and its limit in proportion. */
export function partOfWall(onWires: number, onChain: number): string {
  const kept = (name: string): boolean => Number(name.slice(1)) < (name[0] === "a" ? onWires : onChain);
  return wall
    .replace(/^chip (\w+) .*\n/gm, (line, name) => (kept(name) ? line : ""))
    .replace(/,([ab]\d+)/g, (part, name) => (kept(name) ? part : ""))
    .replace("limit 4A", `limit ${(4000 * (24 * onWires + 16 * onChain)) / 640}mA`);
}

/** The light `pixels`, a grid of RGB LEDs with eight on each PCA9956B. */
export function gridOf(width: number, height: number): string {
  const names = lines((width * height) / 8, (n) => `a${n}`);
  return [
    "bus wires i2c hz=1MHz",
    ...names.map(
      (name, n) => `chip ${name} pca9956b bus=wires address=${0x10 + n} rext=1k current=20mA dimming=pwm`,
    ),
    `light pixels ${names.join()} color=rgb grid=${width}x${height} serpentine=on`,
  ].join("\n");
}

/** 64 PCA9956B, at addresses that none of them answers to at power-up. */
export const manyChips = [
  "bus wires i2c hz=1MHz",
  ...lines(64, (n) => `chip c${n} pca9956b bus=wires address=${0x10 + n} rext=1k current=20mA`),
  "scene glow\neffect all wave\nend\nplay glow",
].join("\n");

const scene = (n: number): string =>
  `scene s${n}\nset lamps #${n.toString(16).padStart(3, "8")}\nset bar ${n % 100}%\nend`;

/** The tour, and 128 scenes of two lines. */
export const manyScenes = [tour, ...lines(128, scene), "play s127"].join("\n");

/** The tour, and a show of 256 steps. */
export const manySteps = [
  tour,
  "show long repeat=forever",
  ...lines(256, (n) => `step ${["dawn", "day", "night"][n % 3]} fade=${n + 1}ms hold=20ms`),
  "end\nplay long",
].join("\n");
