/** Puts a built image on a board. The saved show lies outside the image, and stays. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { BOARDS, type BoardName } from "../boards/list.js";
import { flashWithEsptool } from "./flash-esptool.js";
import { flashUf2 } from "./flash-uf2.js";

export interface FlashOptions {
  readonly target: BoardName;
  readonly imagePath: string;
  /** An ESP32's serial port. Without it, esptool looks for one. */
  readonly port?: string;
  /** Where a Pico's drive is mounted, if not in a usual place. */
  readonly drive?: string;
  /** The folders in which to look for that drive, in place of the usual ones. */
  readonly mountFolders?: readonly string[];
  readonly onProgress?: (step: string) => void;
}

export async function flashFirmware(options: FlashOptions): Promise<void> {
  const { target, port, drive, mountFolders, onProgress } = options;
  const imagePath = resolve(options.imagePath);
  if (!existsSync(imagePath)) throw new Error(`there is no image at ${imagePath}: build it first`);
  const { title, flashing } = BOARDS[target];
  if (flashing.method === "uf2")
    await flashUf2(flashing, { title, imagePath, drive, mountFolders, onProgress });
  else await flashWithEsptool(flashing, { imagePath, port, onProgress });
}
