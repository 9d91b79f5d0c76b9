/** The I²C interface of a constant-current part (PCA9956B §7.1, §7.2 and §7.7). */
import { type Simulation, dataSheetHex } from "../simulation.js";
import type { VirtualI2CDevice } from "../buses/i2c-bus.js";
import type { ModelledPart, ModelWiring } from "./chip-model.js";
import { ConstantCurrentModel } from "./constant-current.js";
import { freezeTable, type I2CModelTable } from "./model-table.js";

/** The auto-increment flag, in the control byte and in MODE1. */
const AIF = 0x80;
/** The bit of MODE1 that enables sub-address 1. */
const SUB1 = 0x08;
/** The bit of MODE2 that makes outputs change on the acknowledge, and not on the STOP. */
const OCH = 0x08;
/** A software reset is this byte, sent to this I²C address. */
const SWRST = 0x06;
const GENERAL_CALL = 0x00;

export function modelI2CPart(table: I2CModelTable): ModelledPart {
  freezeTable(table);
  return Object.freeze<ModelledPart>({
    name: table.name,
    createModel: (simulation, wiring) => new I2CChipModel(simulation, wiring, table),
  });
}

/** What the chip expects next. "overrun" follows an increment from a register outside every range. */
type Phase = "idle" | "control" | "data" | "overrun" | "reset byte" | "reset stop";

class I2CChipModel extends ConstantCurrentModel implements VirtualI2CDevice {
  readonly #table: I2CModelTable;
  #phase: Phase = "idle";
  #pointer = 0;
  /** Whether the master has set the pointer since the last data byte. */
  #pointerJustSet = false;
  /** Whether registers have been written that the outputs will show at the next STOP. */
  #awaitingStop = false;

  constructor(simulation: Simulation, wiring: ModelWiring, table: I2CModelTable) {
    super(simulation, wiring, table);
    this.#table = table;
  }

  onStart(address: number, read: boolean): boolean {
    this.#phase = "idle";
    const called = address === GENERAL_CALL ? !read : this.#answersTo(address);
    if (!called || !this.acceptsTraffic()) return false;
    if (address === GENERAL_CALL) this.#phase = "reset byte";
    else this.#phase = read ? "data" : "control";
    return true;
  }

  onWrite(byte: number): boolean {
    switch (this.#phase) {
      case "data":
        return this.#writeData(byte);
      case "control":
        this.#setControl(byte);
        return true;
      case "overrun":
        this.#reportOverrun();
        return true;
      default:
        this.#phase = this.#phase === "reset byte" && byte === SWRST ? "reset stop" : "idle";
        return this.#phase === "reset stop";
    }
  }

  onRead(): number {
    if (this.#phase === "overrun") this.#reportOverrun();
    if (this.#phase !== "data") return 0xff;
    // A bus scan reads wherever the pointer was left, which is no attempt to read that register.
    const value = !this.#pointerJustSet && this.isWriteOnly(this.#pointer) ? 0 : this.read(this.#pointer);
    this.#advance();
    return value;
  }

  onStop(): void {
    if (this.#phase === "reset stop") this.restart(this.#table.softwareResetMs, "a software reset");
    if (this.#awaitingStop) this.latch();
    this.#awaitingStop = false;
    this.#phase = "idle";
  }

  protected override reset(): void {
    super.reset();
    this.#phase = "idle";
    this.#pointer = 0;
  }

  get #incrementMode(): number {
    return (this.registers[this.#table.addresses.mode1] >> 5) & 3;
  }

  /** MODE1's low four bits enable SUBADR1, SUBADR2, SUBADR3 and ALLCALLADR, from the top down. */
  #answersTo(address: number): boolean {
    if (address === this.wiring.address) return true;
    const enabled = this.registers[this.#table.addresses.mode1] & 0x0f;
    for (let index = 0; enabled !== 0 && index < 4; index++) {
      if (enabled & (SUB1 >> index) && this.registers[this.#table.subadr1 + index] >> 1 === address)
        return true;
    }
    return false;
  }

  /** MODE1's top bit mirrors the control register's. */
  #setControl(byte: number): void {
    this.#pointer = byte & ~AIF;
    const { mode1 } = this.#table.addresses;
    this.registers[mode1] = (this.registers[mode1] & ~AIF) | (byte & AIF);
    this.#pointerJustSet = true;
    this.#phase = "data";
    if (!(byte & AIF) && this.#incrementMode !== 0) {
      this.violate("AIF = 0 is reserved while MODE1's AI1 or AI0 is set");
    }
  }

  #writeData(byte: number): boolean {
    if (!this.write(this.#pointer, byte)) return false;
    if (this.registers[this.#table.addresses.mode2] & OCH) this.latch();
    else this.#awaitingStop = true;
    this.#advance();
    return true;
  }

  #advance(): void {
    this.#pointerJustSet = false;
    if (!(this.registers[this.#table.addresses.mode1] & AIF)) return;
    const range = this.#table.autoIncrementRanges[this.#incrementMode];
    const highest = this.#table.autoIncrementRanges[0][1];
    if (this.#pointer > highest) this.#phase = "overrun";
    else if (this.#pointer === range[1]) this.#pointer = range[0];
    else this.#pointer = this.#pointer === highest ? 0 : this.#pointer + 1;
  }

  #reportOverrun(): void {
    this.violate(
      `auto-increment from register ${dataSheetHex(this.#pointer)}, which lies outside every range`,
    );
  }
}
