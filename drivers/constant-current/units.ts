/** Converts between currents and IREF values. One step is the part's `stepMicrovolts` divided by Rext. */
import { checkRange } from "../common/check.js";

export interface CurrentScale {
  readonly stepMicrovolts: number;
}

/** For callers who name no part: 900 mV / 4, as on the 57 mA parts (PCA9956B §7.3.13.1). */
const DEFAULT_SCALE: CurrentScale = Object.freeze({ stepMicrovolts: 225_000 });

/** Keeps a current that is a whole number of steps from losing one to rounding. */
const ROUNDING_SLACK = 1e-9;

/** The current that an IREF value gives. Full scale is at 255. */
export function currentForIref(iref: number, rextOhms: number, part = DEFAULT_SCALE): number {
  return (iref * part.stepMicrovolts) / rextOhms;
}

/** The highest IREF value that gives no more than the current. Above 255, Rext cannot give it. */
export function irefForCurrent(currentMicroamps: number, rextOhms: number, part = DEFAULT_SCALE): number {
  return Math.floor((currentMicroamps * rextOhms) / part.stepMicrovolts + ROUNDING_SLACK);
}

/** The IREF value for a chip's current limit. Throws if the part cannot bear it, or Rext cannot give it. */
export function irefForLimit(
  part: CurrentScale & { readonly maxMicroamps: number },
  currentMicroamps: number,
  rextOhms: number,
): number {
  checkRange("rextOhms", rextOhms, 1);
  checkRange("currentMicroamps", currentMicroamps, 0, part.maxMicroamps);
  const step = currentForIref(1, rextOhms, part);
  const steps = currentMicroamps / step;
  if (steps + ROUNDING_SLACK < 1 || steps - ROUNDING_SLACK > 255) {
    const range = `from ${Math.ceil(step)} to ${Math.floor(255 * step)}`;
    throw new RangeError(`currentMicroamps must be ${range} at ${rextOhms} ohms, not ${currentMicroamps}`);
  }
  return irefForCurrent(currentMicroamps, rextOhms, part);
}
