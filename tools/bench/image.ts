import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildFirmware } from "../../cli/firmware/build.js";
import { readSymbols } from "./symbols.js";

export interface Image {
  readonly uf2: Buffer;
  readonly symbols: ReadonlyMap<string, number>;
}

const images = new Map<string, Promise<Image>>();

/** The release image that starts with this show. */
export function imageOf(show: string, kernel: "c" | "typescript" = "c"): Promise<Image> {
  const image = images.get(kernel + show) ?? build(show, kernel);
  images.set(kernel + show, image);
  return image;
}

async function build(show: string, kernel: "c" | "typescript"): Promise<Image> {
  const outDirectory = mkdtempSync(join(tmpdir(), "glowbus-bench-"));
  try {
    const { imagePath } = await buildFirmware({ target: "pico", show, kernel, outDirectory });
    const elf = readFileSync(imagePath.replace(/uf2$/, "elf"));
    return { uf2: readFileSync(imagePath), symbols: readSymbols(elf) };
  } finally {
    rmSync(outDirectory, { recursive: true });
  }
}
