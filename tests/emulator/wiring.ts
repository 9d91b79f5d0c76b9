import { createVirtualHost } from "../../hosts/virtual/host.js";
import { start } from "../../main.js";
import type { Wiring } from "../../runner/board.js";

/** The buses and chips that a show declares, for soldering to an emulated Pico. */
export function wiringOf(show: string): Wiring {
  const host = createVirtualHost({ show });
  const fit = host.board.fit.bind(host.board);
  let wiring: Wiring = { buses: [], chips: [] };
  host.board.fit = (declared) => fit((wiring = declared));
  start(host);
  host.clock.advance(100);
  return wiring;
}
