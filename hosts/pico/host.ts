/** The module "glowbus/host" on a Pico. It is not named after its folder, so it imports by module name. */
import type { Host } from "glowbus/system/host";
import { PicoAnalog } from "glowbus/hosts/pico/analog";
import { PicoBoard } from "glowbus/hosts/pico/board";
import { PICOS, type PicoName } from "glowbus/hosts/pico/boards";
import { PicoPinout } from "glowbus/hosts/pico/pinout";
import { TimerClock } from "glowbus/hosts/xs/clock";
import { createBoardHost } from "glowbus/hosts/xs/host";
import config from "mc/config";

/** The SDK ignores this on a Pico, and picks the controller by its pins. */
const SPI_PORT = 0;

function isRp2350(this: unknown): boolean {
  return native("glowbus_is_rp2350").call(this);
}

/** A build with plain mcconfig need not name its board, and then gets the chip's Pico without a radio. */
function boardName(): PicoName {
  if (config.board in PICOS) return config.board;
  return isRp2350() ? "pico2" : "pico";
}

export function createHost(): Host {
  const name = boardName();
  const pinout = new PicoPinout(config.pins, PICOS[name]);
  const board = new PicoBoard(pinout, SPI_PORT, { Analog: PicoAnalog });
  return createBoardHost(name, board, new TimerClock(true));
}
