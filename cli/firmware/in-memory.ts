/** A build for tests and measurements, which want an image's bytes and no files. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { buildFirmware, type BuildOptions } from "./build.js";

export interface BuiltFiles {
  readonly image: Buffer;
  /** Every file that the build gives, by its name, such as "glowbus.elf". */
  readonly files: Readonly<Record<string, Buffer>>;
}

export async function buildInMemory(options: Omit<BuildOptions, "outDirectory">): Promise<BuiltFiles> {
  const outDirectory = mkdtempSync(join(tmpdir(), "glowbus image "));
  try {
    const { imagePath } = await buildFirmware({ ...options, outDirectory });
    const names = readdirSync(outDirectory);
    const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(outDirectory, name))]));
    return { image: files[basename(imagePath)], files };
  } finally {
    rmSync(outDirectory, { recursive: true });
  }
}
