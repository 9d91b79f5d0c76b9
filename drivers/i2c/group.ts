/** Which chips a write to an All Call or sub-address reaches, and whether it suits them all. */
import { checkInteger, hex } from "../common/check.js";
import { findRegister } from "../common/part.js";
import type { ChipState } from "../constant-current/chip-state.js";
import { MODE1 } from "../constant-current/bits.js";
import { checkWrite, groupNeedsResetError, selectsGroup } from "../constant-current/register-writes.js";

function answersAt(chip: ChipState, address: number): boolean {
  const first = chip.part.map.subAddress as number;
  return [0, 1, 2, 3].some(
    (index) => chip.wanted(MODE1) & (0x08 >> index) && chip.wanted(first + index) === address << 1,
  );
}

/** The chips that are set to answer the address. Throws unless it is safe to write to them as one. */
export function membersOf(chips: readonly ChipState[], address: number): ChipState[] {
  const subject = `address ${hex(checkInteger("address", address, 1, 127))}`;
  const members = chips.filter((chip) => answersAt(chip, address));
  if (members.length === 0) throw new RangeError(`${subject} is no chip's All Call or sub-address`);
  if (chips.some((chip) => chip.location === address))
    throw new RangeError(`${subject} is also one chip's own`);
  const { part } = members[0];
  // A chip that was silently reset answers its power-up addresses again, and might take a level for a current.
  const other = chips.find(
    (chip) =>
      chip.part.map !== part.map && (members.includes(chip) || chip.part.groupAddresses.includes(address)),
  );
  if (other) {
    throw new RangeError(
      `${subject} can reach a ${part.name} and a ${other.part.name}, whose registers differ`,
    );
  }
  return members;
}

/** Returns the number of the first register. */
export function checkGroupWrite(
  members: readonly ChipState[],
  register: string | number,
  values: readonly number[],
): number {
  const { part } = members[0];
  const { name, number: first } = findRegister(part, register, "write");
  const end = part.map.iref + part.channels;
  if (first < part.map.ledOut || (first >= end && first < part.map.pwmAll)) {
    throw new RangeError(`register ${name} cannot be written to a group`);
  }
  checkInteger("values.length", values.length, 1, first < end ? end - first : 1);
  values.forEach((value, index) => {
    const found = findRegister(part, first + index, "write");
    for (const chip of members) {
      checkWrite(chip, found, value);
      if (chip.slept && selectsGroup(found, value)) throw groupNeedsResetError(chip);
    }
  });
  return first;
}
