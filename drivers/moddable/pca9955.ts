export * from "../embedded/PCA9955.js";
export { default } from "../embedded/PCA9955.js";
