/** A model of the DS3231 clock chip's registers and I²C face. Its alarms, outputs and thermometer do nothing. */
import type { Simulation } from "../simulation.js";

export const DS3231_ADDRESS = 0x68;
const MAX_HZ = 400_000;

const [SECONDS, MINUTES, HOURS, WEEKDAY, DATE, MONTH, YEAR] = [0, 1, 2, 3, 4, 5, 6];
const CONTROL = 0x0e;
const STATUS = 0x0f;
const TEMPERATURE = 0x11;
const REGISTER_COUNT = 0x13;

const TWELVE_HOUR = 0x40;
const PM = 0x20;
const CENTURY = 0x80;
/** In the status register: OSF, A2F and A1F can only be cleared, and EN32kHz is the one bit that can be set. */
const CLEARABLE_FLAGS = 0x83;
const EN32KHZ = 0x08;
/** The bits that exist in each time register. */
const TIME_BITS = Object.freeze([0x7f, 0x7f, 0x7f, 0x07, 0x3f, 0x9f, 0xff]);
const DAY_MS = 86_400_000;

export const fromBcd = (byte: number): number => (byte >> 4) * 10 + (byte & 0x0f);
export const toBcd = (number: number): number => (Math.floor(number / 10) << 4) | (number % 10);

export class DS3231Model {
  /** A back door: whether it is on the bus. Its battery keeps it counting meanwhile. */
  plugged = true;
  /** A back door: how many parts in a million it runs ahead of the board's clock. */
  driftPpm = 0;
  readonly registers = new Uint8Array(REGISTER_COUNT);
  readonly #simulation: Simulation;
  #bus: { readonly hz: number } | undefined;
  #pointer = 0;
  #awaitsPointer = false;
  /** The board's time at which the second in the registers began. */
  #secondBeganMs = 0;

  /** It starts as a chip that has never had power. */
  constructor(simulation: Simulation) {
    this.#simulation = simulation;
    this.drain();
  }

  /** Tells it which bus it is on, so that it can object to the clock. */
  on(bus: { readonly hz: number }): this {
    this.#bus = bus;
    return this;
  }

  /** A back door: it has had neither power nor battery, and starts again from 1 January 00 with OSF set. */
  drain(): void {
    const { registers } = this;
    registers.fill(0);
    registers[WEEKDAY] = registers[DATE] = registers[MONTH] = 1;
    registers[CONTROL] = 0x1c;
    registers[STATUS] = 0x88;
    registers[TEMPERATURE] = 25;
    this.#secondBeganMs = this.#simulation.time.now();
  }

  /** Each START copies the running time to the registers that are read, so that a reading is never torn. */
  onStart(address: number, read: boolean): boolean {
    if (!this.plugged) return false;
    if (this.#bus && this.#bus.hz > MAX_HZ)
      this.#simulation.violate("rtc", `its bus runs above its ${MAX_HZ} Hz`);
    if (address !== DS3231_ADDRESS) return false;
    this.#count();
    this.#awaitsPointer = !read;
    return true;
  }

  onWrite(byte: number): boolean {
    if (!this.#awaitsPointer) this.#store(this.#advancePointer(), byte);
    else if (byte < REGISTER_COUNT) this.#pointer = byte;
    else this.#simulation.violate("rtc", `it has no register ${byte}`);
    this.#awaitsPointer = false;
    return true;
  }

  onRead(): number {
    return this.registers[this.#advancePointer()];
  }

  onStop(): void {
    // Each byte has taken effect at its acknowledge.
  }

  #advancePointer(): number {
    const register = this.#pointer;
    this.#pointer = (register + 1) % REGISTER_COUNT;
    return register;
  }

  #store(register: number, byte: number): void {
    const { registers } = this;
    // Writing the seconds resets the divider.
    if (register === SECONDS) this.#secondBeganMs = this.#simulation.time.now();
    if (register === STATUS)
      registers[STATUS] = (registers[STATUS] & byte & CLEARABLE_FLAGS) | (byte & EN32KHZ);
    else if (register < TEMPERATURE) registers[register] = byte & (TIME_BITS[register] ?? 0xff);
  }

  /** The chip takes every fourth year for a leap year, as the years from 2000 to 2099 are. */
  #count(): void {
    const secondMs = 1000 / (1 + this.driftPpm / 1e6);
    const seconds = Math.floor((this.#simulation.time.now() - this.#secondBeganMs) / secondMs);
    if (seconds <= 0) return;
    this.#secondBeganMs += seconds * secondMs;
    const { registers } = this;
    const field = (register: number): number =>
      fromBcd(registers[register] & ~(register === MONTH ? CENTURY : 0));
    const beforeMs = Date.UTC(
      2000 + field(YEAR),
      field(MONTH) - 1,
      field(DATE),
      this.#hour,
      field(MINUTES),
      field(SECONDS),
    );
    const after = new Date(beforeMs + seconds * 1000);
    const midnights = Math.floor(after.getTime() / DAY_MS) - Math.floor(beforeMs / DAY_MS);
    const century = (registers[MONTH] & CENTURY) ^ (after.getUTCFullYear() >= 2100 ? CENTURY : 0);
    registers[SECONDS] = toBcd(after.getUTCSeconds());
    registers[MINUTES] = toBcd(after.getUTCMinutes());
    this.#hour = after.getUTCHours();
    if (midnights > 0) registers[WEEKDAY] = ((registers[WEEKDAY] + midnights - 1) % 7) + 1;
    registers[DATE] = toBcd(after.getUTCDate());
    registers[MONTH] = toBcd(after.getUTCMonth() + 1) | century;
    registers[YEAR] = toBcd(after.getUTCFullYear() % 100);
  }

  /** From 0 to 23, in whichever form the register has. */
  get #hour(): number {
    const byte = this.registers[HOURS];
    return byte & TWELVE_HOUR ? (fromBcd(byte & 0x1f) % 12) + (byte & PM ? 12 : 0) : fromBcd(byte);
  }

  set #hour(hour: number) {
    const { registers } = this;
    registers[HOURS] =
      registers[HOURS] & TWELVE_HOUR
        ? TWELVE_HOUR | (hour >= 12 ? PM : 0) | toBcd(hour % 12 || 12)
        : toBcd(hour);
  }
}
