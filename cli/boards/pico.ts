/** The boards of the Raspberry Pi Pico family. */
import { PICOS, type PicoBoard } from "../../hosts/pico/boards.js";
import { PicoPinout } from "../../hosts/pico/pinout.js";
import type { BoardDescription } from "./description.js";

const KB = 1024;

const picoFamily = {
  hostFolder: "hosts/pico",
  toolchain: { kind: "pico-sdk" },
  // The disassembly that the SDK writes takes longer than the link.
  makeArguments: ["-f", "glowbus/hosts/pico/optimize.mk", "OBJDUMP=true", "build"],
  products: { "xs_pico.uf2": "glowbus.uf2", "xs_pico.elf": "glowbus.elf" },
  isShortOfFlash: true,
  clipBytes: 256 * KB,
  console: "usb",
} as const;

const rp2040 = {
  ...picoFamily,
  sdkPlatform: "pico",
  sdkFolder: "pico/release",
  heap: { objectBytes: 125 * KB, bufferBytes: 104 * KB, sharedBytes: 177 * KB },
  flashing: { method: "uf2", drive: "RPI-RP2", familyId: 0xe48bff56 },
} as const;

const rp2350 = {
  ...picoFamily,
  sdkPlatform: "pico/pico_2",
  sdkFolder: "pico/pico_2/release",
  heap: { objectBytes: 282 * KB, bufferBytes: 232 * KB, sharedBytes: 401 * KB },
  flashing: { method: "uf2", drive: "RP2350", familyId: 0xe48bff59 },
} as const;

/** Glowbus does not use the radio, so a W board is built as the one without it, and differs in its pins. */
function describePico(board: PicoBoard): BoardDescription {
  const chip = board.chip === "rp2040" ? rp2040 : rp2350;
  return { ...chip, title: board.title, pinout: (pins) => new PicoPinout(pins, board) };
}

export const PICO_BOARDS = {
  pico: describePico(PICOS.pico),
  picow: describePico(PICOS.picow),
  pico2: describePico(PICOS.pico2),
  pico2w: describePico(PICOS.pico2w),
};
