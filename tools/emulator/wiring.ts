import { createVirtualHost } from "../../hosts/virtual/host.js";
import { start } from "../../main.js";
import type { Board, BoardWiring } from "../../runner/board.js";

/** The buses and chips that a show declares, for soldering to an emulated Pico. */
export function wiringOf(show: string): BoardWiring {
  const host = createVirtualHost({ show });
  const board: Board = host.board;
  const fit = host.board.fit.bind(host.board);
  let wiring: BoardWiring = { buses: [], chips: [] };
  board.fit = (declared) => fit((wiring = declared));
  start(host);
  host.clock.advance(100);
  return wiring;
}
