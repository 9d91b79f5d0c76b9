/** The back door that the console's `sim` commands use. */
import type { Simulator } from "../../console/ports.js";
import type { VirtualBoard } from "./board.js";
import { PCA9552 } from "./chips/pca9552.js";

export function createSimulator(board: VirtualBoard): Simulator {
  return {
    led(chip, channel, state): void {
      board.chip(chip).setFault(channel, state === "mend" ? undefined : state);
    },
    chip(chip, event): void {
      if (event === "overheat" || event === "cool") board.chip(chip).setOverheated(event === "overheat");
      else board.chip(chip)[event]();
    },
    input(chip, pin, high): void {
      if (chip === undefined) {
        board.pinout.checkPin(pin, "input");
        board.pin(pin).drive(high);
        return;
      }
      const model = board.chip(chip);
      if (!(model instanceof PCA9552))
        throw new RangeError(`${chip} is a ${model.part}, which has no inputs`);
      model.driveInput(pin, high);
    },
    jam(bus): void {
      board.i2cBus(bus).jammed = true;
    },
  };
}
