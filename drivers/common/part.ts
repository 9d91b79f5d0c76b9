/** Facts about a part, as data that needs no driver. */
import type { BlinkEngines } from "./blink.js";
import { checkInteger, hex } from "./check.js";

/** One register, or a numbered run such as PWM0 to PWM23. */
export interface RegisterRun {
  readonly name: string;
  readonly first: number;
  readonly count?: number;
  /** The distance between two of the run, if not 1. */
  readonly step?: number;
  readonly only?: "read" | "write";
}

/** The 7-bit addresses that an I²C part's pins can select. */
export interface AddressRange {
  readonly first: number;
  readonly last: number;
  /** How many ways there are to wire one address pin. */
  readonly pinLevels: 2 | 5;
  /** One that suits examples and first shows. */
  readonly example: number;
}

export interface Part {
  /** As printed on the chip. */
  readonly name: string;
  readonly bus: "i2c" | "spi";
  readonly channels: number;
  /** The fastest bus clock. */
  readonly maxHz: number;
  /** The most that one channel may carry. */
  readonly maxMicroamps: number;
  readonly addresses?: AddressRange;
  /** Further addresses that the chip answers from power-up until its first flush. All Call comes first. */
  readonly groupAddresses: readonly number[];
  readonly hasOE: boolean;
  /** Whether its pins can also be read. */
  readonly hasInputs: boolean;
  readonly blink: BlinkEngines;
  readonly registers: readonly RegisterRun[];
}

export interface Register {
  readonly name: string;
  readonly number: number;
  readonly only?: "read" | "write";
}

/** Freezes a table and all within it, so that it stays in flash. Typed arrays cannot be frozen, and need not be. */
export function deepFreeze<const T extends object>(table: T): T {
  for (const value of Object.values(table))
    if (typeof value === "object" && !ArrayBuffer.isView(value)) deepFreeze(value);
  return Object.freeze(table);
}

/** Every register that the data sheet gives a use, in rising order. */
export function listRegisters(part: Part): Register[] {
  const registers: Register[] = [];
  for (const { name, first, count, step = 1, only } of part.registers) {
    for (let index = 0; index < (count ?? 1); index++) {
      registers.push({ name: count ? `${name}${index}` : name, number: first + index * step, only });
    }
  }
  return registers.sort((one, other) => one.number - other.number);
}

/** Finds a register by its number, or by its name in any letter case, and checks that it allows the access. */
export function findRegister(part: Part, register: string | number, access?: "read" | "write"): Register {
  const key =
    typeof register === "string" ? register.toUpperCase() : checkInteger("register", register, 0, 255);
  const found = listRegisters(part).find(({ name, number }) => name === key || number === key);
  if (!found) {
    throw new RangeError(`the ${part.name} has no register ${typeof key === "number" ? hex(key) : register}`);
  }
  if (access && found.only && found.only !== access) {
    throw new RangeError(`register ${found.name} is ${found.only}-only`);
  }
  return found;
}

/** Throws unless a chip of this part may use the 7-bit address as its own. */
export function checkAddress(part: Part, address: unknown): number {
  if (!part.addresses) throw new TypeError(`the ${part.name} has no address`);
  const { first, last } = part.addresses;
  const number = checkInteger("address", address, 0, 255);
  if (number < first || number > last) {
    throw new RangeError(
      `address of a ${part.name} must be ${hex(first)} to ${hex(last)}, not ${hex(number)}`,
    );
  }
  if (number === part.groupAddresses[0]) {
    throw new RangeError(`address ${hex(number)} is All Call, which every ${part.name} answers at power-up`);
  }
  return number;
}
