/** The one list of parts. Show files, help texts and types all derive from it. */
import type { Part } from "./common/part.js";
import { PCA9552 } from "./pca9552.js";
import { PCA9745B } from "./pca9745b.js";
import { PCA9952 } from "./pca9952.js";
import { PCA9955 } from "./pca9955.js";
import { PCA9955B } from "./pca9955b.js";
import { PCA9956B } from "./pca9956b.js";
import { PCA9957 } from "./pca9957.js";

export const driverClasses = Object.freeze({
  pca9952: PCA9952,
  pca9955: PCA9955,
  pca9955b: PCA9955B,
  pca9956b: PCA9956B,
  pca9745b: PCA9745B,
  pca9957: PCA9957,
  pca9552: PCA9552,
});

export type PartName = keyof typeof driverClasses;

export const partNames = Object.freeze(Object.keys(driverClasses) as PartName[]);

export function partOf(name: string): Part | undefined {
  return partNames.includes(name as PartName) ? driverClasses[name as PartName].part : undefined;
}

/** The names of the parts that pass a test, for a message: "pca9952 or pca9955". */
export function namesOfParts(test: (part: Part) => boolean): string {
  return partNames.filter((name) => test(driverClasses[name].part)).join(" or ");
}
