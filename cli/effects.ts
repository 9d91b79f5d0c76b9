export * from "./options/effects.js";
