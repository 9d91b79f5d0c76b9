/** The pin rules that a show is checked against: those of one board, or the loosest of all. */
import type { Pinout } from "../../runner/board.js";
import { BOARD_NAMES, BOARDS, type BoardName } from "./list.js";

/** Each board's pin rules, with its default pins. */
export const pinouts = Object.fromEntries(
  BOARD_NAMES.map((name) => [name, BOARDS[name].pinout()]),
) as Readonly<Record<BoardName, Pinout>>;

/** Takes any pin that one of the boards has, in any role and for any number of buses. */
export const anyBoard: Pinout = {
  busPins(bus) {
    const outputs = bus.kind === "i2c" ? [bus.data, bus.clock] : [bus.clock, bus.out, bus.select];
    const inputs = bus.kind === "spi" && typeof bus.in === "number" ? [bus.in] : [];
    const named = outputs.filter((pin) => pin !== undefined);
    for (const pin of named) anyBoard.checkPin(pin, "output");
    for (const pin of inputs) anyBoard.checkPin(pin, "input");
    return [...named, ...inputs];
  },

  checkPin(pin, use) {
    const refusals = new Map<string, string>();
    for (const name of BOARD_NAMES) {
      try {
        return pinouts[name].checkPin(pin, use);
      } catch (error) {
        // The first board of each family speaks for it, which keeps the message short.
        const family = BOARDS[name].hostFolder;
        if (!refusals.has(family)) refusals.set(family, (error as RangeError).message);
      }
    }
    throw new RangeError([...refusals.values()].join(", and "));
  },
};
