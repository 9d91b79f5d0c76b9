/** Writes values so that they read back the same. */
import { packValue, type Value } from "../../runner/index.js";

const withoutRoundingNoise = (number: number): string =>
  number < 1e-6 ? number.toFixed(12) : String(Number(number.toPrecision(12)));

export function formatTime(ms: number): string {
  if (ms === Infinity) return "forever";
  if (ms > 0 && ms % 60_000 === 0) return `${ms / 60_000}min`;
  return ms % 100 === 0 && (ms === 0 || ms >= 1000) ? `${ms / 1000}s` : `${ms}ms`;
}

export function formatCurrent(microamps: number): string {
  return microamps >= 1e6
    ? `${withoutRoundingNoise(microamps / 1e6)}A`
    : `${microamps === 0 ? 0 : withoutRoundingNoise(microamps / 1e3)}mA`;
}

/** A current for people to read, rounded to four digits. */
export const roughCurrent = (microamps: number): string => formatCurrent(Number(microamps.toPrecision(4)));

export const formatResistance = (ohms: number): string =>
  ohms % 10 === 0 && ohms >= 1000 ? `${ohms / 1000}k` : `${ohms}`;

export const formatPercent = (fraction: number): string =>
  `${fraction === 0 ? 0 : withoutRoundingNoise(fraction * 100)}%`;

/** The shortest form of a cue's level that gives the same 16 bits. */
export function formatValue(value: Value): string {
  if (typeof value === "string") return value;
  if (value === 1) return "on";
  if (value === 0) return "off";
  const packed = packValue(value);
  for (let digits = 0; ; digits++) {
    if (digits === 2 && packed % 257 === 0) return `${packed / 257}/255`;
    const percent = Number((value * 100).toFixed(digits));
    if (packValue(percent / 100) === packed) return `${percent}%`;
  }
}

/** A line of words and options. An option whose value is undefined or false is left out. */
export function commandLine(
  words: string,
  options: Record<string, string | number | false | undefined> = {},
): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== false);
  return words + given.map(([key, value]) => ` ${key}=${value}`).join("");
}

/** Such as "1 chip" or "3 chips". */
export const countOf = (number: number, noun: string): string =>
  `${number} ${noun}${number === 1 ? "" : "s"}`;
