/** Checks a clock chip's place on its bus. */
import type { Bus, ClockChipWiring } from "../board.js";
import { type Chip, formatHertz, hex } from "../rig/chip.js";
import { clockParts } from "./clock-parts.js";

/** Throws unless it can work on that bus, beside those chips. */
export function checkClockChip({ part }: ClockChipWiring, bus: Bus, neighbours: readonly Chip[]): void {
  const { address, maxHz } = clockParts[part];
  if (bus.kind !== "i2c") throw new RangeError(`a ${part} needs an i2c bus, and ${bus.name} is ${bus.kind}`);
  if (bus.hz > maxHz)
    throw new RangeError(
      `bus ${bus.name} at ${formatHertz(bus.hz)} is too fast for a ${part}: ${formatHertz(maxHz)} at most`,
    );
  const rival = neighbours.find((chip) => chip.address === address);
  if (rival)
    throw new RangeError(`the ${part} and chip ${rival.name} cannot both have address ${hex(address)}`);
}
