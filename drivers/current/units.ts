/** Between currents and IREF values: one step is 900 mV / Rext / 4 (PCA9956B §7.3.13.1). */
import { checkNumber } from "../common/check.js";
import type { Part } from "../common/part.js";

export const STEP_MICROVOLTS = 225_000;

/** Keeps a current that is a whole number of steps from losing one to rounding. */
const SLACK = 1e-9;

/** The current that an IREF value gives. Full scale is at 255. */
export function currentForIref(iref: number, rextOhms: number): number {
  return (iref * STEP_MICROVOLTS) / rextOhms;
}

/** The highest IREF value that gives no more than the current. Above 255, Rext cannot give it. */
export function irefForCurrent(currentMicroamps: number, rextOhms: number): number {
  return Math.floor((currentMicroamps * rextOhms) / STEP_MICROVOLTS + SLACK);
}

/** The IREF value for a chip's current limit. Throws if the part cannot bear it, or Rext cannot give it. */
export function irefForLimit(part: Part, currentMicroamps: number, rextOhms: number): number {
  checkNumber("rextOhms", rextOhms, 1);
  checkNumber("currentMicroamps", currentMicroamps, 0, part.maxMicroamps);
  const step = currentForIref(1, rextOhms);
  const steps = currentMicroamps / step;
  if (steps + SLACK < 1 || steps - SLACK > 255) {
    const range = `from ${Math.ceil(step)} to ${Math.floor(255 * step)}`;
    throw new RangeError(`currentMicroamps must be ${range} at ${rextOhms} ohms, not ${currentMicroamps}`);
  }
  return irefForCurrent(currentMicroamps, rextOhms);
}
