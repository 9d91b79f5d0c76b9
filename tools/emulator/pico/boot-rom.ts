/** The RP2040's boot ROM, which neither rp2040js's package nor this project contains. */
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const ROM_BYTES = 16 * 1024;
/** "Mu" and version 1, at 10h (RP2040 data sheet 2.8.3). */
const MAGIC = 0x01754d;

/** `GLOWBUS_BOOTROM`, or else the copy in a checkout of rp2040js beside the Pico SDK. */
export const bootRomPath =
  process.env.GLOWBUS_BOOTROM || join(homedir(), ".local/share/pico/rp2040js/demo/bootrom.ts");

export const hasBootRom = existsSync(bootRomPath);

/** Reads a 16 KB binary, or source text that lists its words in hex. */
export function readBootRom(): Uint32Array {
  const file = readFileSync(bootRomPath);
  const words =
    file.length === ROM_BYTES
      ? new Uint32Array(Uint8Array.from(file).buffer)
      : Uint32Array.from(file.toString().match(/0x[0-9a-f]{8}\b/gi) ?? [], Number);
  if ((words[4] & 0xffffff) !== MAGIC) throw new Error(`${bootRomPath} is not an RP2040 boot ROM`);
  return words;
}

/** The address of a ROM function, by its two-letter code (RP2040 data sheet 2.8.3.1). */
export function romFunction(rom: Uint32Array, code: string): number {
  const halves = new Uint16Array(rom.buffer);
  const wanted = code.charCodeAt(0) | (code.charCodeAt(1) << 8);
  for (let entry = halves[0x14 / 2] / 2; halves[entry] !== 0; entry += 2) {
    if (halves[entry] === wanted) return halves[entry + 1] & ~1;
  }
  throw new Error(`the boot ROM has no function ${code}`);
}
