/** Calculations for designing a board. None needs a chip. */
import { checkOneOf, checkInteger, checkRange } from "./common/check.js";
import type { Part } from "./common/part.js";
import type { ConstantCurrentPart } from "./constant-current/part.js";

export { currentForIref, irefForCurrent, irefForLimit } from "./constant-current/units.js";

/** How an address pin is wired. Only parts with five-level pins know the middle three. */
export type Strap = "gnd" | "pull-down" | "floating" | "pull-up" | "vdd";

const TWO_LEVELS: readonly Strap[] = Object.freeze(["gnd", "vdd"]);
const FIVE_LEVELS: readonly Strap[] = Object.freeze(["gnd", "pull-down", "floating", "pull-up", "vdd"]);

/** The 7-bit address that the straps select. The highest pin comes first, as in the data sheets. */
export function addressFromStraps(part: Part, straps: readonly Strap[]): number {
  if (!part.addresses) throw new TypeError(`the ${part.name} has no address`);
  const { first, last, pinLevels } = part.addresses;
  const pins = Math.round(Math.log(last - first + 1) / Math.log(pinLevels));
  if (straps.length !== pins)
    throw new RangeError(`straps must name the ${part.name}'s ${pins} address pins`);
  const levels = pinLevels === 5 ? FIVE_LEVELS : TWO_LEVELS;
  return first + straps.reduce((sum, strap) => sum * pinLevels + checkOneOf("strap", strap, levels), 0);
}

/** The Rext, in ohms, that makes a current the full scale. The next lower stock value will do. */
export function rextForCurrent(part: ConstantCurrentPart, currentMicroamps: number): number {
  return (255 * part.stepMicrovolts) / checkRange("currentMicroamps", currentMicroamps, 1, part.maxMicroamps);
}

/** The limiting value in every data sheet of the family. */
const MAX_JUNCTION_CELSIUS = 125;

export interface ThermalConditions {
  ambientCelsius: number;
  /** The mean current of each channel. */
  currentMicroamps: number;
  /** How much less the other LED strings drop than the one that drops most. */
  mismatchVolts: number;
  /** What is left across the chip's pin on that string. The default is 0.8, the least that regulates. */
  headroomVolts?: number;
  /** The chip's own supply. The default is 5. */
  supplyVolts?: number;
  /** How many channels are lit. The default is all. */
  channels?: number;
  /** The default is the data sheet's, for a multilayer board. */
  celsiusPerWatt?: number;
}

export interface ThermalEstimate {
  readonly watts: number;
  readonly junctionCelsius: number;
  /** Whether the junction reaches 125 °C, the most that it may have. The outputs shut down at or a little above that. */
  readonly overheats: boolean;
}

/** The data sheets' method (PCA9956B §10.1). */
export function junctionTemperature(
  part: ConstantCurrentPart,
  conditions: ThermalConditions,
): ThermalEstimate {
  const { thermal } = part;
  const ambient = checkRange("ambientCelsius", conditions.ambientCelsius, -273);
  const amps = checkRange("currentMicroamps", conditions.currentMicroamps, 0, part.maxMicroamps) / 1e6;
  const mismatch = checkRange("mismatchVolts", conditions.mismatchVolts, 0);
  const headroom = checkRange("headroomVolts", conditions.headroomVolts ?? 0.8, 0);
  const supply = checkRange("supplyVolts", conditions.supplyVolts ?? 5, 3, 5.5);
  const channels = checkInteger("channels", conditions.channels ?? part.channels, 0, part.channels);
  const celsiusPerWatt = conditions.celsiusPerWatt ?? thermal.celsiusPerWatt;
  if (celsiusPerWatt === undefined)
    throw new TypeError(`celsiusPerWatt must be given, as the ${part.name}'s is not known`);
  const resistance = checkRange("celsiusPerWatt", celsiusPerWatt, 0);

  const ownWatts = (thermal.supplyMicroamps / 1e6) * supply + thermal.busWatts;
  const watts = ownWatts + amps * (channels * headroom + Math.max(channels - 1, 0) * mismatch);
  const junctionCelsius = ambient + resistance * watts;
  return {
    watts,
    junctionCelsius,
    overheats: junctionCelsius >= Math.min(MAX_JUNCTION_CELSIUS, thermal.shutdownCelsius),
  };
}
