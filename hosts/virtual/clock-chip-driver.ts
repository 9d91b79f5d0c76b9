/**
 * Stands in for the SDK's DS3231 driver where there is no SDK. Like that one, it takes a clear century bit for the
 * 1900s, and leaves the oscillator's stop flag to its caller.
 */
import type { ClockChipDriver } from "../../runner/board.js";
import type { VirtualI2C, VirtualI2CClass } from "./buses/io-classes.js";
import { DS3231_ADDRESS, fromBcd, toBcd } from "./chips/ds3231.js";

const FIRST_REGISTER = 0;
const TIME_BYTES = 7;
const CENTURY = 0x80;

export class VirtualClockChipDriver implements ClockChipDriver {
  readonly #io: VirtualI2C;

  constructor({ io, hz }: { io: VirtualI2CClass; hz: number }) {
    this.#io = new io({ address: DS3231_ADDRESS, hz });
  }

  get time(): number {
    const bytes = new Uint8Array(TIME_BYTES);
    this.#io.writeRead(Uint8Array.of(FIRST_REGISTER), bytes);
    const century = bytes[5] & CENTURY ? 2000 : 1900;
    bytes[5] &= ~CENTURY;
    const [second, minute, hour, , date, month, year] = bytes.map(fromBcd);
    return Date.UTC(century + year, month - 1, date, hour, minute, second);
  }

  set time(utcMs: number) {
    const date = new Date(utcMs);
    const clock = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
    const calendar = [
      date.getUTCDay() + 1,
      date.getUTCDate(),
      date.getUTCMonth() + 1,
      date.getUTCFullYear() % 100,
    ];
    const bytes = [...clock, ...calendar].map(toBcd);
    bytes[5] |= CENTURY;
    this.#io.write(Uint8Array.of(FIRST_REGISTER, ...bytes));
  }

  close(): void {
    this.#io.close();
  }
}
