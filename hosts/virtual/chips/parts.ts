/** The parts that have a model. Every export of this module is a `ModelledPart`. */
export { PCA9552_MODEL } from "./pca9552.js";
export { PCA9745B_MODEL } from "./pca9745b.js";
export { PCA9952_MODEL, PCA9955_MODEL } from "./pca9952-pca9955.js";
export { PCA9955B_MODEL } from "./pca9955b.js";
export { PCA9956B_MODEL } from "./pca9956b.js";
export { PCA9957_MODEL } from "./pca9957.js";
