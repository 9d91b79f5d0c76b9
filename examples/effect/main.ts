// Registers an effect by name, so that the built-in show, saved shows and the console can all use it.
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import { comet } from "./effects.js";

start(createHost(), { effects: { comet } });
