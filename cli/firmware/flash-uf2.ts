/** Flashes a board whose boot ROM shows a drive: by copying the image there, or else with picotool. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import type { Uf2Flashing } from "../boards/description.js";
import { runTool } from "./run.js";
import { picoSdkFindings } from "./toolchains/pico-sdk.js";

interface Uf2Job {
  /** The board's name, for messages. */
  readonly title: string;
  readonly imagePath: string;
  readonly drive?: string;
  readonly mountFolders?: readonly string[];
  readonly onProgress?: (step: string) => void;
}

const HOLD_BOOTSEL = "hold BOOTSEL while plugging the Pico in, and try again";

const BLOCK_BYTES = 512;
const FLAGS_OFFSET = 8;
const FAMILY_OFFSET = 28;
const HAS_FAMILY_FLAG = 0x2000;

export async function flashUf2(flashing: Uf2Flashing, job: Uf2Job): Promise<void> {
  const { title, imagePath, drive, onProgress } = job;
  const image = readFileSync(imagePath);
  if (image.toString("latin1", 0, 4) !== "UF2\n") throw new Error(`${imagePath} is not a UF2 image`);
  const families = familiesOf(image);
  if (families.size > 0 && !families.has(flashing.familyId)) {
    throw new Error(`${imagePath} was built for another chip, and a ${title} would ignore it`);
  }

  const candidates = drive === undefined ? mountedDrives(flashing.drive, job.mountFolders) : [drive];
  const drives = candidates.filter((folder) => boardIdOf(folder)?.startsWith(flashing.drive));
  if (drives.length > 1)
    throw new Error(`more than one ${title} is waiting for an image: ${drives.join(", ")}`);
  if (drives.length === 1) {
    onProgress?.(`copying to ${drives[0]}`);
    writeFileSync(join(drives[0], "glowbus.uf2"), image, { flush: true });
  } else if (drive === undefined) {
    await loadWithPicotool(flashing, job);
  } else {
    const found = boardIdOf(drive);
    const advice = found ? `its board is ${found}, and not ${flashing.drive}` : HOLD_BOOTSEL;
    throw new Error(`${drive} is not the drive of a ${title}: ${advice}`);
  }
}

async function loadWithPicotool({ drive }: Uf2Flashing, { imagePath, onProgress }: Uf2Job): Promise<void> {
  const picotool = picoSdkFindings().find(({ name }) => name === "picotool")?.path;
  if (!picotool) throw new Error(`found no ${drive} drive, and no picotool: ${HOLD_BOOTSEL}`);
  try {
    // -f has a running Pico enter its boot loader, and -x starts the new image.
    await runTool(picotool, ["load", "-x", imagePath, "-f"], { env: process.env, onLine: onProgress });
  } catch (error) {
    throw new Error(`${(error as Error).message}\nFound no ${drive} drive either: ${HOLD_BOOTSEL}`);
  }
}

/** The chip families that the image's blocks name. */
function familiesOf(image: Buffer): Set<number> {
  const families = new Set<number>();
  for (let block = 0; block + BLOCK_BYTES <= image.length; block += BLOCK_BYTES) {
    const hasFamily = image.readUInt32LE(block + FLAGS_OFFSET) & HAS_FAMILY_FLAG;
    if (hasFamily) families.add(image.readUInt32LE(block + FAMILY_OFFSET));
  }
  return families;
}

/** Where macOS and the desktops of Linux mount a drive. */
function usualMountFolders(): string[] {
  const { username } = userInfo();
  return ["/Volumes", "/media", `/media/${username}`, `/run/media/${username}`];
}

/** A system adds a number to the label of a second drive of the same name. */
function mountedDrives(label: string, folders: readonly string[] = usualMountFolders()): string[] {
  return folders.flatMap((folder) => {
    try {
      const names = readdirSync(folder).filter((name) => name.startsWith(label));
      return names.map((name) => join(folder, name));
    } catch {
      return [];
    }
  });
}

/** The boot ROM names itself in this file (RP2040 data sheet 2.8.4.1). */
function boardIdOf(folder: string): string | undefined {
  const info = join(folder, "INFO_UF2.TXT");
  return existsSync(info) ? /^Board-ID: *(\S+)/m.exec(readFileSync(info, "utf8"))?.[1] : undefined;
}
