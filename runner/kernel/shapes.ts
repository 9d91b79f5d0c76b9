/**
 * A shape gives each LED of a target a weight, from 0 for the `low` value to ONE for the `high` one. Shapes use
 * integers alone, so that their twins in native/shapes.h give the very same bits.
 */
import { ONE, TURN } from "./formats.js";
import { type Led, paintDefaults, type PaintParameters } from "./paint-parameters.js";
import { hash, PERIOD_MASK, planeNoise, randomKey, riseAndFall, valueNoise } from "./random.js";

export { hash };

export interface Shape {
  /** `progress` is all that changes with time. Each shape says what it means. */
  readonly weight: (led: Led, progress: number, parameters: PaintParameters) => number;
  /** Whether `weight` gives a hue, from 0 to 65535, from which each primary takes its own weight. */
  readonly givesHue?: true;
  /** Whether a palette lies along the target as `high`. Otherwise the weight picks the palette's colour. */
  readonly laysPalette?: true;
}

const clampWeight = (weight: number): number => (weight < 0 ? 0 : weight > ONE ? ONE : weight);

/** How bright a comet leaves an LED that it passes at `visit`. All three places are in 256ths of a step. */
function weightBehindHead(head: number, visit: number, lap: number, tail: number): number {
  let behind = (head - visit) | 0;
  if (behind >= lap) behind = (behind - lap) | 0;
  if (behind < 0 || behind >> 8 > tail) return 0;
  return behind < 256 ? ONE : ONE - (((behind << 7) / (tail + 1)) | 0);
}

/** A length from 0 to FULL as a number of waves, with 16 bits of fraction. */
const wavesIn = (length: number, { spread = paintDefaults.spread }: PaintParameters): number =>
  Math.imul(length, Math.round(spread * ONE) >> 7) >>> 8;

/** A row has no aspect, and counts as a square. */
const aspectOf = ({ aspect = 0 }: PaintParameters): number => aspect & 0xffff || 256;

function noiseWeight({ across, distance }: Led, periods: number, parameters: PaintParameters): number {
  // The longer side of a plane has `spread` waves, and the shorter has waves of the same size.
  const aspect = aspectOf(parameters);
  const x = wavesIn(aspect < 256 ? (across * aspect) >> 8 : across, parameters);
  const y = wavesIn(aspect > 256 ? ((distance << 8) / aspect) | 0 : distance, parameters);
  const key = randomKey(0, parameters.seed ?? 0);
  // The second lattice is turned by 45 degrees, which hides the rows and columns of both.
  const broad = planeNoise(key, x + (x >> 1), y + (y >> 1), periods >> 1);
  const fine = planeNoise(
    key + 1,
    ((3 * (x + y)) >> 1) + 0x5000,
    ((3 * (y - x)) >> 1) + 0x5000,
    periods >> 1,
  );
  // A sum of two seldom comes near its ends, so it is stretched to reach all of a palette.
  return clampWeight(ONE / 2 + ((5 * (3 * broad + 2 * fine - (5 * ONE) / 2)) >> 4));
}

function fireWeight({ across, distance }: Led, periods: number, parameters: PaintParameters): number {
  // Flames keep their proportions, so a wide plane has more of them.
  const x = wavesIn((across * Math.min(aspectOf(parameters), 4096)) >> 12, parameters) << 4;
  const key = randomKey(0, parameters.seed ?? 0);
  // Both lattices rise, and the fine one outruns the tongues and tears their tips off.
  const tongues = planeNoise(
    key,
    Math.imul(x, 3),
    (distance + (distance >> 1) - Math.imul(periods, 2)) | 0,
    periods << 1,
  );
  const licks = planeNoise(
    key + 1,
    (Math.imul(x, 5) + 0x5000) | 0,
    (3 * distance - Math.imul(periods, 5)) | 0,
    periods << 1,
  );
  const draught = (2 * tongues + licks) >> 1;
  // The base always glows. Above it the heat falls with the height, and faster where the draught is strong.
  const cooling = (((distance + 0x3000) >> 2) * (draught + ONE / 2)) >> 14;
  return clampWeight(ONE + ONE / 16 - cooling);
}

const shapesByName = Object.freeze({
  /** Progress is the weight of every LED. */
  uniform: { weight: (_led, weight) => weight, laysPalette: true },

  /** Progress is the step that has been reached. A chase lights `width` steps from there, round the end. */
  chase: {
    weight({ index }, reached, { width = 0, ledCount }) {
      const ahead = (index - reached + (index < reached ? ledCount : 0)) | 0;
      return ahead === 0 || ahead < width ? ONE : 0;
    },
    laysPalette: true,
  },
  wipe: { weight: ({ index }, reached) => (index <= reached ? ONE : 0), laysPalette: true },

  /** Progress is a phase. */
  breathe: { weight: (_led, phase) => riseAndFall((phase & (TURN - 1)) >> 8) },
  wave: { weight: ({ angle }) => riseAndFall(angle) },
  rainbow: { weight: ({ angle }) => angle, givesHue: true },

  /** Progress is the count of periods, with 16 bits of fraction. */
  twinkle: {
    weight({ index }, periods, { duty = 0, seed = 0 }) {
      const key = randomKey(index, seed);
      // Each LED starts its periods at a random time of its own.
      const ownPeriods = periods + hash(key, -1);
      const roll = hash(key, (ownPeriods >> 16) & PERIOD_MASK) >> 8;
      return roll < (duty * ONE) >> 7 ? riseAndFall(ownPeriods & 0xffff) : 0;
    },
    laysPalette: true,
  },
  flicker: {
    weight({ index }, periods, { seed = 0 }) {
      const key = randomKey(index, seed);
      // The fast noise makes the dips, and the slow noise sets their depth.
      return ONE - ((valueNoise(key, periods, 1) * valueNoise(key, periods, 3)) >> 15);
    },
  },
  noise: { weight: noiseWeight },
  fire: { weight: fireWeight },

  /**
   * Progress is how far the head has come, in 256ths of a step. It stays in the second lap for good, so only the first
   * has no tail from the lap before. A lap that bounces passes each LED twice.
   */
  comet: {
    weight({ index }, head, { ledCount, bounce, tail = paintDefaults.tail }) {
      const length = (tail < 0 ? (ledCount / 3) | 0 || 1 : tail) & 0x3fff;
      const lap = bounce ? (ledCount - 1) << 9 : ledCount << 8;
      const outward = weightBehindHead(head, index << 8, lap, length);
      return bounce
        ? Math.max(outward, weightBehindHead(head, (lap - (index << 8)) | 0, lap, length))
        : outward;
    },
    laysPalette: true,
  },
} satisfies Record<string, Shape>);

export type ShapeName = keyof typeof shapesByName;

/** `paint` knows a shape by its index in these lists. SHAPES in native/shapes.h has the same order. */
export const shapeNames = Object.freeze(Object.keys(shapesByName) as ShapeName[]);
export const shapes: readonly Shape[] = Object.freeze(
  shapeNames.map((name) => Object.freeze(shapesByName[name])),
);

export const shapeIndex = (name: ShapeName): number => shapeNames.indexOf(name);

/** How much of a primary (0 red, 1 green, 2 blue) a hue holds. */
export function primaryWeight(hue: number, primary: number): number {
  let sixths = hue * 3 - primary * 2 * ONE;
  if (sixths < 0) sixths += 6 * ONE;
  return clampWeight(sixths < 3 * ONE ? 2 * ONE - sixths : sixths - 4 * ONE);
}
