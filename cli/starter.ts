export * from "./files/starter-show.js";
