/** `glowbus flash`: puts firmware on a board, building it first unless an image is named. */
import { flashFirmware } from "../firmware/flash.js";
import { makeImage, type ImageOptions } from "../firmware/image.js";
import { clearProgress, note, showStep } from "../messages.js";
import { BOARDS, type BoardName } from "../boards/list.js";

interface Options extends ImageOptions {
  readonly image?: string;
  readonly port?: string;
  readonly drive?: string;
}

export async function main(target: BoardName, path: string | undefined, options: Options): Promise<void> {
  const { image, port, drive } = options;
  if (image !== undefined && path !== undefined) throw new Error("give a show file or --image, not both");
  const { method } = BOARDS[target].flashing;
  if (method === "esptool" && drive !== undefined)
    throw new Error("--drive is for a Pico; an ESP32 takes --port");
  if (method === "uf2" && port !== undefined) throw new Error("--port is for an ESP32; a Pico takes --drive");

  const imagePath = image ?? (await makeImage(target, path, options));
  await flashFirmware({ target, imagePath, port, drive, onProgress: showStep }).finally(clearProgress);
  note(`Flashed ${imagePath}. If the board has a saved show, it starts with that; \`forget\` erases it.`);
}
