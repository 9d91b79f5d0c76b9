/** Brightness curves, as tables for the kernel. */
import { checkChoice, checkNumber } from "../checks.js";
import { CURVE_SIZE, FULL, WHOLE } from "../kernel/formats.js";

/** A curve's name, or the exponent of a gamma curve. */
export type CurveName = "cie" | "linear" | number;

export interface Curve {
  readonly name: CurveName;
  readonly shares: Int32Array;
  /** For each byte n, the level that gives n/255 of the current. */
  readonly levels: Uint16Array;
}

function build(name: CurveName, share: (level: number) => number, level: (share: number) => number): Curve {
  return Object.freeze({
    name,
    shares: Int32Array.from({ length: CURVE_SIZE }, (_, i) =>
      Math.round(share(Math.min(i / 256, 1)) * WHOLE),
    ),
    levels: Uint16Array.from({ length: 256 }, (_, i) => Math.round(level(i / 255) * FULL)),
  });
}

// CIE 1976 lightness, which is a straight line below L* = 8.
const SLOPE = 24389 / 2700;
export const cie = build(
  "cie",
  (level) => (level <= 0.08 ? level / SLOPE : ((level + 0.16) / 1.16) ** 3),
  (share) => (share <= 0.08 / SLOPE ? share * SLOPE : 1.16 * share ** (1 / 3) - 0.16),
);

const same = (value: number): number => value;
export const linear = build("linear", same, same);

export function curveNamed(name: CurveName): Curve {
  if (typeof name !== "number") return checkChoice("curve", name, ["cie", "linear"]) === "cie" ? cie : linear;
  checkNumber("gamma", name, 0.2, 5);
  return build(
    name,
    (level) => level ** name,
    (share) => share ** (1 / name),
  );
}
