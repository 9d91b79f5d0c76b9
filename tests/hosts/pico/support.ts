/** What the tests of the Pico's host share. */
import { fileURLToPath } from "node:url";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { findRp2350js } from "../../../tools/emulator/pico/rp2350.js";
import { buildImage, skipWithoutEmulator, skipWithoutTools } from "../../support/firmware.js";

export const PROBE_SHOW = "# Grüße $(HOME) `id`";

export const probeWiring = {
  buses: [
    { name: "wires", kind: "i2c", hz: 400_000 },
    { name: "chain", kind: "spi", hz: 10_000_000 },
  ],
  chips: [
    { name: "sign", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 },
    { name: "other", part: "pca9956b", bus: "wires", address: 0x16, rextOhms: 1000 },
  ],
};

/** For a test's `skip` option: false if this board's image can be built and booted here. */
export function skipWithoutEmulatorOf(board): string | false {
  if (!board.startsWith("pico2")) return skipWithoutEmulator();
  if (findRp2350js()) return skipWithoutTools(board);
  const reason = "no RP2350 emulator: set GLOWBUS_RP2350JS to the folder of the npm package rp2350js";
  console.warn(`SKIPPED: ${reason}`);
  return reason;
}

export const buildProbe = (target) =>
  buildImage({ target, show: PROBE_SHOW, app: fileURLToPath(new URL("probe.ts", import.meta.url)) });

/** `ask` gives the first line of the probe's reply. */
export function bootProbe(image) {
  const pico = new EmulatedPico({ image, wiring: probeWiring });
  pico.runUntil(() => pico.usb.text.includes("started"));
  return { pico, ask: (line) => pico.command(line, 30_000).find((text) => !text.startsWith("started")) };
}
