/** What differs between the targets of a build. */
import { desktopPlatform } from "./sdk.js";
import type { BuildTarget } from "./sdk.js";

export interface Recipe {
  /** For mcconfig's `-p`. */
  readonly platform: string;
  /** Where the SDK builds, below its `bin` and `tmp` folders. */
  readonly folder: string;
  readonly makeArguments: readonly string[];
  /** The SDK's name for each product, and ours. The image comes first. */
  readonly products: Readonly<Record<string, string>>;
}

export const ESP32_BOOT_LOADER = "glowbus-bootloader.bin";
export const ESP32_PARTITIONS = "glowbus-partitions.bin";

export const RECIPES: Readonly<Record<BuildTarget, Recipe>> = {
  pico: {
    platform: "pico",
    folder: "pico/release",
    // The disassembly that the SDK writes takes longer than the link.
    makeArguments: ["-f", "glowbus/hosts/pico/optimize.mk", "OBJDUMP=true", "build"],
    products: { "xs_pico.uf2": "glowbus.uf2", "xs_pico.elf": "glowbus.elf" },
  },
  esp32: {
    platform: "esp32/nodemcu",
    folder: "esp32/nodemcu/release",
    makeArguments: ["build"],
    products: {
      "xs_esp32.bin": "glowbus.bin",
      "bootloader.bin": ESP32_BOOT_LOADER,
      "partition-table.bin": ESP32_PARTITIONS,
    },
  },
  mcsim: {
    platform: desktopPlatform,
    folder: `${desktopPlatform}/mc/release`,
    makeArguments: ["build"],
    products: { "mc.so": "mc.so" },
  },
};
