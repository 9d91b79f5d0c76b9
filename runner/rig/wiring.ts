/** The buses and chips of a rig, and the board pins that they take. */
import type { Bus, ClockChipWiring, ClockPartName, PartName, Pinout } from "../board.js";
import { checkChoice, checkName, checkWhole, findByName, UnknownWord } from "../checks.js";
import { checkLimit } from "../limits.js";
import { clockPartNames } from "../time/clock-parts.js";
import { checkClockChip } from "../time/clock-wiring.js";
import { checkChip, type Chip, type ChipOptions, formatHertz } from "./chip.js";
import { driverClasses, partNames } from "./parts.js";

export interface BusOptions {
  /** 400 kHz on I²C and 10 MHz on SPI by default. */
  readonly hz?: number;
  readonly data?: number;
  readonly clock?: number;
  readonly out?: number;
  readonly in?: number | "none";
  readonly select?: number;
}

/** A copy without the options that were left out, which would each cost memory. */
export function withoutUndefined<T extends object>(record: T): T {
  const copy = {} as T;
  // XS takes far longer over `for…in`, which lists the prototype's keys too.
  for (let i = 0, keys = Object.keys(record) as (keyof T)[]; i < keys.length; i++) {
    const value = record[keys[i]];
    if (value !== undefined) copy[keys[i]] = value;
  }
  return copy;
}

/** Whether two definitions agree in all but the keys that are derived. */
export function sameDefinition(a: object, b: object, derived: readonly string[] = []): boolean {
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every((key) => derived.includes(key) || left[key] === right[key]);
}

export function nameTakenError(kind: string, name: string): RangeError {
  return new RangeError(`"${name}" is already a ${kind}; remove it first, or clear everything`);
}

export class Wiring {
  readonly buses = new Map<string, Bus>();
  readonly chips: Chip[] = [];
  declare clockChip?: ClockChipWiring;
  readonly #pinout: Pinout;
  readonly #pinUsers = new Map<number, string>();

  constructor(pinout: Pinout) {
    this.#pinout = pinout;
  }

  addBus(given: string, kind: Bus["kind"], options: BusOptions): void {
    const name = checkName("bus", given);
    checkChoice("bus kind", kind, ["i2c", "spi"]);
    const pinNames = kind === "i2c" ? ["data", "clock"] : ["clock", "out", "in", "select"];
    for (const key of Object.keys(withoutUndefined(options)))
      checkChoice(`${kind} option`, key, ["hz", ...pinNames]);
    const [usual, most] = kind === "i2c" ? [400_000, 1_000_000] : [10_000_000, 25_000_000];
    const hz = options.hz ?? usual;
    if (!(hz >= 10_000 && hz <= most))
      throw new RangeError(`an ${kind} bus runs at 10kHz to ${formatHertz(most)}, not ${formatHertz(hz)}`);
    const bus = withoutUndefined({ ...options, name, kind, hz: Math.round(hz) }) as Bus;

    const old = this.buses.get(name);
    if (old && sameDefinition(old, bus)) return;
    if (old) throw nameTakenError("bus", name);
    checkLimit("buses", this.buses.size + 1);
    this.#takePins(this.#pinout.busPins(bus, [...this.buses.values()]), `bus ${name}`);
    this.buses.set(name, bus);
  }

  /** Describes a chip without adding it. */
  describeChip(name: string, part: PartName, options: ChipOptions): Chip {
    const partTable = driverClasses[checkChoice("part", part, partNames)].part;
    if (options.bus === undefined) throw new RangeError("a chip needs bus=, the name of its bus");
    const bus = findByName("bus", options.bus, this.buses).name;
    return withoutUndefined({
      ...options,
      kind: "chip",
      name,
      part,
      bus,
      partTable,
      first: this.#firstFreeChannel(partTable.channels),
    });
  }

  addChip(chip: Chip): void {
    checkLimit("chips", this.chips.length + 1);
    checkLimit("channels", chip.first + chip.partTable.channels);
    checkChip(chip, findByName("bus", chip.bus, this.buses), this.chipsOn(chip.bus));
    if (this.clockChip?.bus === chip.bus)
      checkClockChip(this.clockChip, this.buses.get(chip.bus) as Bus, [chip]);
    if (chip.oe !== undefined && chip.oe === chip.reset)
      throw new RangeError(`pin ${chip.oe} cannot be both oe and reset`);
    for (const use of ["oe", "reset"] as const) {
      const pin = chip[use];
      // Chips may share an OE pin, or a RESET pin.
      if (pin === undefined || this.chips.some((other) => other[use] === pin)) continue;
      this.#pinout.checkPin(checkWhole(use, pin, 0, 9999), "output");
      this.#checkFree(pin);
    }
    this.chips.push(chip);
  }

  addClockChip(part: ClockPartName, busName: string): void {
    if (!clockPartNames.includes(part))
      throw new UnknownWord(
        "clock chip",
        String(part),
        clockPartNames,
        `the parts are ${clockPartNames.join(", ")}`,
      );
    if (busName === undefined) throw new RangeError("an rtc needs bus=, the name of its bus");
    const bus = findByName("bus", busName, this.buses);
    const clockChip = { part, bus: bus.name };
    if (this.clockChip && !sameDefinition(this.clockChip, clockChip))
      throw new RangeError('a rig has one clock chip; "remove rtc" drops the one that it has');
    checkClockChip(clockChip, bus, this.chipsOn(bus.name));
    this.clockChip = clockChip;
  }

  takeInputPin(pin: number, name: string, analog = false): void {
    this.#pinout.checkPin(checkWhole("a pin", pin, 0, 9999), "input");
    if (analog) this.#pinout.checkAnalogPin?.(pin);
    this.#takePins([pin], `input ${name}`);
  }

  chipsOn(bus: string): Chip[] {
    return this.chips.filter((chip) => chip.bus === bus);
  }

  chipAt(channel: number): Chip | undefined {
    return this.chips.find(
      ({ first, partTable }) => channel >= first && channel < first + partTable.channels,
    );
  }

  /** A channel as users write it: `sign.3`. */
  label(channel: number): string {
    const chip = this.chipAt(channel);
    return chip ? `${chip.name}.${channel - chip.first}` : "";
  }

  /** The chips that come straight after a position with no chip. */
  chipsAfterGaps(): Chip[] {
    const places = new Set<string>();
    const chained = this.chips.filter(({ position }) => position !== undefined);
    for (const { bus, position } of chained) places.add(`${bus} ${position}`);
    return chained.filter(({ bus, position }) => position && !places.has(`${bus} ${position - 1}`));
  }

  remove(kind: "bus" | "chip" | "input", name: string): void {
    if (kind === "bus") this.buses.delete(name);
    if (kind === "chip")
      this.chips.splice(
        this.chips.findIndex((chip) => chip.name === name),
        1,
      );
    for (const [pin, user] of [...this.#pinUsers]) if (user === `${kind} ${name}`) this.#pinUsers.delete(pin);
  }

  /** The lowest index with that many free channels. A removed chip leaves a hole, so that no other channel moves. */
  #firstFreeChannel(count: number): number {
    let end = 0;
    let used = 0;
    for (let i = 0, { chips } = this; i < chips.length; i++) {
      const { first, partTable } = chips[i];
      used += partTable.channels;
      if (first >= end) end = first + partTable.channels;
    }
    if (end === used) return end;
    let first = 0;
    for (const chip of [...this.chips].sort((a, b) => a.first - b.first)) {
      if (chip.first - first >= count) break;
      first = chip.first + chip.partTable.channels;
    }
    return first;
  }

  #checkFree(pin: number): void {
    const chip = this.chips.find(({ oe, reset }) => oe === pin || reset === pin);
    const user = chip ? `chip ${chip.name}` : this.#pinUsers.get(pin);
    if (user) throw new RangeError(`pin ${pin} is already taken by ${user}`);
  }

  #takePins(pins: readonly number[], user: string): void {
    pins.forEach((pin, index) => {
      if (pins.indexOf(pin) < index) throw new RangeError(`pin ${pin} is given twice`);
      this.#checkFree(pin);
    });
    for (const pin of pins) this.#pinUsers.set(pin, user);
  }
}
