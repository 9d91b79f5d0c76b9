/**
 * Reads and sets a clock chip. It is open only for the moment of an access, so it takes no memory in between, and
 * `scan` and an app can use its address. Both functions throw if the chip does not answer.
 */
import type { I2C } from "../../drivers/io.js";
import type { Board, ClockChipDriver, ClockPartName, I2CBus } from "../board.js";
import { isHoldableInstant } from "./calendar.js";
import { clockParts } from "./clock-parts.js";

export interface ClockChipPlace {
  readonly board: Board;
  readonly part: ClockPartName;
  readonly bus: I2CBus;
}

/** A chip counts whole seconds, so on average it is this far into the one that it shows. */
const HALF_SECOND_MS = 500;

function withOpen<T extends { close(): void }, R>(opened: T, use: (opened: T) => R): R {
  try {
    return use(opened);
  } finally {
    opened.close();
  }
}

function openDriver({ board, part, bus }: ClockChipPlace): ClockChipDriver {
  if (!board.openClockChip) throw new Error("this board has no drivers for clock chips");
  return board.openClockChip(part, bus);
}

function openRegisters({ board, part, bus }: ClockChipPlace): I2C {
  const options = board.i2c(bus);
  return new options.io({ ...options, address: clockParts[part].address } as never);
}

function write(io: I2C, ...bytes: number[]): void {
  if (io.write(new Uint8Array(bytes))) throw new Error("not acknowledged");
}

function readRegister(io: I2C, register: number): number {
  const value = new Uint8Array(1);
  write(io, register);
  io.read(value);
  return value[0];
}

/** The instant that the chip holds, or undefined if it has lost the time. It pauses between its transfers. */
export function* readClockChip(place: ClockChipPlace): Generator<undefined, number | undefined> {
  const { doubts } = clockParts[place.part];
  const isInDoubt = (io: I2C): boolean =>
    doubts.some(({ register, mask }) => readRegister(io, register) & mask);
  if (withOpen(openRegisters(place), isInDoubt)) return undefined;
  yield;
  // I²C has no checksum, so a time counts only if a second reading agrees with it.
  const [first, second] = withOpen(openDriver(place), (driver) => [driver.time, driver.time]);
  if (first === undefined || second === undefined) return undefined;
  if (!(Math.abs(second - first) <= 1000)) throw new Error("two readings differ");
  return isHoldableInstant(second) ? second + HALF_SECOND_MS : undefined;
}

export function writeClockChip(place: ClockChipPlace, utcMs: number): void {
  const wholeMs = Math.round(utcMs / 1000) * 1000;
  withOpen(openDriver(place), (driver) => {
    driver.time = wholeMs;
    // A Pico does not notice a data byte that is refused.
    if (!(Math.abs((driver.time ?? NaN) - wholeMs) <= 1000))
      throw new Error("it does not keep what is written");
  });
  withOpen(openRegisters(place), (io) => {
    for (const { register, mask } of clockParts[place.part].doubts) {
      const value = readRegister(io, register);
      if (value & mask) write(io, register, value & ~mask);
    }
  });
}
