import Resource from "Resource";
import config from "mc/config";
import type { Board } from "../../runner/board.js";
import { nativeKernel, nativePlanner } from "../../runner/kernel/native/twins.js";
import type { Host } from "../host.js";
import { TimerClock } from "./clock.js";
import { NativeSerial } from "./serial.js";
import { FileStorage } from "./storage.js";
import { NativeSystem } from "./system.js";

/** The host of a microcontroller, with the settings of the manifest's `config`. */
export function createBoardHost(name: string, board: Board): Host {
  return {
    board,
    clock: new TimerClock(),
    serial: new NativeSerial(Number(config.baud)),
    storage: new FileStorage(),
    system: new NativeSystem(name),
    ...(config.kernel === "c" && { kernel: nativeKernel, planner: nativePlanner }),
    // A view of flash, so that the text takes no RAM.
    builtInShow: config.show
      ? new Uint8Array(new Resource(config.show) as unknown as ArrayBuffer)
      : undefined,
  };
}
