/** The back door that the console's `sim` commands use. */
import type { Simulator } from "../../console/ports.js";
import type { Pinout } from "../../runner/board.js";
import type { VirtualI2CBus } from "./buses/i2c-bus.js";
import type { ChipModel } from "./chips/chip-model.js";
import type { DS3231Model } from "./chips/ds3231.js";
import { PCA9552Model } from "./chips/pca9552.js";
import type { VirtualPin } from "./pins.js";

/** The members of `VirtualBoard` that the commands reach. Importing the class would make an import circle. */
interface SimulatedBoard {
  readonly pinout: Pinout;
  readonly clockChip: DS3231Model | undefined;
  chip(name: string): ChipModel;
  pin(number: number): VirtualPin;
  i2cBus(name: string): VirtualI2CBus;
}

export function createSimulator(board: SimulatedBoard): Simulator {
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
      if (!(model instanceof PCA9552Model))
        throw new RangeError(`${chip} is a ${model.part}, which has no inputs`);
      model.driveInput(pin, high);
    },
    analogInput(pin, level): void {
      board.pinout.checkPin(pin, "input");
      board.pin(pin).driveAnalog(level);
    },
    clockChip(event): void {
      const { clockChip } = board;
      if (!clockChip) throw new RangeError('there is no rtc; "help rtc" says how to add one');
      if (event === "drain") clockChip.drain();
      else clockChip.plugged = event === "plug";
    },
    jam(bus): void {
      board.i2cBus(bus).jammed = true;
    },
  };
}
