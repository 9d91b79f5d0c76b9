/** The module "glowbus/host" on an ESP32. It is not named after its folder, so it imports by module name. */
import { Esp32Pinout } from "glowbus/hosts/esp32/pinout";
import type { Host } from "glowbus/system/host";
import { IOBoard } from "glowbus/hosts/xs/board";
import { createBoardHost } from "glowbus/hosts/xs/host";
import config from "mc/config";

/** SPI3_HOST, also known as VSPI. */
const SPI_PORT = 2;

export function createHost(): Host {
  return createBoardHost("esp32", new IOBoard(new Esp32Pinout(config.pins), SPI_PORT));
}
