/** Flashes a board of the ESP32 family, with the esptool that the ESP-IDF installs. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import type { EsptoolFlashing } from "../boards/description.js";
import { runTool } from "./run.js";
import { findEsptool } from "./toolchains/esp-idf.js";

interface EsptoolJob {
  readonly imagePath: string;
  readonly port?: string;
  readonly onProgress?: (step: string) => void;
}

const BAUD = 460800;

/** esptool itself refuses a chip, or an image, of another kind than `flashing.chip`. */
export async function flashWithEsptool(flashing: EsptoolFlashing, job: EsptoolJob): Promise<void> {
  const { imagePath, port, onProgress } = job;
  const hex = (offset: number): string => `0x${offset.toString(16)}`;
  const parts = Object.entries(flashing.companions).flatMap(([name, offset]) => {
    const path = join(dirname(imagePath), name);
    if (!existsSync(path)) throw new Error(`${name} must lie beside ${imagePath}, as a build leaves it`);
    return [hex(offset), path];
  });
  parts.push(hex(flashing.imageOffset), imagePath);
  const connection = [`--chip=${flashing.chip}`, `--baud=${BAUD}`];
  if (port !== undefined) connection.push(`--port=${port}`);
  const { command, environment } = findEsptool();
  const [program, ...leading] = command;
  await runTool(program, [...leading, ...connection, "write-flash", ...parts], {
    env: environment,
    onLine: onProgress,
  });
}
