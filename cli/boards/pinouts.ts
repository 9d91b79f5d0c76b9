/** The boards whose pins a show can be held to. */
import type { Pinout } from "../../runner/board.js";
import { Esp32Pinout } from "../../hosts/esp32/pinout.js";
import { PicoPinout } from "../../hosts/pico/pinout.js";

export const pinouts = { pico: new PicoPinout(), esp32: new Esp32Pinout() };

export type BoardName = keyof typeof pinouts;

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
    const refusals: string[] = [];
    for (const pinout of Object.values(pinouts)) {
      try {
        return pinout.checkPin(pin, use);
      } catch (error) {
        refusals.push((error as RangeError).message);
      }
    }
    throw new RangeError(refusals.join(", and "));
  },
};
