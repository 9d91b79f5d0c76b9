/** The parts that a rig may have, and their drivers. */
import type { Part } from "../../drivers/common/part.js";
import type { CurrentPart } from "../../drivers/current/part.js";
import { PCA9552 } from "../../drivers/pca9552.js";
import { PCA9745B } from "../../drivers/pca9745b.js";
import { PCA9952 } from "../../drivers/pca9952.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9955B } from "../../drivers/pca9955b.js";
import { PCA9956B } from "../../drivers/pca9956b.js";

export type { CurrentPart, Part };

export const driverClasses = Object.freeze({
  pca9952: PCA9952,
  pca9955: PCA9955,
  pca9955b: PCA9955B,
  pca9956b: PCA9956B,
  pca9745b: PCA9745B,
  pca9552: PCA9552,
});

export const partNames = Object.freeze(Object.keys(driverClasses) as (keyof typeof driverClasses)[]);

export function isConstantCurrent(part: Part): part is CurrentPart {
  return "map" in part;
}
