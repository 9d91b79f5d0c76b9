/** One chip of the rig, and the data sheets' rules for where it may sit and what it may give. */
import type { Bus, ChipWiring } from "../board.js";
import { checkChoice, checkNumber, checkWhole, UnknownWord } from "../checks.js";
import { limits } from "../limits.js";
import {
  type ConstantCurrentPart,
  currentForIref,
  hex,
  irefForCurrent,
  isConstantCurrent,
  listRegisters,
  MAX_CHAIN_HZ,
  type Part,
} from "./parts.js";

export interface ChipOptions extends Omit<ChipWiring, "name" | "part"> {
  /** One channel's current at 100 %. It is rounded down to an IREF step. */
  readonly currentMicroamps?: number;
  /** "deep", the default, lowers the current as well as the PWM duty. */
  readonly dimming?: "deep" | "pwm";
  /** Whether a faulty LED is only reported, the default, or switched off too. */
  readonly onFault?: "report" | "off";
}

export interface Chip extends ChipWiring, ChipOptions {
  readonly kind: "chip";
  readonly partTable: Part;
  /** Where its channels start in the rig's buffers. */
  readonly first: number;
}

export { hex };
export const formatMilliamps = (microamps: number): string => `${Number((microamps / 1000).toFixed(3))}mA`;
export const formatHertz = (hz: number): string =>
  hz >= 1e6 ? `${hz / 1e6}MHz` : hz >= 1e3 ? `${hz / 1e3}kHz` : `${hz}Hz`;

/** Whether two definitions are of the same chip, wherever their channels start. Spelled out, as it must be quick. */
export function isSameChip(a: Chip, b: Chip): boolean {
  return (
    a.part === b.part &&
    a.bus === b.bus &&
    a.address === b.address &&
    a.position === b.position &&
    a.rextOhms === b.rextOhms &&
    a.currentMicroamps === b.currentMicroamps &&
    a.oe === b.oe &&
    a.reset === b.reset &&
    a.dimming === b.dimming &&
    a.onFault === b.onFault
  );
}

/** The IREF value of 100 %, or 0 on a part that only switches. */
export function topGain({ rextOhms, currentMicroamps, partTable }: Chip): number {
  if (!rextOhms || !currentMicroamps || !isConstantCurrent(partTable)) return 0;
  return irefForCurrent(currentMicroamps, rextOhms, partTable);
}

/** What a channel really gives at 100 %, or 0 on a part that only switches. */
export function fullMicroamps(chip: Chip): number {
  const { rextOhms, partTable } = chip;
  return rextOhms && isConstantCurrent(partTable) ? currentForIref(topGain(chip), rextOhms, partTable) : 0;
}

/** A register's name and number, from either. */
export function registerOf(chip: Chip, register: string | number): { name: string; number: number } {
  const registers = listRegisters(chip.partTable);
  const key = typeof register === "string" ? register.toUpperCase() : register;
  const found = registers.find(({ name, number }) => name === key || number === key);
  if (found) return found;
  if (typeof key === "number") throw new RangeError(`chip ${chip.name} has no register ${hex(key)}`);
  throw new UnknownWord(
    "register",
    key,
    registers.map(({ name }) => name),
  );
}

function refuseOption(chip: Chip, option: string, value: unknown, why = ""): void {
  if (value !== undefined) throw new RangeError(`a ${chip.part} takes no ${option}=${why}`);
}

function checkCurrent(chip: Chip, partTable: ConstantCurrentPart): void {
  const { rextOhms, currentMicroamps } = chip;
  if (rextOhms === undefined || currentMicroamps === undefined) {
    const missing =
      rextOhms === undefined ? "rext=, its resistor" : "current=, one channel's current at 100%";
    throw new RangeError(`a ${chip.part} needs ${missing}; a guess could burn an LED`);
  }
  checkNumber("rext", rextOhms, 100, 100_000, " ohms");
  checkNumber("current", currentMicroamps, 0, Infinity);
  const step = currentForIref(1, rextOhms, partTable);
  const asked = (): string => `current=${formatMilliamps(currentMicroamps)}`;
  if (currentMicroamps > partTable.maxMicroamps)
    throw new RangeError(
      `${asked()} is more than a ${chip.part} can bear: ${formatMilliamps(partTable.maxMicroamps)}`,
    );
  if (currentMicroamps > 255 * step + 1e-7)
    throw new RangeError(
      `${asked()} is more than rext=${rextOhms} can give: ${formatMilliamps(Math.floor(255 * step))}`,
    );
  if (topGain(chip) < 1)
    throw new RangeError(
      `${asked()} is less than rext=${rextOhms} can give: ${formatMilliamps(Math.ceil(step))}`,
    );
  checkChoice("dimming", chip.dimming ?? "deep", ["deep", "pwm"]);
  checkChoice("onfault", chip.onFault ?? "report", ["report", "off"]);
}

function checkAddress(chip: Chip, neighbours: readonly Chip[]): void {
  const { address, partTable } = chip;
  if (address === undefined) throw new RangeError(`a ${chip.part} needs address=`);
  const { first = 0, last = 0 } = partTable.addresses ?? {};
  if (!Number.isInteger(address) || address < first || address > last) {
    const range = `a ${chip.part} takes ${hex(first)} to ${hex(last)}`;
    if (address > 0x7f && address <= 0xff)
      throw new RangeError(
        `${hex(address)} is an 8-bit address; did you mean ${hex(address >> 1)}? (${range})`,
      );
    const closest = address < first ? first : last;
    throw new RangeError(
      `address ${hex(address)} is out of range: ${range}, so the nearest is ${hex(closest)}`,
    );
  }
  if (address === 0x70)
    throw new RangeError("address 0x70 is All Call, which these chips answer at power-up");
  for (const other of neighbours) {
    if (other.address === address)
      throw new RangeError(`address ${hex(address)} is taken by chip ${other.name}`);
    if (other.partTable.groupAddresses.includes(address))
      throw new RangeError(`chip ${other.name} also answers at address ${hex(address)} after power-up`);
    if (other.address !== undefined && partTable.groupAddresses.includes(other.address))
      throw new RangeError(
        `a ${chip.part} answers at ${hex(other.address)} after power-up, as chip ${other.name} does`,
      );
  }
}

function checkPosition(chip: Chip, neighbours: readonly Chip[]): void {
  if (chip.position === undefined) throw new RangeError(`a ${chip.part} needs position=, from 0`);
  checkWhole("position", chip.position, 0, limits["chips in a chain"] - 1);
  const other = neighbours.find(({ position }) => position === chip.position);
  if (other) throw new RangeError(`position ${chip.position} is taken by chip ${other.name}`);
}

/** Throws unless the chip can work on that bus, beside the chips that are on it. */
export function checkChip(chip: Chip, bus: Bus, neighbours: readonly Chip[]): void {
  const { partTable } = chip;
  if (bus.kind !== partTable.bus)
    throw new RangeError(`a ${chip.part} needs an ${partTable.bus} bus, and ${bus.name} is ${bus.kind}`);
  const maxHz = chip.position ? Math.min(MAX_CHAIN_HZ, partTable.maxHz) : partTable.maxHz;
  if (bus.hz > maxHz)
    throw new RangeError(
      `bus ${bus.name} at ${formatHertz(bus.hz)} is too fast for a ${chip.part}${chip.position ? " in a chain" : ""}: ${formatHertz(maxHz - (maxHz % 100_000))} at most`,
    );
  if (bus.kind === "i2c") {
    refuseOption(chip, "position", chip.position, "; give its address=");
    checkAddress(chip, neighbours);
  } else {
    refuseOption(chip, "address", chip.address, "; give its position= in the chain");
    checkPosition(chip, neighbours);
  }
  if (!partTable.hasOE) refuseOption(chip, "oe", chip.oe, ", as it has no such pin");
  if (isConstantCurrent(partTable)) return checkCurrent(chip, partTable);
  const why = ", as it only switches its pins";
  refuseOption(chip, "rext", chip.rextOhms, why);
  refuseOption(chip, "current", chip.currentMicroamps, why);
  refuseOption(chip, "dimming", chip.dimming, why);
  refuseOption(chip, "onfault", chip.onFault, why);
}
