export * from "../embedded/PCA9955B.js";
export { default } from "../embedded/PCA9955B.js";
