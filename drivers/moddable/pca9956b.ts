export * from "../embedded/PCA9956B.js";
export { default } from "../embedded/PCA9956B.js";
