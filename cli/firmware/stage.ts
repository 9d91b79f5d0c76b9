export { digest } from "./digest.js";
export { writeProjectFolder as stage } from "./project-folder.js";
