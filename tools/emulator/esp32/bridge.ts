/** Plays the records of QEMU's bus bridge into the chip models. docs/esp32.md gives their format. */
import type { VirtualBoard, VirtualI2CBus, VirtualSPIBus } from "../../../hosts/virtual/board.js";
import { spiPins } from "../../../hosts/xs/pins.js";
import type { DefaultPins } from "../../../hosts/xs/pins.js";
import type { Bus } from "../../../runner/board.js";

export const RECORD_BYTES = 8;
/** What a controller reads from a bus that has nothing on it. */
const UNDRIVEN = 0xff;

/** A record that tells QEMU what reaches a pin. */
export function pinRecord(type: "L" | "U" | "A", unit: number, value: number, microseconds = 0): Buffer {
  const record = Buffer.alloc(RECORD_BYTES);
  record.write(type);
  record.writeUInt8(unit, 1);
  record.writeUInt16LE(value, 2);
  record.writeUInt32LE(microseconds, 4);
  return record;
}

export class BusBridge {
  /** The board's time at the latest record, since QEMU started. */
  elapsedMs = 0;
  readonly #board: VirtualBoard;
  /** By controller. The ESP-IDF hands those out in the order in which a show uses its buses. */
  readonly #i2cBuses: VirtualI2CBus[] = [];
  #chain?: { bus: VirtualSPIBus; selectPin: number };
  #lastMicroseconds = 0;

  constructor(board: VirtualBoard, buses: readonly Bus[], defaults: DefaultPins) {
    this.#board = board;
    for (const bus of buses) {
      if (bus.kind === "i2c") this.#i2cBuses.push(board.i2cBus(bus.name));
      else this.#chain = { bus: board.spiBus(bus.name), selectPin: spiPins(bus, defaults).select };
    }
  }

  /** Returns the byte that QEMU waits for, if the record is one that needs an answer. */
  play(record: Buffer): number | undefined {
    const [type, unit, value] = record;
    const microseconds = record.readUInt32LE(4);
    this.elapsedMs += ((microseconds - this.#lastMicroseconds) >>> 0) / 1000;
    this.#lastMicroseconds = microseconds;

    const i2c = this.#i2cBuses.at(unit);
    switch (String.fromCharCode(type)) {
      case "S":
        return i2c?.start(value >> 1, (value & 1) === 1) ? 1 : 0;
      case "K":
        return i2c?.acknowledged ? 1 : 0;
      case "R":
        return i2c?.read() ?? UNDRIVEN;
      case "X":
        return this.#chain?.bus.exchange(value) ?? UNDRIVEN;
      case "W":
        i2c?.write(value);
        break;
      case "P":
        i2c?.stop();
        break;
      case "G":
        this.#drivePin(unit, value ? 1 : 0);
        break;
    }
    return undefined;
  }

  #drivePin(pin: number, level: 0 | 1): void {
    if (pin !== this.#chain?.selectPin) this.#board.pin(pin).configure(level, undefined);
    else if (level === 0) this.#chain.bus.select();
    else this.#chain.bus.deselect();
  }
}
