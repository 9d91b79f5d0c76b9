import config from "mc/config";
import type { Board } from "../../runner/board.js";
import type { Host } from "../../system/host.js";
import { openNativeClipFlash } from "./clip-flash.js";
import { TimerClock } from "./clock.js";
import { configuredParts } from "./configured.js";
import { NativeSerial } from "./serial.js";
import { guarded } from "./start-guard.js";
import { FileStorage } from "./storage.js";
import { NativeSystem } from "./system.js";

/** The host of a microcontroller, with the settings of the manifest's `config`. */
export function createBoardHost(name: string, board: Board, clock = new TimerClock()): Host {
  return guarded({
    board,
    clock,
    serial: new NativeSerial(Number(config.baud)),
    storage: new FileStorage(),
    openClipFlash: openNativeClipFlash,
    system: new NativeSystem(name),
    ...configuredParts(),
  });
}
