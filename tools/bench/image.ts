/** The images that are measured. */
import { buildInMemory } from "../../cli/firmware/in-memory.js";
import { readSymbols, type Span } from "./symbols.js";

export interface Image {
  readonly uf2: Buffer;
  readonly spans: readonly Span[];
}

const images = new Map<string, Promise<Image>>();

/** The release image that starts with this show. */
export function imageOf(show: string, kernel: "c" | "typescript" = "c"): Promise<Image> {
  const image = images.get(kernel + show) ?? build(show, kernel);
  images.set(kernel + show, image);
  return image;
}

async function build(show: string, kernel: "c" | "typescript"): Promise<Image> {
  const { image, files } = await buildInMemory({ target: "pico", show, kernel });
  return { uf2: image, spans: readSymbols(files["glowbus.elf"]) };
}
