/** The colour temperatures of tunable-white lights. */
import { checkKelvin } from "../colors.js";
import { CURVE_SIZE } from "../kernel/formats.js";
import { packWhiteRange } from "../kernel/tunable-white.js";
import type { RigLookup } from "./definitions.js";
import type { LightOptions } from "./light.js";

export interface WhiteRange {
  readonly warmKelvin: number;
  readonly coldKelvin: number;
}

const USUAL_RANGE: WhiteRange = Object.freeze({ warmKelvin: 2700, coldKelvin: 6500 });
const NARROWEST_RANGE_KELVIN = 100;

/** What a rig that has a tunable-white light needs for each of its channels. */
export const WHITE_RANGE_BYTES = Int32Array.BYTES_PER_ELEMENT;

export const isTunableWhite = ({ color }: LightOptions): boolean => color === "cw" || color === "wc";

/** Undefined unless the light is tunable white. */
export function whiteRangeOf(light: LightOptions): WhiteRange | undefined {
  if (!isTunableWhite(light)) return undefined;
  const { warmKelvin = USUAL_RANGE.warmKelvin, coldKelvin = USUAL_RANGE.coldKelvin } = light;
  return { warmKelvin, coldKelvin };
}

/** The temperatures as a light keeps them. One that has its default is undefined. */
export function checkWhiteRange(options: LightOptions): Partial<WhiteRange> {
  const range = whiteRangeOf(options);
  if (!range) {
    if ((options.warmKelvin ?? options.coldKelvin) === undefined) return {};
    throw new RangeError("warm= and cold= describe a tunable-white light; add color=cw or color=wc");
  }
  if (options.white !== undefined)
    throw new RangeError("white= balances red, green and blue; a tunable-white light takes warm= and cold=");
  const warm = checkKelvin("warm", range.warmKelvin);
  const cold = checkKelvin("cold", range.coldKelvin);
  if (cold - warm < NARROWEST_RANGE_KELVIN)
    throw new RangeError(`cold=${cold}K must be at least ${NARROWEST_RANGE_KELVIN}K above warm=${warm}K`);
  return {
    warmKelvin: warm === USUAL_RANGE.warmKelvin ? undefined : warm,
    coldKelvin: cold === USUAL_RANGE.coldKelvin ? undefined : cold,
  };
}

/** The curve, followed by the white range of each channel if the rig has a tunable-white light. */
export function withWhiteRanges(curve: Int32Array, { named, kernel, channelCount }: RigLookup): Int32Array {
  const bare = curve.length > CURVE_SIZE ? curve.slice(0, CURVE_SIZE) : curve;
  let table = bare;
  for (const entry of named.values()) {
    const range = entry.kind === "light" && whiteRangeOf(entry);
    if (!range) continue;
    if (table === bare) (table = new Int32Array(CURVE_SIZE + channelCount)).set(bare);
    kernel.fillWhiteRange(table, entry.slots, packWhiteRange(range.warmKelvin, range.coldKelvin));
  }
  return table;
}
