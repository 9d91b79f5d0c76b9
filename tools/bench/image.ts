/** The images that are measured. */
import { fileURLToPath } from "node:url";
import { buildInMemory } from "../../cli/firmware/in-memory.js";
import { readSymbols, type Span } from "./symbols.js";

export interface Image {
  readonly uf2: Buffer;
  readonly spans: readonly Span[];
}

export const OWN_EFFECTS = fileURLToPath(new URL("own-effects.ts", import.meta.url));

const images = new Map<string, Promise<Image>>();

/** The release image that starts with this show. `effects` is the path of a user's own. */
export function imageOf(show: string, kernel: "c" | "typescript" = "c", effects?: string): Promise<Image> {
  const key = [kernel, effects, show].join();
  const image = images.get(key) ?? build(show, kernel, effects);
  images.set(key, image);
  return image;
}

async function build(show: string, kernel: "c" | "typescript", effects?: string): Promise<Image> {
  const { image, files } = await buildInMemory({ target: "pico", show, kernel, effects });
  return { uf2: image, spans: readSymbols(files["glowbus.elf"]) };
}
