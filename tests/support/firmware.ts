/** Builds Pico images for tests, or says why it cannot. */
import type { BuildOptions } from "../../cli/firmware/build.js";
import { buildInMemory } from "../../cli/firmware/in-memory.js";
import { findToolchain, MissingToolError } from "../../cli/firmware/sdk.js";
import type { BuildTarget } from "../../cli/boards/list.js";
import { type QemuBoardName, whyNoQemu } from "../../tools/emulator/esp32/qemu.js";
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

/** For a test's `skip` option: false if this ESP32's image can be built and booted here. */
export function skipWithoutQemu(target: QemuBoardName): string | false {
  const reason = whyNoQemu(target);
  return reason ? loudly(reason) : skipWithoutTools(target);
}

/** A release image, by default a Pico's, from the build cache when nothing has changed. */
export async function buildImage(
  settings: Omit<BuildOptions, "target" | "outDirectory"> & { target?: BuildTarget },
): Promise<Buffer> {
  return (await buildInMemory({ target: "pico", ...settings })).image;
}
