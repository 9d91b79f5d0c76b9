export * from "../embedded/PCA9552.js";
export { default } from "../embedded/PCA9552.js";
