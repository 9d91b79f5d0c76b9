/** The I²C side of the PCA9952, PCA9955, PCA9955B and PCA9956B (§7.1, §7.2 and §7.7). */
import type { ChipWiring } from "../../../runner/board.js";
import { type Bench, hex } from "../bench.js";
import type { I2CDevice } from "../buses/i2c-bus.js";
import { ConstantCurrentChip } from "./constant-current.js";
import { type I2CSide, MODE1, MODE2, type Part } from "./parts.js";

const AIF = 0x80;
const SUB1 = 0x08;
const OCH = 0x08;
const GENERAL_CALL = 0x00;
const SWRST = 0x06;
const SWRST_MS = 1;

/** What the chip expects next. "overrun" follows an increment from a register outside every range. */
type Phase = "idle" | "control" | "data" | "overrun" | "reset byte" | "reset stop";

export class I2CChip extends ConstantCurrentChip implements I2CDevice {
  readonly #side: I2CSide;
  #phase: Phase = "idle";
  #pointer = 0;
  /** Whether the master has set the pointer since the last data byte. */
  #aimed = false;
  #unlatched = false;

  constructor(bench: Bench, wiring: ChipWiring, part: Part, side: I2CSide) {
    super(bench, wiring, part);
    this.#side = side;
  }

  onStart(address: number, read: boolean): boolean {
    this.#phase = "idle";
    const called = address === GENERAL_CALL ? !read : this.#answersTo(address);
    if (!called || !this.attend()) return false;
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
    const value = !this.#aimed && this.isWriteOnly(this.#pointer) ? 0 : this.read(this.#pointer);
    this.#advance();
    return value;
  }

  onStop(): void {
    if (this.#phase === "reset stop") this.restart(SWRST_MS, "a software reset");
    if (this.#unlatched) this.latch();
    this.#unlatched = false;
    this.#phase = "idle";
  }

  protected override reset(): void {
    super.reset();
    this.#phase = "idle";
    this.#pointer = 0;
  }

  get #incrementMode(): number {
    return (this.registers[MODE1] >> 5) & 3;
  }

  /** MODE1's low four bits enable SUBADR1, SUBADR2, SUBADR3 and ALLCALLADR, from the top down. */
  #answersTo(address: number): boolean {
    if (address === this.wiring.address) return true;
    const enabled = this.registers[MODE1] & 0x0f;
    for (let index = 0; enabled !== 0 && index < 4; index++) {
      if (enabled & (SUB1 >> index) && this.registers[this.#side.subadr1 + index] >> 1 === address)
        return true;
    }
    return false;
  }

  /** MODE1's top bit mirrors the control register's. */
  #setControl(byte: number): void {
    this.#pointer = byte & ~AIF;
    this.registers[MODE1] = (this.registers[MODE1] & ~AIF) | (byte & AIF);
    this.#aimed = true;
    this.#phase = "data";
    if (!(byte & AIF) && this.#incrementMode !== 0) {
      this.violate("AIF = 0 is reserved while MODE1's AI1 or AI0 is set");
    }
  }

  #writeData(byte: number): boolean {
    if (!this.write(this.#pointer, byte)) return false;
    if (this.registers[MODE2] & OCH) this.latch();
    else this.#unlatched = true;
    this.#advance();
    return true;
  }

  #advance(): void {
    this.#aimed = false;
    if (!(this.registers[MODE1] & AIF)) return;
    const range = this.#side.ranges[this.#incrementMode];
    const highest = this.#side.ranges[0][1];
    if (this.#pointer > highest) this.#phase = "overrun";
    else if (this.#pointer === range[1]) this.#pointer = range[0];
    else this.#pointer = this.#pointer === highest ? 0 : this.#pointer + 1;
  }

  #reportOverrun(): void {
    this.violate(`auto-increment from register ${hex(this.#pointer)}, which lies outside every range`);
  }
}
