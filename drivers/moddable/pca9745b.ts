export * from "../embedded/PCA9745B.js";
export { default } from "../embedded/PCA9745B.js";
