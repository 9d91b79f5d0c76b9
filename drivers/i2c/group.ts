/** Which chips a write to an All Call or sub-address reaches, and whether it suits them all. */
import { checkInteger, hex } from "../common/check.js";
import { findRegister } from "../common/part.js";
import type { Chip } from "../current/chip.js";
import { LEDOUT, MODE1 } from "../current/part.js";
import { checkWrite } from "../current/raw.js";

export function answersAt(chip: Chip, address: number): boolean {
  const first = chip.part.map.subAddress as number;
  return [0, 1, 2, 3].some(
    (index) => chip.wanted(MODE1) & (0x08 >> index) && chip.wanted(first + index) === address << 1,
  );
}

/** Returns the number of the first register. */
export function checkGroupWrite(
  members: readonly Chip[],
  address: number,
  register: string | number,
  values: readonly number[],
): number {
  if (members.length === 0)
    throw new RangeError(`address ${hex(address)} is no chip's All Call or sub-address`);
  const { part } = members[0];
  const { map, channels } = part;
  const other = members.find((chip) => chip.part.map !== map);
  if (other) {
    throw new RangeError(
      `address ${hex(address)} joins a ${part.name} and a ${other.part.name}, whose registers differ`,
    );
  }
  const { name, number: first } = findRegister(part, register, "write");
  const end = map.iref + channels;
  if (first < LEDOUT || (first >= end && first < map.pwmAll)) {
    throw new RangeError(`register ${name} cannot be written to a group`);
  }
  checkInteger("values.length", values.length, 1, first < end ? end - first : 1);
  values.forEach((value, index) => {
    const found = findRegister(part, first + index, "write");
    for (const chip of members) checkWrite(chip, found, value);
  });
  return first;
}
