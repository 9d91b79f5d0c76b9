export type { OverrideOptions } from "./controls/play-commands.js";
