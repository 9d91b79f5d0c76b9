/** `glowbus build`: firmware that starts with a show. */
import type { BuildTarget } from "../boards/list.js";
import { makeImage, type ImageOptions } from "../firmware/image.js";
import { shellQuote } from "../firmware/shell-quote.js";
import { note, printable } from "../messages.js";

export async function main(
  target: BuildTarget,
  path: string | undefined,
  options: ImageOptions & { run?: boolean },
): Promise<void> {
  if (options.run && target !== "mcsim") {
    throw new Error(`--run is for mcsim. To start a board, use: glowbus flash ${target}`);
  }
  const imagePath = await makeImage(target, path, options);
  console.log(printable(imagePath));
  if (target !== "mcsim")
    return note(`Put it on a board with: glowbus flash ${target} --image ${shellQuote(imagePath)}`);
  // Loaded late, so that a board's build needs no canvas.
  (await import("../mcsim/install.js")).installSimulator(imagePath);
  if (options.run) await (await import("../mcsim/launch.js")).runSimulator(imagePath);
}
