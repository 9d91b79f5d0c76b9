/** Builds Pico images for tests, or says why it cannot. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildFirmware } from "../../cli/firmware/build.js";
import type { BuildOptions } from "../../cli/firmware/build.js";
import { findToolchain, MissingToolError } from "../../cli/firmware/sdk.js";
import type { BuildTarget } from "../../cli/firmware/sdk.js";
import { bootRomPath, hasBootRom } from "../../tools/emulator/pico/boot-rom.js";

function loudly(reason: string): string {
  console.warn(`SKIPPED: ${reason}`);
  return reason;
}

/** For a test's `skip` option: false if the target's tools, or with no target the SDK's own, are there. */
export function skipWithoutTools(target?: BuildTarget): string | false {
  try {
    findToolchain(target);
    return false;
  } catch (error) {
    if (error instanceof MissingToolError) return loudly(error.message);
    throw error;
  }
}

/** For a test's `skip` option: false if a Pico image can be built and booted here. */
export function skipWithoutEmulator(): string | false {
  return (
    skipWithoutTools("pico") ||
    (!hasBootRom && loudly(`no RP2040 boot ROM at ${bootRomPath}: set GLOWBUS_BOOTROM`))
  );
}

/** A release UF2, from the build cache when nothing has changed. */
export async function buildImage(settings: Omit<BuildOptions, "target" | "outDirectory">): Promise<Buffer> {
  const outDirectory = mkdtempSync(join(tmpdir(), "glowbus image "));
  try {
    return readFileSync((await buildFirmware({ ...settings, target: "pico", outDirectory })).imagePath);
  } finally {
    rmSync(outDirectory, { recursive: true });
  }
}
