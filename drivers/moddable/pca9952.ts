export * from "../embedded/PCA9952.js";
export { default } from "../embedded/PCA9952.js";
