/** The module "glowbus/host" on a Pico. It is not named after its folder, so it imports by module name. */
import type { Host } from "glowbus/system/host";
import { PicoPinout } from "glowbus/hosts/pico/pinout";
import { IOBoard } from "glowbus/hosts/xs/board";
import { createBoardHost } from "glowbus/hosts/xs/host";
import config from "mc/config";

/** The SDK ignores this on a Pico, and picks the controller by its pins. */
const SPI_PORT = 0;

export function createHost(): Host {
  return createBoardHost("pico", new IOBoard(new PicoPinout(config.pins), SPI_PORT));
}
