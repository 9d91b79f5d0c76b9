/** The boards of the ESP32 family. */
import { Esp32Pinout } from "../../hosts/esp32/pinout.js";
import { ESP32_VARIANTS, type Esp32VariantName } from "../../hosts/esp32/variants.js";
import type { BoardDescription } from "./description.js";

const BOOT_LOADER = "glowbus-bootloader.bin";
const PARTITION_TABLE = "glowbus-partitions.bin";
const PARTITION_TABLE_OFFSET = 0x8000;
/** The start of the "factory" partition in the SDK's table. */
const IMAGE_OFFSET = 0x10000;

interface Esp32Chip {
  /** The name that the ESP-IDF and esptool have for it. */
  readonly chip: Esp32VariantName;
  readonly sdkPlatform: string;
  readonly compiler: string;
  readonly bootLoaderOffset: number;
}

/** The parts of a description that follow from the chip. */
function describeChip(settings: Esp32Chip): Omit<BoardDescription, "console"> {
  const { chip, sdkPlatform, compiler, bootLoaderOffset } = settings;
  const variant = ESP32_VARIANTS[chip];
  return {
    title: variant.title,
    pinout: (pins) => new Esp32Pinout(pins, variant),
    heap: { objectBytes: 89 * 1024, bufferBytes: 58 * 1024 },
    clipBytes: 1024 * 1024,
    hostFolder: "hosts/esp32",
    sdkPlatform,
    sdkFolder: `${sdkPlatform}/release`,
    toolchain: { kind: "esp-idf", compiler },
    makeArguments: ["build"],
    products: {
      "xs_esp32.bin": "glowbus.bin",
      "bootloader.bin": BOOT_LOADER,
      "partition-table.bin": PARTITION_TABLE,
    },
    // The SDK's makefile ignores a failure of the ESP-IDF, and copies whichever image that has. The second file
    // is the ESP-IDF's record of having made the first.
    staleProducts: [`xsProj-${chip}/build/xs_esp32.bin`, `xsProj-${chip}/build/.bin_timestamp`],
    flashing: {
      method: "esptool",
      chip,
      companions: { [BOOT_LOADER]: bootLoaderOffset, [PARTITION_TABLE]: PARTITION_TABLE_OFFSET },
      imageOffset: IMAGE_OFFSET,
    },
  };
}

export const ESP32_BOARDS = {
  esp32: {
    ...describeChip({
      chip: "esp32",
      sdkPlatform: "esp32/nodemcu",
      compiler: "xtensa-esp32-elf-gcc",
      bootLoaderOffset: 0x1000,
    }),
    console: "uart",
  },
  esp32s3: {
    ...describeChip({
      chip: "esp32s3",
      sdkPlatform: "esp32/esp32s3",
      compiler: "xtensa-esp32s3-elf-gcc",
      bootLoaderOffset: 0,
    }),
    console: "both",
  },
  esp32c3: {
    ...describeChip({
      chip: "esp32c3",
      sdkPlatform: "esp32/esp32c3",
      compiler: "riscv32-esp-elf-gcc",
      bootLoaderOffset: 0,
    }),
    console: "both",
  },
} satisfies Record<string, BoardDescription>;
