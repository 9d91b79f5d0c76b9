/** The content of an ESP32's flash chip, as a file for QEMU. */
import type { EsptoolFlashing } from "../../../cli/boards/description.js";
import type { BuiltFiles } from "../../../cli/firmware/in-memory.js";

const FLASH_BYTES = 4 * 1024 * 1024;
const SECTOR_BYTES = 4096;
const ERASED = 0xff;

export function erasedFlash(): Buffer {
  return Buffer.alloc(FLASH_BYTES, ERASED);
}

/** Does what `glowbus flash` has esptool do: it erases only the sectors that each file covers. */
export function writeBuild(flash: Buffer, { image, files }: BuiltFiles, flashing: EsptoolFlashing): void {
  const write = (bytes: Buffer, offset: number): void => {
    flash.fill(ERASED, offset, offset + Math.ceil(bytes.length / SECTOR_BYTES) * SECTOR_BYTES);
    flash.set(bytes, offset);
  };
  for (const [name, offset] of Object.entries(flashing.companions)) write(files[name], offset);
  write(image, flashing.imageOffset);
}
