/** Puts a built image on a board. The saved show lies outside the image, and stays. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import { runTool } from "./run.js";
import { diagnose, findToolchain } from "./sdk.js";
import { ESP32_BOOT_LOADER, ESP32_PARTITIONS } from "./targets.js";

export interface FlashOptions {
  readonly target: "pico" | "esp32";
  readonly imagePath: string;
  /** An ESP32's serial port. Without it, esptool looks for one. */
  readonly port?: string;
  /** Where a Pico's RPI-RP2 drive is mounted, if not in a usual place. */
  readonly drive?: string;
  readonly onProgress?: (step: string) => void;
}

const HOLD_BOOTSEL = "hold BOOTSEL while plugging the Pico in, and try again";

export async function flashFirmware(options: FlashOptions): Promise<void> {
  const imagePath = resolve(options.imagePath);
  if (!existsSync(imagePath)) throw new Error(`there is no image at ${imagePath}: build it first`);
  await (options.target === "pico" ? flashPico : flashEsp32)({ ...options, imagePath });
}

async function flashPico({ imagePath, drive, onProgress }: FlashOptions): Promise<void> {
  const image = readFileSync(imagePath);
  if (image.toString("latin1", 0, 4) !== "UF2\n") throw new Error(`${imagePath} is not a UF2 image`);
  const drives = (drive === undefined ? mountedDrives() : [drive]).filter(isPicoDrive);
  if (drives.length > 1) throw new Error(`more than one Pico is waiting for an image: ${drives.join(", ")}`);
  if (drives.length === 1) {
    onProgress?.(`copying to ${drives[0]}`);
    writeFileSync(join(drives[0], "glowbus.uf2"), image, { flush: true });
    return;
  }
  if (drive !== undefined) throw new Error(`${drive} is not the drive of a Pico: ${HOLD_BOOTSEL}`);

  const picotool = diagnose().find(({ name }) => name === "picotool")?.path;
  if (!picotool) throw new Error(`found no RPI-RP2 drive, and no picotool: ${HOLD_BOOTSEL}`);
  // -f has a running Pico enter its boot loader, and -x starts the new image.
  await runTool(picotool, ["load", "-x", imagePath, "-f"], { env: process.env, onLine: onProgress }).catch(
    (error: Error) => {
      throw new Error(`${error.message}\nFound no RPI-RP2 drive either: ${HOLD_BOOTSEL}`);
    },
  );
}

function mountedDrives(): string[] {
  const { username } = userInfo();
  return ["/Volumes", "/media", `/media/${username}`, `/run/media/${username}`].flatMap((folder) => {
    try {
      const names = readdirSync(folder).filter((name) => name.startsWith("RPI-RP2"));
      return names.map((name) => join(folder, name));
    } catch {
      return [];
    }
  });
}

/** The boot ROM names itself in this file (RP2040 data sheet 2.8.4.1). */
function isPicoDrive(folder: string): boolean {
  const info = join(folder, "INFO_UF2.TXT");
  return existsSync(info) && readFileSync(info, "utf8").includes("RPI-RP2");
}

async function flashEsp32({ imagePath, port, onProgress }: FlashOptions): Promise<void> {
  const { environment } = findToolchain("esp32");
  const beside = (name: string): string => join(dirname(imagePath), name);
  // The offsets of the ESP32's boot loader and partition table, and of the SDK's "factory" partition.
  const parts = [
    "0x1000",
    beside(ESP32_BOOT_LOADER),
    "0x8000",
    beside(ESP32_PARTITIONS),
    "0x10000",
    imagePath,
  ];
  const connection = ["--chip=esp32", "--baud=460800", ...(port === undefined ? [] : [`--port=${port}`])];
  await runTool("python", ["-m", "esptool", ...connection, "write-flash", ...parts], {
    env: environment,
    onLine: onProgress,
  });
}
